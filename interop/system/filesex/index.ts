/** The parts of library(filesex) that the built-in predicates cannot do. */
import {
  det,
  domainError,
  Float,
  isVar,
  mustBeAtom,
  mustBeFileName,
  mustBeNonNegative,
  mustBeSeconds,
  mustExist,
  Options,
  permissionError,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

const TIMES = new Map<string, 'modified' | 'accessed' | 'changed'>([
  ['modified', 'modified'],
  ['access', 'accessed'],
  ['changed', 'changed'],
]);

function setTimeFile(m: Machine, file: Term, oldTimes: Term, newTimes: Term): boolean {
  const status = mustExist(m, file);
  for (const [name, value] of isVar(oldTimes) ? [] : new Options(oldTimes).entries) {
    const field = TIMES.get(name);
    if (field !== undefined && !m.unify(value, new Float(Math.floor(status[field])))) return false;
  }
  const options = new Options(newTimes);
  if (options.get('changed') !== undefined) throw permissionError('set', 'ctime', file);
  const time = (value: Term): number =>
    value === 'now' ? Date.now() / 1000 : mustBeSeconds(value);
  const [accessed, modified] = [options.read('access', time), options.read('modified', time)];
  if (accessed !== undefined || modified !== undefined)
    m.runtime.host.setTimes(
      mustBeFileName(file),
      accessed ?? status.accessed,
      modified ?? status.modified,
    );
  return true;
}

export const predicates: Builtin[] = [
  det('set_time_file', 3, setTimeFile),
  det('link_file', 3, (m, target, name, kind) => {
    const type = mustBeAtom(kind);
    if (type !== 'hard' && type !== 'symbolic') throw domainError('link_type', kind);
    m.runtime.host.link(mustBeFileName(target), mustBeFileName(name), type);
    return true;
  }),
  det('file_permissions', 2, (m, file, bits) => m.unify(bits, mustExist(m, file).permissions)),
  det('set_file_permissions', 2, (m, file, bits) => {
    m.runtime.host.setPermissions(mustBeFileName(file), mustBeNonNegative(bits));
    return true;
  }),
];
