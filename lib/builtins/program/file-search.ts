/** Finding files, and packs. */
import { coroutine } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { allSolutions } from '../../loader/hooks.ts';
import {
  expandAliases,
  fileSearch,
  findFile,
  findFiles,
  noSuchFile,
  SOURCE_SEARCH,
} from '../../loader/search.ts';
import { baseName } from '../../platform/paths.ts';
import { existenceError } from '../../terms/errors.ts';
import { isList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { compound, isDict, NIL, Var, type Term } from '../../terms/types.ts';
import { relation } from './solutions.ts';

function* search(m: Machine, specification: Term, optionList: Term): Task<string[]> {
  const options = new Options(optionList);
  const found = yield* findFiles(m, specification, fileSearch(options));
  const isAll = options.oneOf('solutions', ['first', 'all']) === 'all';
  if (found.length === 0 && options.oneOf('file_errors', ['error', 'fail']) !== 'fail')
    throw noSuchFile(specification);
  return isAll ? found : found.slice(0, 1);
}

function isPack(m: Machine, directory: string): boolean {
  return m.runtime.host.status(`${directory}/prolog`)?.isDirectory === true;
}

function* attachPack(m: Machine, directory: string, options: Options): Task<boolean> {
  if (!isPack(m, directory))
    throw existenceError('pack', baseName(directory), `${directory}/prolog is no directory`);
  const fact = compound('file_search_path', 'library', `${directory}/prolog`);
  const isFirst = options.oneOf('search', ['first', 'last']) === 'first';
  return (
    (yield* solve(fact, m.runtime.user)) ||
    (yield* solve(compound(isFirst ? 'asserta' : 'assertz', fact), m.runtime.user))
  );
}

function* attachPacks(m: Machine, specification: Term, options: Term = NIL): Task<boolean> {
  for (const parent of yield* findFiles(m, specification, { type: 'directory' })) {
    const packs = m.runtime.host.list(parent).map((name) => `${parent}/${name}`);
    for (const pack of packs.sort())
      if (isPack(m, pack)) yield* attachPack(m, pack, new Options(options));
  }
  return true;
}

export const fileSearching = [
  coroutine('absolute_file_name', 2, function* (m, specification, path) {
    if (typeof specification === 'string') {
      const absolute = m.runtime.host.absolute(specification);
      const losesSlash = specification.endsWith('/') && !absolute.endsWith('/');
      return m.unify(path, losesSlash ? `${absolute}/` : absolute);
    }
    const [existing] = yield* findFiles(m, specification, { access: ['exist'] });
    const found = existing ?? (yield* findFiles(m, specification))[0];
    return found !== undefined && m.unify(path, found);
  }),
  relation('absolute_file_name', 3, function* (m, specification, second, third) {
    // An older order has the options in the middle.
    const isSwapped = (isList(second) || isDict(second)) && !isList(third);
    const paths = yield* search(m, specification, isSwapped ? second : third);
    return paths.map((path) => (isSwapped ? [specification, second, path] : [specification, path]));
  }),
  relation('expand_file_search_path', 2, function* (m, specification) {
    return (yield* expandAliases(m, specification)).map((path) => [specification, path]);
  }),
  coroutine('exists_source', 1, function* (m, specification) {
    return (yield* findFiles(m, specification, SOURCE_SEARCH)).length > 0;
  }),
  coroutine('exists_source', 2, function* (m, specification, path) {
    const [first] = yield* findFiles(m, specification, SOURCE_SEARCH);
    return first !== undefined && m.unify(path, first);
  }),
  coroutine('pack_attach', 2, function* (m, directory, options) {
    return yield* attachPack(
      m,
      yield* findFile(m, directory, { type: 'directory' }),
      new Options(options),
    );
  }),
  coroutine('attach_packs', 0, function* (m) {
    const place = new Var();
    for (const directory of yield* allSolutions(
      m,
      place,
      compound('file_search_path', 'pack', place),
    ))
      yield* attachPacks(m, directory);
    return true;
  }),
  coroutine('attach_packs', 1, attachPacks),
  coroutine('attach_packs', 2, attachPacks),
];
