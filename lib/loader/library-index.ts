/** The `INDEX.pl` files by which the libraries of packs and of programs autoload. */
import type { Machine } from '../engine/machine/machine.ts';
import { instanceState } from '../engine/machine/runtime.ts';
import type { Task } from '../engine/machine/task.ts';
import { directoryOf } from '../platform/paths.ts';
import { closeStream, openFile } from '../streams/open.ts';
import { readTerm } from '../syntax/reader.ts';
import { mustBeAtom, mustBeSmallInteger } from '../terms/checks.ts';
import { arg, compound, functor, hasFunctor, type Functor } from '../terms/types.ts';
import { findFiles } from './search.ts';

/** `paths` counts the clauses of the search paths: while it stands, the same folders are taken to. */
const known = instanceState(() => ({ paths: '', files: new Map<Functor, string>() }));

export function forgetIndexes(m: Machine): void {
  known(m).paths = '';
}

function readIndex(m: Machine, index: string, files: Map<Functor, string>): void {
  const { system } = m.runtime;
  const stream = openFile(m, index, 'read', {});
  try {
    for (let term; (term = readTerm(stream, system).term) !== 'end_of_file';) {
      if (!hasFunctor(term, 'index', 4)) continue;
      const principal = functor(mustBeAtom(arg(term, 0)), mustBeSmallInteger(arg(term, 1)));
      if (!files.has(principal))
        files.set(principal, `${directoryOf(index)}/${mustBeAtom(arg(term, 3))}.pl`);
    }
  } finally {
    closeStream(m, stream);
  }
}

/** The files that the indexes on the paths `autoload` and `library` name for predicates. */
export function* indexedFiles(m: Machine): Task<ReadonlyMap<Functor, string>> {
  const state = known(m);
  const paths = [functor('file_search_path', 2), functor('library_directory', 1)]
    .map((hook) => m.runtime.user.own(hook).clauses.size)
    .join();
  if (paths !== state.paths) {
    // Set first, since a search path may itself call something unknown.
    Object.assign(state, { paths, files: new Map() });
    for (const alias of ['autoload', 'library'])
      for (const index of yield* findFiles(m, compound(alias, 'INDEX.pl'), { access: ['read'] }))
        readIndex(m, index, state.files);
  }
  return state.files;
}
