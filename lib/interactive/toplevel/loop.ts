/** The toplevel: read a query, run it, and go on whatever happens. */
import { uncaughtErrors } from '../debugger/raising.ts';
import { recorderOf } from '../debugger/recorder.ts';
import { debugSettings } from '../debugger/settings.ts';
import { watchCalls } from '../debugger/tracer.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import { transientState } from '../../engine/machine/runtime.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { waitForDevice } from '../../engine/scheduler/devices.ts';
import { wait } from '../../engine/scheduler/waiting.ts';
import { expandGoal } from '../../loader/expand.ts';
import { callHook } from '../../loader/hooks.ts';
import { printMessage } from '../../loader/messages.ts';
import { outsideLoads } from '../../loader/sources.ts';
import { END_OF_FILE } from '../../streams/stream.ts';
import { takeClause } from '../../syntax/clause-end.ts';
import { parseTerm } from '../../syntax/reader.ts';
import { copyTerm } from '../../terms/copy.ts';
import { errorIn, instantiationError, syntaxError, Thrown } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import {
  arg,
  argsOf,
  compound,
  Compound,
  Cons,
  deref,
  hasFunctor,
  isCompound,
  NIL,
  Var,
  type Term,
} from '../../terms/types.ts';
import { termVariables } from '../../terms/walk.ts';
import { isInteractive, startLine, terminalOf } from './console.ts';
import { earlierBindings } from './query.ts';
import { reportUncaught } from './uncaught.ts';

const nesting = transientState(() => ({ level: 0 }));

function promptText(m: Machine, module: Module): string {
  const { flags, user } = m.runtime;
  const mode = debugSettings(m).isTracing ? '[trace] ' : '[debug] ';
  const level = flags.get('break_level') as number;
  const marks: Record<string, string> = {
    '~m': module === user ? '' : `${module.name}: `,
    '~d': flags.get('debug') === 'true' ? mode : '',
    '~l': level > 0 ? `[${level}] ` : '',
    '~!': '',
  };
  const template = flags.get('toplevel_prompt') as string;
  return template.replace(/~[mdl!]/g, (mark) => marks[mark]!).trimStart();
}

function skipRestOfLine(m: Machine): void {
  const input = m.runtime.streams.userInput;
  const blank = input.hasPending ? /^[ \t\r]*(%.*)?\n/.exec(input.peekChunk()) : null;
  if (blank !== null) input.skip(blank[0].length);
}

/** Lets threads and servers run until the user has typed a line. */
function* awaitLine(m: Machine): Task<void> {
  const { scheduler, streams } = m.runtime;
  if (!scheduler.hasBackground) return;
  streams.askForInput();
  streams.nextPrompt = '';
  yield* terminalOf(m)?.awaitLine(m) ?? waitForDevice(m, streams.standard[0].device!);
}

/** The text of the next query; undefined at the end of the input. */
function* readQuery(m: Machine, module: Module): Task<string | undefined> {
  const { streams } = m.runtime;
  const { prompt, userInput: input } = streams;
  skipRestOfLine(m);
  if (isInteractive(m)) startLine(streams.userOutput);
  if (!input.hasPending) input.column = 0;
  streams.nextPrompt = promptText(m, module);
  streams.prompt = '|    ';
  try {
    if (!input.hasPending && input === streams.standard[0]) yield* awaitLine(m);
    const { text, isClosed } = takeClause(input);
    if (isClosed) skipRestOfLine(m);
    else if (/^(\s|%.*)*$/.test(text)) return undefined;
    terminalOf(m)?.remember(text);
    if (isClosed) return text;
    while (input.hasPending && input.getCode() !== END_OF_FILE);
    throw syntaxError('end_of_file');
  } finally {
    Object.assign(streams, { prompt, nextPrompt: undefined });
  }
}

/** Replaces each `$Name` by the earlier value of `Name`, and gives those bindings. */
function recall(m: Machine, holder: Compound, names: Map<Term, string>): Map<string, Term> {
  const recalled = new Map<string, Term>();
  const valueFor = (term: Term): Term => {
    const name = hasFunctor(term, '$', 1) ? names.get(term.at(0)) : undefined;
    if (name === undefined) {
      if (isCompound(term)) stack.push(term);
      return term;
    }
    const earlier = earlierBindings(m).get(name);
    if (earlier === undefined) throw errorIn(compound('no_earlier_binding', name), new Var());
    return recalled.get(name) ?? recalled.set(name, copyTerm(earlier)).get(name)!;
  };
  const stack: (Compound | Cons)[] = [holder];
  for (let term = stack.pop(); term !== undefined; term = stack.pop()) {
    const args = argsOf(term).map(valueFor);
    if (term instanceof Cons) [term.head, term.tail] = args as [Term, Term];
    else args.forEach((value, i) => term.set(i, value));
  }
  return recalled;
}

