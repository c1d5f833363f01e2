/** The foreign part of library(semweb/rdf_persistency). */
import {
  det,
  instanceState,
  mustBeAtom,
  mustBeBoolean,
  permissionError,
  type Builtin,
} from '../../../lib/foreign.ts';
import { sessionOf, storeOf } from '../store/store.ts';
import { Folder } from './folder.ts';

const stateOf = instanceState(() => ({
  folder: undefined as Folder | undefined,
  /** The graphs that are not saved. */
  transient: new Set<string>(),
  fieldsForFork: () => ({ folder: undefined }),
}));

export const predicates: Builtin[] = [
  det('attach_folder', 2, (m, path, access) => {
    if (sessionOf(m).transaction !== undefined)
      throw permissionError('attach', 'rdf_db', path, 'a transaction is open');
    const folder = new Folder(mustBeAtom(path), access === 'read_write', stateOf(m).transient);
    try {
      folder.open(m);
    } catch (error) {
      folder.close(m);
      throw error;
    }
    stateOf(m).folder = folder;
    if (folder.isWritable) storeOf(m).journal = folder;
    return true;
  }),
  det('rdf_detach_db', 0, (m) => {
    const { folder } = stateOf(m);
    stateOf(m).folder = storeOf(m).journal = undefined;
    folder?.close(m);
    return true;
  }),
  det('attached_folder', 2, (m, path, access) => {
    const { folder } = stateOf(m);
    return (
      !!folder &&
      m.unify(path, folder.path) &&
      m.unify(access, folder.isWritable ? 'read_write' : 'read_only')
    );
  }),
  det('merge_journal', 0, (m) => {
    stateOf(m).folder?.merge(m);
    return true;
  }),
  det('rdf_persistency', 2, (m, graph, isPersistent) => {
    const { folder, transient } = stateOf(m);
    const name = mustBeAtom(graph);
    if (mustBeBoolean(isPersistent) !== transient.has(name)) return true;
    if (!transient.delete(name)) transient.add(name);
    if (sessionOf(m).hasGraph(name)) folder?.merge(m);
    return true;
  }),
  det('is_persistent', 2, (m, graph, answer) =>
    m.unify(answer, String(!stateOf(m).transient.has(mustBeAtom(graph)))),
  ),
];
