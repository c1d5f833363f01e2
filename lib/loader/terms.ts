/** Reading a source term by term: its clauses are added, and its directives run on the caller's machine. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import { breathe } from '../engine/machine/slices.ts';
import { apart, solve, type Task } from '../engine/machine/task.ts';
import type { Encoding } from '../streams/encodings.ts';
import type { InputStream } from '../streams/input.ts';
import { closeStream, openFile } from '../streams/open.ts';
import { ClauseReader } from '../syntax/reader.ts';
import { mustBeSmallInteger } from '../terms/checks.ts';
import { isDirective } from '../terms/connectives.ts';
import { copyTerm } from '../terms/copy.ts';
import {
  domainError,
  errorIn,
  instantiationError,
  permissionError,
  type Thrown,
} from '../terms/errors.ts';
import { mustBeText } from '../terms/text.ts';
import { arg, compound, Compound, Cons, hasFunctor, Var, type Term } from '../terms/types.ts';
import { addClause, continuePredicate } from './clauses.ts';
import { offerComments, wantsComments } from './comments.ts';
import { expandGoal, expandTerm, isLocated, mayExpand, termsIn } from './expand.ts';
import { wantsLayout, type Placed } from './expansion-hooks.ts';
import { backtraceLines, printMessage, printStreamWarning } from './messages.ts';
import { declareModule, isModuleHeader, mayPrecedeHeader } from './module-header.ts';
import { errorBall, reportError } from './report.ts';
import { mustBeSafe, mustBeSafeGoal } from './sandboxed.ts';
import { findFile, SOURCE_SEARCH } from './search.ts';
import { sourcePlace, styles, type Load, type Reading } from './sources.ts';
import { variableWarnings } from './style.ts';

const TERMS_PER_POLL = 2048;

export function* readSource(m: Machine, load: Load, stream: InputStream, file: string): Task<void> {
  const reading: Reading = {
    stream,
    origin: { file, owner: load.source.file },
    conditions: [],
    current: undefined,
  };
  const isIncluded = load.readings.push(reading) > 1;
  try {
    if (load.settings.checksScript !== false && startsAsScript(stream)) stream.readLine();
    if (!isIncluded) yield* loadMarker(m, load, 'begin_of_file');
    yield* apart(readTerms(m, load, reading));
    if (load.refusal !== undefined) return;
    const open = reading.conditions.at(-1);
    if (open !== undefined)
      yield* reportError(m, conditionError('unterminated', `${file}:${open.line}`).ball);
    if (!isIncluded) yield* loadMarker(m, load, 'end_of_file');
  } finally {
    load.readings.pop();
  }
}

function* loadMarker(m: Machine, load: Load, marker: string): Task<void> {
  try {
    const source = { term: marker };
    if (mayExpand(load.module, source)) yield* loadTerm(m, load, source, true);
  } catch (exception) {
    yield* reportError(m, errorBall(exception));
  }
}

function* readTerms(m: Machine, load: Load, reading: Reading): Task<void> {
  const enabled = styles(m);
  const { top } = m.views;
  for (let count = 1; ; count++) {
    // What hooks and directives made of the previous term would else last as long as the load.
    m.views.releaseFrom(top);
    if (count % TERMS_PER_POLL === 0) yield* breathe(m);
    const isSkipping = isSkipped(reading);
    let read;
    try {
      const reader = new ClauseReader(reading.stream, load.module, {
        wantsLayout: !load.isSystem && wantsLayout(load.module),
        wantsComments: !load.isSystem && wantsComments(m),
      });
      while ((read = reader.advance()) === undefined) yield* breathe(m);
      reading.current = read;
    } catch (exception) {
      const ball = errorBall(exception);
      // After any other error the stream may never advance.
      if (!hasFunctor(arg(ball as Compound, 0), 'syntax_error', 1)) throw exception;
      if (!isSkipping) yield* reportError(m, ball);
      continue;
    }
    if (reading.stream.warning !== undefined) yield* printStreamWarning(m, reading.stream);
    const { term } = read;
    try {
      if (read.comments?.length && !isSkipping) yield* offerComments(m, read);
      if (term === 'end_of_file') return;
      if (isDirective(term) && (yield* followCondition(m, load, reading, arg(term, 0)))) continue;
      if (isSkipping) continue;
      // Our own libraries are checked only by their tests, which ask for this access level.
      const isChecked = !load.isSystem || m.runtime.flags.get('access_level') === 'system';
      if (read.variables.size > 0 && isChecked)
        for (const warning of variableWarnings(read, enabled))
          yield* printMessage(m, 'warning', warning);
      const expands = mayExpand(load.module, read);
      if (!expands && !isDirective(term) && !load.isSandboxed && continuePredicate(m, load, term))
        continue;
      if (!(yield* loadTerm(m, load, read, expands)) || load.refusal !== undefined) return;
    } catch (exception) {
      yield* reportError(m, errorBall(exception));
    }
  }
}

function isSkipped({ conditions }: Reading): boolean {
  return conditions.length > 0 && conditions.at(-1)!.state !== 'reading';
}

function conditionError(problem: string, directive: string): Thrown {
  return errorIn(compound('conditional_compilation_error', problem, directive), new Var());
}

/** Acts on `if`, `elif`, `else` and `endif`. Returns false for any other directive. */
function* followCondition(
  m: Machine,
  load: Load,
  reading: Reading,
  directive: Term,
): Task<boolean> {
  const isTest = hasFunctor(directive, 'if', 1) || hasFunctor(directive, 'elif', 1);
  if (!isTest && directive !== 'else' && directive !== 'endif') return false;
  const name = isTest ? directive.functor.name : (directive as string);
  const { conditions } = reading;
  if (name === 'if')
    conditions.push({
      state: isSkipped(reading) ? 'done' : 'seeking',
      line: reading.current!.line,
    });
  const condition = name === 'endif' ? conditions.pop() : conditions.at(-1);
  if (condition === undefined) throw conditionError('no_if', name);
  if (condition.state !== 'seeking') condition.state = 'done';
  else if (!isTest || (yield* holds(m, load, arg(directive, 0)))) condition.state = 'reading';
  return true;
}