function* expandQuery(m: Machine, goal: Term, bindings: Term): Task<[Term, Term]> {
  const [newGoal, newBindings] = [new Var(), new Var()];
  return (yield* callHook(m.runtime.user, 'expand_query', goal, newGoal, bindings, newBindings))
    ? [deref(newGoal), deref(newBindings)]
    : [goal, bindings];
}

/** False if the query ends the toplevel. */
function* runQuery(m: Machine, module: Module, text: string): Task<boolean> {
  const { term, variables } = parseTerm(text.trim().replace(/\.$/, ''), module);
  if (term === 'end_of_file') return false;
  if (term instanceof Var) throw instantiationError();
  const names = new Map<Term, string>([...variables].map(([name, each]) => [each.variable, name]));
  const isDirective = hasFunctor(term, '?-', 1) || hasFunctor(term, ':-', 1);
  const holder = compound('query', isDirective ? term.at(0) : term) as Compound;
  const recalled = recall(m, holder, names);
  const used = new Set<Term>(termVariables(holder));
  const bindings = [...names]
    .filter(([variable]) => used.has(variable))
    .map(([variable, name]) => compound('=', name, variable));
  for (const [name, value] of recalled)
    if (!used.has(variables.get(name)!.variable)) bindings.push(compound('=', name, value));
  const [given, shown] = yield* expandQuery(m, holder.at(0), list(bindings));
  const goal = given instanceof Cons || given === NIL ? compound('consult', given) : given;
  const run = compound('$show_answers', yield* expandGoal(m, module, goal), shown);
  const naming = compound('b_setval', '$variable_names', shown);
  yield* solve(compound('\\+', compound('\\+', compound(',', naming, run))), module);
  return true;
}

function* converse(m: Machine): Task<void> {
  let problem: Thrown | undefined;
  for (let isOpen = true; isOpen;) {
    let isReading = false;
    try {
      const earlier = problem;
      problem = undefined;
      if (earlier !== undefined) yield* reportUncaught(m, earlier);
      const { module } = outsideLoads(m);
      isReading = true;
      const text = yield* readQuery(m, module);
      isReading = false;
      const terminal = m.canPark ? terminalOf(m) : undefined;
      if (terminal !== undefined) yield* wait(terminal.settle());
      isOpen = text !== undefined && (yield* runQuery(m, module, text));
    } catch (exception) {
      if (!(exception instanceof Thrown)) throw exception;
      recorderOf(m).stop();
      // Input that cannot be read would fail again at once.
      if (isReading && isInputFailure(exception.ball)) throw exception;
      if (exception.catchable || !isReading) problem = exception;
    }
  }
}

function isInputFailure(ball: Term): boolean {
  return hasFunctor(ball, 'error', 2) && !hasFunctor(arg(ball, 0), 'syntax_error', 1);
}

/** Returns at the end of the input. Inside another toplevel, or if `isBreak`, it says so. */
export function* toplevel(m: Machine, isBreak: boolean): Task<void> {
  const { flags, streams } = m.runtime;
  const state = nesting(m);
  const { level: outer } = state;
  const level = isBreak ? Math.max(outer, 1) : outer;
  const recorder = recorderOf(m);
  const { isOn, topDepth } = recorder;
  const inform = (text: string): Task<void> =>
    printMessage(m, 'informational', compound('format', text, list([level])));
  recorder.stop();
  uncaughtErrors(m).haveBacktraces = true;
  const stopListening = outer === 0 ? terminalOf(m)?.listen(m) : undefined;
  state.level = level + 1;
  flags.set('break_level', level);
  try {
    if (level > 0) yield* inform('Break level ~d');
    yield* converse(m);
    if (terminalOf(m) === undefined) streams.userOutput.write('\n');
    if (level > 0) yield* inform('Exit break level ~d');
  } finally {
    state.level = outer;
    if (outer > 0) flags.set('break_level', outer - 1);
    else flags.delete('break_level');
    stopListening?.();
    recorder.topDepth = topDepth;
    if (isOn) watchCalls(m);
  }
}
