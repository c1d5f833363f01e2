/** Attaching packs, and the indexes by which their predicates autoload. */
import { coroutine, det, eachOf, nondet } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { forgetIndexes } from '../../loader/library-index.ts';
import {
  applicationFolders,
  attachedPacks,
  attachPack,
  attachPacksIn,
  detachPack,
  DUPLICATE_ACTIONS,
  type Attachment,
} from '../../loader/packs.ts';
import { findFile, findFiles } from '../../loader/search.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { Options } from '../../terms/options.ts';
import { compound, NIL, type Term } from '../../terms/types.ts';

function attachment(optionList: Term): Attachment {
  const options = new Options(optionList);
  return {
    duplicate: options.oneOf('duplicate', DUPLICATE_ACTIONS),
    search: options.oneOf('search', ['first', 'last']),
  };
}

function* attachPacks(m: Machine, parents: Term, options: Term = NIL): Task<boolean> {
  const how = attachment(options);
  if (new Options(options).boolean('replace'))
    for (const name of attachedPacks(m).keys()) yield* detachPack(m, name);
  for (const parent of yield* findFiles(m, parents, { type: 'directory' }))
    yield* attachPacksIn(m, parent, how);
  return true;
}

export const packs = [
  coroutine('pack_attach', 2, function* (m, folder, options) {
    yield* attachPack(m, yield* findFile(m, folder, { type: 'directory' }), attachment(options));
    return true;
  }),
  coroutine('attach_packs', 0, function* (m) {
    for (const parent of yield* findFiles(m, compound('pack', '.'), { type: 'directory' }))
      yield* attachPacksIn(m, parent, { duplicate: 'keep' });
    return true;
  }),
  coroutine('attach_packs', 1, attachPacks),
  coroutine('attach_packs', 2, attachPacks),
  coroutine('$detach_pack', 1, function* (m, name) {
    yield* detachPack(m, mustBeAtom(name));
    return true;
  }),
  nondet('$attached_pack', 2, (m, name, folder) =>
    eachOf(
      [...attachedPacks(m)],
      ([known, place]) => m.unify(name, known) && m.unify(folder, place),
    ),
  ),
  nondet('$application_folder', 3, (m, whose, kind, folder) =>
    eachOf(
      applicationFolders(m.runtime.host, kind === 'data' ? 'data' : 'config', whose === 'common'),
      (each) => m.unify(folder, each),
    ),
  ),
  det('reload_library_index', 0, (m) => (forgetIndexes(m), true)),
];