function* holds(m: Machine, load: Load, test: Term): Task<boolean> {
  const goal = yield* expandGoal(m, load.module, test);
  if (load.isSandboxed) yield* mustBeSafeGoal(m, load, goal);
  return yield* solve(goal, load.module);
}

/** Returns false if the term stands for the end of the file. */
function* loadTerm(m: Machine, load: Load, placed: Placed, expands: boolean): Task<boolean> {
  const source = placed.term;
  const expanded = expands ? (yield* expandTerm(m, load.module, placed)).term : source;
  for (const term of termsIn(expanded)) {
    if (term === 'end_of_file') return false;
    if (load.awaitsHeader && source !== 'begin_of_file' && !admitsBeforeHeader(load, term))
      return false;
    try {
      yield* loadExpanded(m, load, term);
    } catch (exception) {
      yield* reportError(m, errorBall(exception));
    }
    if (load.refusal !== undefined) return false;
  }
  if (hasFunctor(source, '-->', 2) && hasFunctor(expanded, ':-', 2))
    load.predicate?.properties.add('non_terminal');
  return true;
}

function admitsBeforeHeader(load: Load, term: Term): boolean {
  const goal = isDirective(term) ? arg(term, 0) : 'true';
  if (isModuleHeader(goal)) load.awaitsHeader = false;
  else if (!mayPrecedeHeader(goal)) load.refusal = domainError('module_header', copyTerm(term));
  return load.refusal === undefined;
}

export function* loadExpanded(
  m: Machine,
  load: Load,
  given: Term,
  isAuxiliary = false,
): Task<void> {
  const term = isLocated(given) ? arg(given, 1) : given;
  if (term === 'end_of_file' || term === 'begin_of_file') return;
  if (load.isSandboxed) yield* mustBeSafe(m, load, term);
  if (isDirective(term)) {
    const { aroundDirective = runDirective } = load.settings;
    return yield* aroundDirective(m, load, arg(term, 0));
  }
  const clause = yield* addClause(m, load, term, isAuxiliary);
  if (!isLocated(given)) return;
  const place = arg(given, 0) as Compound;
  clause.origin = { file: mustBeText(arg(place, 0)), owner: load.source.file };
  clause.line = mustBeSmallInteger(arg(place, 1));
}

/** Declarations that keep their meaning where a program has a predicate of the same name. */
const DECLARATIONS = ['residual_goals', 'table', 'version'];

function directiveGoal({ name }: Module, goal: Term): Term {
  if (goal instanceof Cons) return compound('consult', goal);
  return DECLARATIONS.some((declaration) => hasFunctor(goal, declaration, 1))
    ? compound('@', compound(':', 'system', goal), name)
    : goal;
}

export function* runDirective(m: Machine, load: Load, goal: Term): Task<void> {
  if (goal instanceof Var) throw instantiationError();
  if (isModuleHeader(goal)) return yield* declareModule(m, load, goal);
  if (hasFunctor(goal, 'include', 1)) return yield* include(m, load, arg(goal, 0));
  const { module } = load;
  try {
    if (yield* solve(directiveGoal(module, goal), module)) return;
  } catch (exception) {
    const ball = errorBall(exception);
    yield* reportError(m, ball, undefined, ball, backtraceLines(exception));
  }
  yield* printMessage(
    m,
    'warning',
    compound('goal_failed', 'directive', compound(':', module.name, goal)),
  );
}

function* include(m: Machine, load: Load, specification: Term): Task<void> {
  const file = yield* findFile(m, specification, SOURCE_SEARCH);
  if (load.readings.some(({ origin }) => origin.file === file))
    throw permissionError('include', 'source_sink', specification, 'it includes itself');
  const modified = m.runtime.host.status(file)?.modified ?? 0;
  load.source.includes.set(file, { modified, place: sourcePlace(m) });
  const stream = openSource(m, file);
  try {
    yield* readSource(m, load, stream, file);
  } finally {
    closeStream(m, stream);
  }
}

export function openSource(m: Machine, file: string, encoding?: Encoding): InputStream {
  const stream = openFile(m, file, 'read', { encoding });
  stream.acceptAnyLineEnd();
  return stream;
}

/** Whether the first line is for the shell, and so no Prolog. */
export function startsAsScript(stream: InputStream): boolean {
  return stream.peekCode() === 0x23 && /^#[!\s]/.test(stream.peekText(2));
}
