/** Packs: folders with a `prolog` folder, which goes on the library path. */
import type { Machine } from '../engine/machine/machine.ts';
import { solve, type Task } from '../engine/machine/task.ts';
import type { Host } from '../platform/host.ts';
import { baseName } from '../platform/paths.ts';
import { existenceError } from '../terms/errors.ts';
import { compound, type Term } from '../terms/types.ts';
import { savedState } from './images/state.ts';
import { printMessage } from './messages.ts';

export const DUPLICATE_ACTIONS = ['warning', 'keep', 'replace'] as const;

export interface Attachment {
  /** What to do if a pack of that name is attached from elsewhere. */
  readonly duplicate?: (typeof DUPLICATE_ACTIONS)[number] | undefined;
  readonly search?: 'first' | 'last' | undefined;
}

/** The folder of each attached pack, by its name. */
export const attachedPacks = savedState('packs', () => new Map<string, string>());

const XDG = {
  data: {
    own: 'XDG_DATA_HOME',
    usual: '.local/share',
    all: 'XDG_DATA_DIRS',
    system: '/usr/local/share:/usr/share',
  },
  config: { own: 'XDG_CONFIG_HOME', usual: '.config', all: 'XDG_CONFIG_DIRS', system: '/etc/xdg' },
};

/** Where SWI-Prolog keeps one user's or everyone's files. Unknown without the environment. */
export function applicationFolders(
  host: Host,
  kind: keyof typeof XDG,
  isCommon: boolean,
): string[] {
  const { own, usual, all, system } = XDG[kind];
  const variable = (name: string): string | undefined => host.getVariable(name) || undefined;
  const home = variable('HOME');
  const onWindows = variable(
    isCommon ? 'ProgramData' : kind === 'data' ? 'LOCALAPPDATA' : 'APPDATA',
  );
  let parents: string[];
  if (onWindows !== undefined) parents = [onWindows];
  else if (home === undefined) parents = [];
  else if (isCommon) parents = (variable(all) ?? system).split(':');
  else parents = [variable(own) ?? `${home}/${usual}`];
  return parents.map((parent) => host.absolute(`${parent}/swi-prolog`));
}

/** The folders into which `swipl` installs packs, of those that exist. */
export function installationFolders(host: Host): string[] {
  return [false, true]
    .flatMap((isCommon) => applicationFolders(host, 'data', isCommon))
    .map((folder) => `${folder}/pack`)
    .filter((folder) => host.status(folder)?.isDirectory);
}

function isPack(host: Host, folder: string): boolean {
  return host.status(`${folder}/prolog`)?.isDirectory === true;
}

function libraryPath(folder: string): Term {
  return compound('file_search_path', 'library', `${folder}/prolog`);
}

export function* detachPack(m: Machine, name: string): Task<void> {
  const folder = attachedPacks(m).get(name);
  if (folder !== undefined) yield* solve(compound('retract', libraryPath(folder)), m.runtime.user);
  attachedPacks(m).delete(name);
}

export function* attachPack(m: Machine, folder: string, how: Attachment): Task<void> {
  const name = baseName(folder);
  if (!isPack(m.runtime.host, folder))
    throw existenceError('pack', name, `${folder}/prolog is no directory`);
  const earlier = attachedPacks(m).get(name);
  if (earlier === folder) return;
  if (earlier !== undefined && how.duplicate !== 'replace') {
    const text = `The pack ${name} is attached from ${earlier}, so ${folder} is ignored`;
    if (how.duplicate !== 'keep') yield* printMessage(m, 'warning', compound('format', '~w', text));
    return;
  }
  yield* detachPack(m, name);
  attachedPacks(m).set(name, folder);
  const adding = how.search === 'first' ? 'asserta' : 'assertz';
  yield* solve(compound(adding, libraryPath(folder)), m.runtime.user);
}

export function* attachPacksIn(m: Machine, parent: string, how: Attachment): Task<void> {
  const { host } = m.runtime;
  for (const name of host.list(parent).sort())
    if (isPack(host, `${parent}/${name}`)) yield* attachPack(m, `${parent}/${name}`, how);
}
