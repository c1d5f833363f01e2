/** Reading a source term by term: its clauses are added, and its directives run on the caller's machine. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Module } from '../engine/database/modules.ts';
import { breathe } from '../engine/machine/slices.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import type { Encoding } from '../streams/encodings.ts';
import type { InputStream } from '../streams/input.ts';
import { closeStream, openFile } from '../streams/open.ts';
import { ClauseReader } from '../syntax/reader.ts';
import { mustBeAtom } from '../terms/checks.ts';
import { errorIn, instantiationError, permissionError, type Thrown } from '../terms/errors.ts';
import { listItems, mustBeList } from '../terms/lists.ts';
import { baseName } from '../platform/paths.ts';
import { arg, compound, Compound, Cons, hasFunctor, Var, type Term } from '../terms/types.ts';
import { addClause, continuePredicate } from './clauses.ts';
import { expandGoal, expandTerm, mayExpand } from './expand.ts';
import { MODULE_FLAGS } from './flags.ts';
import { exportedOperators, exportItem } from './imports.ts';
import { printMessage } from './messages.ts';
import { errorBall, reportError } from './report.ts';
import { findFile, SOURCE_SEARCH } from './search.ts';
import { isSystemFile, styles, type Load, type Reading } from './sources.ts';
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
    if (stream.peekCode() === 0x23 && stream.peekText(2) === '#!') stream.readLine();
    if (!isIncluded) yield* loadMarker(m, load, 'begin_of_file');
    yield* readTerms(m, load, reading);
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
    if (mayExpand(load.module, marker)) yield* loadTerm(m, load, marker);
  } catch (exception) {
    yield* reportError(m, errorBall(exception));
  }
}

function* readTerms(m: Machine, load: Load, reading: Reading): Task<void> {
  const enabled = styles(m);
  for (let count = 1; ; count++) {
    if (count % TERMS_PER_POLL === 0) yield* breathe(m);
    const isSkipping = isSkipped(reading);
    let read;
    try {
      const reader = new ClauseReader(reading.stream, load.module);
      while ((read = reader.advance()) === undefined) yield* breathe(m);
      reading.current = read;
    } catch (exception) {
      const ball = errorBall(exception);
      // After any other error the stream may never advance.
      if (!hasFunctor(arg(ball as Compound, 0), 'syntax_error', 1)) throw exception;
      if (!isSkipping) yield* reportError(m, ball);
      continue;
    }
    const { term } = read;
    if (term === 'end_of_file') return;
    try {
      const isDirective = hasFunctor(term, ':-', 1) || hasFunctor(term, '?-', 1);
      if ((isDirective && (yield* followCondition(m, load, reading, arg(term, 0)))) || isSkipping)
        continue;
      if (read.variables.size > 0 && !load.isSystem)
        for (const warning of variableWarnings(read, enabled))
          yield* printMessage(m, 'warning', warning);
      if (isDirective || mayExpand(load.module, term) || !continuePredicate(m, load, term))
        yield* loadTerm(m, load, term);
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
  else if (
    !isTest ||
    (yield* solve(yield* expandGoal(m, load.module, arg(directive, 0)), load.module))
  )
    condition.state = 'reading';
  return true;
}

function* loadTerm(m: Machine, load: Load, source: Term): Task<void> {
  const expanded = mayExpand(load.module, source)
    ? yield* expandTerm(m, load.module, source)
    : source;
  for (const term of listItems(expanded) ?? [expanded]) yield* loadExpanded(m, load, term);
}

export function* loadExpanded(m: Machine, load: Load, term: Term, isAuxiliary = false): Task<void> {
  if (term === 'end_of_file' || term === 'begin_of_file') return;
  if (hasFunctor(term, ':-', 1) || hasFunctor(term, '?-', 1))
    return yield* runDirective(m, load, arg(term, 0));
  yield* addClause(m, load, term, isAuxiliary);
}

function* runDirective(m: Machine, load: Load, goal: Term): Task<void> {
  if (goal instanceof Var) throw instantiationError();
  if (hasFunctor(goal, 'module', 2) || hasFunctor(goal, 'module', 3))
    return declareModule(m, load, goal);
  if (hasFunctor(goal, 'include', 1)) return yield* include(m, load, arg(goal, 0));
  const { module } = load;
  try {
    if (yield* solve(goal instanceof Cons ? compound('consult', goal) : goal, module)) return;
  } catch (exception) {
    yield* reportError(m, errorBall(exception));
  }
  yield* printMessage(
    m,
    'warning',
    compound('goal_failed', 'directive', compound(':', module.name, goal)),
  );
}

function declareModule(m: Machine, load: Load, declaration: Compound): void {
  const { runtime } = m;
  const { source } = load;
  const given = arg(declaration, 0);
  const name =
    given instanceof Var ? baseName(source.file).replace(/\.[^.]*$/, '') : mustBeAtom(given);
  const items = mustBeList(arg(declaration, 1));
  const module = runtime.module(name);
  if (module.file !== undefined && module.file !== source.file)
    throw permissionError('redefine', 'module', name, `Already loaded from ${module.file}`);
  load.module = source.module = module.edit();
  if (module !== runtime.user && module !== runtime.system) {
    module.file = source.file;
    for (const flag of MODULE_FLAGS)
      if (flag !== 'unknown') module.flags.set(flag, runtime.flags.get(flag)!);
    if (isSystemFile(source.file)) setBases(module, [runtime.system]);
  }
  module.exports.clear();
  exportedOperators(module).length = 0;
  for (const item of items) exportItem(module, item);
}

export function setBases(module: Module, bases: Module[]): void {
  module.bases = bases;
  module.operators.parent = bases[0]?.operators;
  if (module.links.size > 0) module.runtime.relinkAll();
}

function* include(m: Machine, load: Load, specification: Term): Task<void> {
  const file = yield* findFile(m, specification, SOURCE_SEARCH);
  if (load.readings.some(({ origin }) => origin.file === file))
    throw permissionError('include', 'source_sink', specification, 'it includes itself');
  load.source.includes.set(file, m.runtime.host.status(file)?.modified ?? 0);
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
