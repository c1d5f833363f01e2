/** Finding files. */
import { coroutine } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import {
  expandAliases,
  fileSearch,
  findFiles,
  firstFile,
  noSuchFile,
  SOURCE_SEARCH,
} from '../../loader/search.ts';
import { isList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { isDict, type Term } from '../../terms/types.ts';
import { relation } from './solutions.ts';

function* search(m: Machine, specification: Term, optionList: Term): Task<string[]> {
  const options = new Options(optionList);
  const how = fileSearch(options);
  const isAll = options.oneOf('solutions', ['first', 'all']) === 'all';
  const found = isAll
    ? yield* findFiles(m, specification, how)
    : [(yield* firstFile(m, specification, how)) ?? []].flat();
  if (found.length === 0 && options.oneOf('file_errors', ['error', 'fail']) !== 'fail')
    throw noSuchFile(specification);
  return found;
}

export const fileSearching = [
  coroutine('absolute_file_name', 2, function* (m, specification, path) {
    if (typeof specification === 'string') {
      const absolute = m.runtime.host.absolute(specification);
      const losesSlash = specification.endsWith('/') && !absolute.endsWith('/');
      return m.unify(path, losesSlash ? `${absolute}/` : absolute);
    }
    const existing = yield* firstFile(m, specification, { access: ['exist'] });
    const found = existing ?? (yield* firstFile(m, specification));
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
    return (yield* firstFile(m, specification, SOURCE_SEARCH)) !== undefined;
  }),
  coroutine('exists_source', 2, function* (m, specification, path) {
    const first = yield* firstFile(m, specification, SOURCE_SEARCH);
    return first !== undefined && m.unify(path, first);
  }),
];
