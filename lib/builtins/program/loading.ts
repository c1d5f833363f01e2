/** Loading source files and foreign libraries, and the goals that start and end a program. */
import { coroutine, det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Module } from '../../engine/database/modules.ts';
import type { Task } from '../../engine/machine/task.ts';
import { promisedImports } from '../../loader/autoload.ts';
import { unloadSource } from '../../loader/clauses.ts';
import { cleanStatus, halt } from '../../loader/halt.ts';
import { callHook } from '../../loader/hooks.ts';
import { savedState } from '../../loader/images/state.ts';
import { importedNames } from '../../loader/imports.ts';
import {
  hasChanged,
  knownName,
  loadFile,
  loadPath,
  loadStream,
  runInitialization,
  type LoadOptions,
  placeTerm,
} from '../../loader/load.ts';
import { expandWildcards, firstFile, SOURCE_SEARCH } from '../../loader/search.ts';
import {
  currentLoad,
  currentReading,
  isSystemFile,
  programGoals,
  sourcePlace,
  sources,
  type Deferred,
  type StateGoal,
} from '../../loader/sources.ts';
import { loadExpanded } from '../../loader/terms.ts';
import { mustBeEncoding } from '../../streams/encodings.ts';
import { mustBeInput } from '../../streams/table.ts';
import { mustBeAtom, mustBeSmallInteger } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { domainError, existenceError, permissionError, Thrown } from '../../terms/errors.ts';
import { list, listItems, mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { mustBeText, textOf } from '../../terms/text.ts';
import { arg, compound, Cons, hasFunctor, NIL, Str, type Term } from '../../terms/types.ts';
import { assertClause } from './database.ts';
import { gatherDocument } from '../io/patience.ts';
import { loadOptions } from './load-options.ts';

const SCOPED = { meta: [':'] };
const GOAL = { meta: [0] };

function filesIn(context: Module, files: Term): [Module, Term][] {
  const [module, term] = context.strip(files);
  return term instanceof Cons || term === NIL
    ? mustBeList(term).flatMap((item) => filesIn(module, item))
    : [[module, term]];
}

/** Each `[user]` is a source of its own, so that it does not undo the one before. */
function* loadTyped(m: Machine, module: Module, options: LoadOptions): Task<void> {
  const input = m.runtime.streams.userInput;
  const { fileName } = input;
  let count = 1;
  while (sources(m).has(`user://${count}`)) count++;
  try {
    yield* loadStream(m, input, `user://${count}`, module, options);
  } finally {
    input.fileName = fileName;
  }
}

/** A file whose name only looks like a pattern is taken as it is. */
function* expanded(m: Machine, file: Term): Task<Term[]> {
  const name = typeof file === 'string' || file instanceof Str ? mustBeText(file) : '';
  const isPattern =
    /^~|[$*?[{]/.test(name) && (yield* firstFile(m, file, SOURCE_SEARCH)) === undefined;
  return isPattern ? yield* expandWildcards(m, name) : [file];
}

/** `given` has the options as the hook prolog_load_file/2 sees them. */
function* loadFiles(
  m: Machine,
  files: Term,
  options: LoadOptions,
  given: Term = NIL,
): Task<boolean> {
  const settings = new Options(given);
  const { user } = m.runtime;
  for (const [module, pattern] of filesIn(m.context, files)) {
    for (const file of settings.boolean('expand') ? yield* expanded(m, pattern) : [pattern]) {
      if (file === 'user') yield* loadTyped(m, module, options);
      else if (
        !currentLoad(m)?.isSystem &&
        (yield* callHook(user, 'prolog_load_file', compound(':', module.name, file), given))
      )
        continue;
      else if (settings.get('if') !== 'exists' || (yield* firstFile(m, file, SOURCE_SEARCH)))
        yield* loadFile(m, file, module, options);
    }
  }
  return true;
}

function loadWithOptions(m: Machine, files: Term, given: Term = NIL): Task<boolean> {
  const settings = new Options(given);
  const options = loadOptions(m, settings);
  const stream = settings.get('stream');
  return stream === undefined
    ? loadFiles(m, files, options, given)
    : loadFromStream(m, files, stream, options);
}

function consult(m: Machine, files: Term): Task<boolean> {
  return loadWithOptions(m, files, list([compound('expand', 'true')]));
}

function* loadFromStream(
  m: Machine,
  qualified: Term,
  stream: Term,
  options: LoadOptions,
): Task<boolean> {
  const [module, name] = m.context.strip(qualified);
  const input = mustBeInput(m, stream);
  yield* gatherDocument(m, input);
  yield* loadStream(m, input, mustBeText(name), module, options);
  return true;
}

const NOT_LOADED = compound('if', 'not_loaded');

function moduleLoaders(name: string, ...options: Term[]): Builtin[] {
  const load = (m: Machine, files: Term, imports?: Term): Task<boolean> => {
    const chosen = imports === undefined ? [] : [compound('imports', imports)];
    const given = [NOT_LOADED, compound('must_be_module', 'true'), ...chosen, ...options];
    return loadWithOptions(m, files, list(given));
  };
  return [coroutine(name, 1, load, SCOPED), coroutine(name, 2, load, { meta: [':', '+'] })];
}

function deferred(m: Machine, goal: Term): Deferred {
  return { goal: copyTerm(m.context.qualify(goal)), place: sourcePlace(m) };
}

function* initialization(m: Machine, goal: Term, when: Term = 'after_load'): Task<boolean> {
  const kept = deferred(m, goal);
  const load = currentLoad(m);
  const moment = mustBeAtom(when);
  const keepFor = (stage: StateGoal['moment']): void => {
    programGoals(m).ofState.push({ ...deferred(m, goal), moment: stage, owner: load?.source.file });
  };
  if (moment === 'main') programGoals(m).main = kept;
  else if (moment === 'program') programGoals(m).atStart.push(kept);
  else if (moment === 'prepare_state') keepFor(moment);
  else if (moment === 'restore' || moment === 'restore_state') keepFor('restore_state');
  else if (moment === 'after_load' || moment === 'now') {
    // A library runs its own again, since a saved program loads it again.
    if (load?.isSystem === false) keepFor('restore_state');
    if (moment === 'after_load' && load !== undefined) load.initializations.push(kept);
    else yield* runInitialization(m, kept);
  } else throw domainError('initialization_type', when);
  return true;
}

/** Those that the program's own modules have asked for. */
export const foreignLibraries = savedState('foreign', () => new Map<Module, Set<string>>());

/** Returns false if there is no such library. */
export function installForeign(module: Module, name: string): boolean {
  const library = module.runtime.foreignLibrary(name);
  for (const builtin of library ?? []) module.install(builtin);
  return library !== undefined;
}

function useForeignLibrary(m: Machine, given: Term): boolean {
  const { context } = m;
  const name = hasFunctor(given, 'foreign', 1) ? mustBeAtom(arg(given, 0)) : undefined;
  if (name === undefined || !installForeign(context, name))
    throw existenceError('foreign_library', given, 'Hornbeam cannot load native code');
  const used = foreignLibraries(m);
  if (!isSystemFile(context.file)) used.set(context, new Set(used.get(context)).add(name));
  return true;
}

export const loading = [
  coroutine('consult', 1, consult, SCOPED),
  coroutine('[|]', 2, (m, first, rest) => consult(m, list([first], rest))),
  coroutine(
    'ensure_loaded',
    1,
    (m, files) => loadWithOptions(m, files, list([NOT_LOADED])),
    SCOPED,
  ),
  coroutine('load_files', 1, loadWithOptions, SCOPED),
  coroutine('load_files', 2, loadWithOptions, { meta: [':', '+'] }),
  ...moduleLoaders('use_module'),
  ...moduleLoaders('reexport', compound('reexport', 'true')),
  coroutine(
    'autoload',
    1,
    function* (m, files) {
      const [, specification] = m.context.strip(files);
      const isAbsent = (yield* firstFile(m, specification, SOURCE_SEARCH)) === undefined;
      return (
        isAbsent || (yield* loadFiles(m, files, { condition: 'not_loaded', isAutoload: true }))
      );
    },
    SCOPED,
  ),
  coroutine(
    'autoload',
    2,
    function* (m, qualified, imports) {
      const [module, specification] = m.context.strip(qualified);
      // A file that is absent is an error only when one of its predicates is called.
      const file = (yield* firstFile(m, specification, SOURCE_SEARCH)) ?? copyTerm(specification);
      for (const item of mustBeList(imports)) {
        const link = module.link(importedNames(module, item)[1]);
        promisedImports(m).set(link, { file, item: copyTerm(item) });
        link.isPromised = true;
        link.reset();
      }
      return true;
    },
    { meta: [':', '+'] },
  ),
  det('use_foreign_library', 1, useForeignLibrary),
  coroutine('unload_file', 1, function* (m, specification) {
    const path = yield* firstFile(m, specification, SOURCE_SEARCH);
    const source = sources(m).get(path ? knownName(m, path) : (textOf(specification) ?? ''));
    if (source !== undefined) unloadSource(m, source);
    return true;
  }),
  det('$program_goals', 1, (m, goals) => {
    const placed = programGoals(m).atStart.map((each) => compound('-', each.goal, placeTerm(each)));
    return m.unify(goals, copyTerm(list(placed)));
  }),
  coroutine('make', 0, function* (m) {
    const changed = [...sources(m).values()].filter((known) => hasChanged(m, known));
    const files = list(changed.map(({ file }) => file));
    const hooks = m.runtime.module('prolog');
    yield* callHook(hooks, 'make_hook', 'before', files);
    for (const source of changed) {
      const [into = m.runtime.user] = source.contexts.keys();
      if (source.original === undefined)
        yield* loadPath(m, source.file, into, { condition: 'changed', isAutoload: true });
      else yield* loadFiles(m, into.qualify(source.original[0]), {});
    }
    yield* callHook(hooks, 'make_hook', 'after', files);
    return true;
  }),
  det('encoding', 1, (m, name) => {
    const reading = currentReading(m);
    if (reading === undefined)
      throw permissionError('set', 'encoding', name, 'no file is being loaded');
    reading.stream.setEncoding(mustBeEncoding(name));
    return true;
  }),
  coroutine('compile_aux_clauses', 1, function* (m, clauses) {
    const load = currentLoad(m);
    for (const clause of listItems(clauses) ?? [clauses]) {
      if (load === undefined) assertClause(m, clause, true);
      else yield* loadExpanded(m, load, clause, true);
    }
    return true;
  }),
  coroutine('initialization', 1, initialization, GOAL),
  coroutine('initialization', 2, initialization, { meta: [0, '+'] }),
  det(
    'at_halt',
    1,
    (m, goal) => {
      programGoals(m).atHalt[currentLoad(m) === undefined ? 'unshift' : 'push'](deferred(m, goal));
      return true;
    },
    GOAL,
  ),
  det('cancel_halt', 1, (_, reason) => {
    throw new Thrown(compound('cancel_halt', reason));
  }),
  coroutine('halt', 0, function* (m) {
    return yield* halt(m, yield* cleanStatus(m));
  }),
  coroutine('halt', 1, (m, status) => halt(m, mustBeSmallInteger(status))),
];
