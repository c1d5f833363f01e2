/** Finding files. */
import { coroutine } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import {
  expandAliases,
  fileSearch,
  findFiles,
  noSuchFile,
  SOURCE_SEARCH,
} from '../../loader/search.ts';
import { isList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { isDict, type Term } from '../../terms/types.ts';
import { relation } from './solutions.ts';

function* search(m: Machine, specification: Term, optionList: Term): Task<string[]> {
  const options = new Options(optionList);
  const found = yield* findFiles(m, specification, fileSearch(options));
  const isAll = options.oneOf('solutions', ['first', 'all']) === 'all';
  if (found.length === 0 && options.oneOf('file_errors', ['error', 'fail']) !== 'fail')
    throw noSuchFile(specification);
  return isAll ? found : found.slice(0, 1);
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
];
