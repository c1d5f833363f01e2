/** Takes a backtrace as an error is raised, if somebody is going to see it. */
import { catcherOf } from '../../engine/machine/catchers.ts';
import { ClauseFrames } from '../../engine/machine/clause-frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState, machineState } from '../../engine/machine/runtime.ts';
import { copyTerm } from '../../terms/copy.ts';
import { Thrown, type Backtrace } from '../../terms/errors.ts';
import {
  arg,
  compound,
  deref,
  hasFunctor,
  Var,
  type Compound,
  type Term,
} from '../../terms/types.ts';
import { callers, entriesTerm, entryText, type Entry } from './backtrace.ts';
import { isOwnCode, type Call } from './call.ts';
import { recorderOf } from './recorder.ts';

const LONGEST_BACKTRACE = 20;

/** Set by the command and the toplevel, which print the backtrace of an error that nothing catches. */
export const uncaughtErrors = instanceState(() => ({ haveBacktraces: false }));

/** The latest recorded error, for when the recovery of the catch/3 around it throws it again. */
const caught = machineState(
  (): { ball?: Term; by?: Call | undefined; backtrace?: Backtrace } => ({}),
);

export function isUnknownProcedure(error: Term): boolean {
  const formal = hasFunctor(error, 'error', 2) ? arg(error, 0) : undefined;
  return hasFunctor(formal, 'existence_error', 2) && arg(formal, 0) === 'procedure';
}

function entriesFor(m: Machine, error: Compound): Entry[] {
  const recorder = recorderOf(m);
  const { isOn, isAttached, unknown } = recorder;
  const current = isOn ? recorder.current : undefined;
  const isInterrupted = m.isInKernel || hasFunctor(arg(error, 0), 'resource_error', 1);
  const frames = isInterrupted ? ClauseFrames.ofInterrupted(m) : new ClauseFrames(m);
  recorder.unknown = undefined;
  if (
    !isAttached ||
    unknown === undefined ||
    unknown.caller !== current ||
    !isUnknownProcedure(error)
  )
    return callers(m, frames, current, LONGEST_BACKTRACE);
  const entries = callers(m, frames, current, LONGEST_BACKTRACE, unknown.principal);
  return [
    { depth: (entries[0]?.depth ?? recorder.topDepth - 1) + 1, goal: unknown.goal },
    ...entries,
  ];
}

function backtraceOf(m: Machine, error: Compound): Backtrace {
  const entries = entriesFor(m, error);
  return {
    isComplete: recorderOf(m).isAttached,
    hasOwnCode: entries.some(({ predicate }) => predicate !== undefined && isOwnCode(predicate)),
    lines: () => entries.map((entry) => entryText(m, entry)),
  };
}

function enclosingCatch(innermost: Call | undefined): Call | undefined {
  let call = innermost;
  while (call !== undefined && call.predicate.functor.name !== 'catch') call = call.parent;
  return call;
}

/** While calls are recorded, an error that is caught and thrown again keeps its first backtrace. */
function recordedBacktrace(m: Machine, error: Compound): Backtrace {
  const latest = caught(m);
  const { current } = recorderOf(m);
  const by = enclosingCatch(current);
  if (by === undefined) return backtraceOf(m, error);
  const isThrownAgain =
    by === latest.by &&
    current!.predicate.functor.name === 'throw' &&
    m.probe(() => m.unifyFreely(error, copyTerm(latest.ball!)));
  if (isThrownAgain) latest.by = enclosingCatch(by.parent);
  else Object.assign(latest, { ball: copyTerm(error), by, backtrace: backtraceOf(m, error) });
  return latest.backtrace!;
}

/** For catch_with_backtrace/3: the frames take the place of the predicate in the context. */
function withStack(m: Machine, error: Compound): Term {
  const context = arg(error, 1);
  const isPlain =
    hasFunctor(context, 'context', 2) && !hasFunctor(arg(context, 0), 'prolog_stack', 1);
  if (!isPlain && !(context instanceof Var)) return error;
  const entries = entriesFor(m, error);
  const [culprit, detail] = isPlain ? [arg(context, 0), context.at(1)] : [new Var(), new Var()];
  if (!recorderOf(m).isAttached && !(culprit instanceof Var))
    entries.unshift({
      depth: (entries[0]?.depth ?? recorderOf(m).topDepth - 1) + 1,
      goal: culprit,
    });
  const stack = compound('prolog_stack', entriesTerm(m, entries));
  return compound('error', error.at(0), compound('context', stack, detail));
}

export function withBacktrace(m: Machine, thrown: Thrown): Thrown {
  const error = deref(thrown.ball);
  if (!hasFunctor(error, 'error', 2) || !thrown.catchable || thrown.backtrace !== undefined)
    return thrown;
  const handler = catcherOf(m, error);
  if (handler === 'catch_with_backtrace' && m.runtime.modules.has('prolog_stack'))
    return new Thrown(withStack(m, error));
  if (m.monitor !== undefined && recorderOf(m).isAttached)
    return new Thrown(error, true, recordedBacktrace(m, error));
  if (handler !== undefined || !uncaughtErrors(m).haveBacktraces) return thrown;
  return new Thrown(error, true, backtraceOf(m, error));
}
