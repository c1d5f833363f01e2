/** The report of a ball that no query caught. */
import { entryText } from '../debugger/backtrace.ts';
import { isUnknownProcedure, recorderOf, type Backtrace } from '../debugger/recorder.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { printMessage } from '../../loader/messages.ts';
import type { Thrown } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { arg, compound, hasFunctor, Var, type Compound, type Term } from '../../terms/types.ts';
import { adviceOnUnknown } from './advice.ts';

function backtraceLines(m: Machine, { entries, isComplete }: Backtrace): string[] {
  const lines = entries.map((entry) => entryText(m, entry));
  if (isComplete) return lines.length === 0 ? [] : ['In:', ...lines];
  return ['In:', '       ... (to see the innermost calls, run the query after `debug.`)', ...lines];
}

function* reportError(m: Machine, error: Compound): Task<void> {
  const [formal, context] = [arg(error, 0), arg(error, 1)];
  if (hasFunctor(formal, 'no_earlier_binding', 1)) {
    const text = '$~w was not bound by a previous query';
    return yield* printMessage(m, 'error', compound('format', text, list(formal.args)));
  }
  const backtrace = recorderOf(m).backtraces.get(error);
  const isUnknown = isUnknownProcedure(error);
  // A backtrace of the query's own unknown goal would say nothing new.
  const isTelling =
    backtrace !== undefined &&
    !(isUnknown && backtrace.entries.length === 1 && backtrace.isComplete);
  const more = [
    ...(isUnknown ? adviceOnUnknown(m, arg(formal as Compound, 1)).map((line) => `  ${line}`) : []),
    ...(isTelling ? backtraceLines(m, backtrace) : []),
  ];
  // The backtrace names the predicate that raised the error.
  const isNamed = isTelling && backtrace.isComplete && hasFunctor(context, 'context', 2);
  const message = isNamed
    ? compound('error', formal, compound('context', new Var(), context.at(1)))
    : error;
  const lines = more.flatMap((line): Term[] => ['nl', compound('-', '~w', list([line]))]);
  yield* printMessage(m, 'error', message, lines);
}

export function* reportUncaught(m: Machine, thrown: Thrown): Task<void> {
  const { ball } = thrown;
  if (ball === '$aborted') yield* printMessage(m, 'informational', ball);
  else if (hasFunctor(ball, 'error', 2)) yield* reportError(m, ball);
  else yield* printMessage(m, 'error', compound('unhandled_exception', ball));
}
