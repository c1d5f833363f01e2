/** Files and directories. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Host } from '../../platform/host.ts';
import { directoryOf, isAbsolute } from '../../platform/paths.ts';
import type { Access, FileStatus } from '../../platform/platform.ts';
import { mustBeAtom } from '../../terms/checks.ts';
import { domainError, existenceError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import { deref, Float, Var, type Term } from '../../terms/types.ts';
import { mustBeFileName } from './file-name.ts';

const ACCESS_MODES = new Map<string, Access>([
  ['read', 'read'],
  ['write', 'write'],
  ['append', 'write'],
  ['update', 'write'],
  ['execute', 'execute'],
  ['search', 'execute'],
]);
const MAX_LINKS = 20;

function statusOf(m: Machine, file: Term): FileStatus | undefined {
  return m.runtime.host.status(mustBeFileName(file));
}

export function mustExist(m: Machine, file: Term): FileStatus {
  const status = statusOf(m, file);
  if (status === undefined) throw existenceError('file', file, 'No such file or directory');
  return status;
}

function accessFile(m: Machine, file: Term, mode: Term): boolean {
  const access = ACCESS_MODES.get(mustBeAtom(mode));
  if (access !== undefined) return m.runtime.host.canAccess(mustBeFileName(file), access);
  if (mode !== 'none' && mode !== 'exist') throw domainError('io_mode', mode);
  return mode === 'none' || statusOf(m, file) !== undefined;
}

function sameFile(m: Machine, one: Term, other: Term): boolean {
  if (mustBeFileName(one) === mustBeFileName(other)) return true;
  const identity = statusOf(m, one)?.identity;
  return identity !== undefined && identity === statusOf(m, other)?.identity;
}

function readLink(m: Machine, file: Term, link: Term, target: Term): boolean {
  const { host } = m.runtime;
  let path = mustBeFileName(file);
  let next = host.readLink(path);
  if (next === undefined || !m.unify(link, next)) return false;
  for (let count = 0; next !== undefined; next = host.readLink(path)) {
    if (++count > MAX_LINKS) return false;
    path =
      isAbsolute(next) || !path.includes('/')
        ? next
        : `${directoryOf(path).replace(/\/$/, '')}/${next}`;
  }
  return m.unify(target, path);
}

function workingDirectory(m: Machine, old: Term, next: Term): boolean {
  const { host } = m.runtime;
  if (!m.unify(old, host.directory.replace(/\/?$/, '/'))) return false;
  const path = host.absolute(mustBeFileName(deref(next)));
  if (path === host.directory) return true;
  if (host.status(path)?.isDirectory !== true) throw existenceError('directory', next);
  host.directory = path;
  return true;
}

function change(name: string, run: (host: Host, path: string) => void): Builtin {
  return det(name, 1, (m, file) => {
    run(m.runtime.host, mustBeFileName(file));
    return true;
  });
}

export const files = [
  det('exists_file', 1, (m, file) => statusOf(m, file)?.isFile === true),
  det('exists_directory', 1, (m, file) => statusOf(m, file)?.isDirectory === true),
  det('access_file', 2, accessFile),
  det('same_file', 2, sameFile),
  det('size_file', 2, (m, file, size) => m.unify(size, mustExist(m, file).size)),
  det('time_file', 2, (m, file, time) => m.unify(time, new Float(mustExist(m, file).modified))),
  det('read_link', 3, readLink),
  det('directory_files', 2, (m, folder, names) =>
    m.unify(names, list(['.', '..', ...m.runtime.host.list(mustBeFileName(folder))])),
  ),
  det('working_directory', 2, workingDirectory),
  det('chdir', 1, (m, folder) => workingDirectory(m, new Var(), folder)),
  det('rename_file', 2, (m, from, to) => {
    m.runtime.host.rename(mustBeFileName(from), mustBeFileName(to));
    return true;
  }),
  change('delete_file', (host, path) =>
    host.readLink(path) === undefined && host.status(path)?.isDirectory
      ? host.removeDirectory(path)
      : host.remove(path),
  ),
  change('make_directory', (host, path) => host.makeDirectory(path)),
  change('delete_directory', (host, path) => host.removeDirectory(path)),
];
