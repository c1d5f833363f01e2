/** Keeps a second process out of a folder. A lock whose process has died does not count. */
import { compound, Float, list, permissionError, type Machine } from '../../../lib/foreign.ts';

const LOCK_NAME = /^lock\.(\d+)\.(\d+)\.\w+$/;

function isRunning(m: Machine, id: number, started: number): boolean {
  const { processes } = m.runtime.platform;
  // In a container a restarted process often has the number of its predecessor.
  if (id === (processes?.ownId ?? 0)) return started === Math.round(performance.timeOrigin);
  try {
    processes?.kill(id, 0);
    return true;
  } catch (error) {
    return (error as { code?: string }).code !== 'ESRCH';
  }
}

/** Each claimant writes its own file before it looks for others, so two can never both win. */
export function lockFolder(m: Machine, folder: string): string {
  const { host, platform } = m.runtime;
  const token = Math.random().toString(36).slice(2);
  const own = `lock.${platform.processes?.ownId ?? 0}.${Math.round(performance.timeOrigin)}.${token}`;
  host.open(`${folder}/${own}`, 'write').close?.();
  for (const name of host.list(folder)) {
    const [, id, started] = LOCK_NAME.exec(name) ?? [];
    if (id === undefined || name === own) continue;
    if (!isRunning(m, Number(id), Number(started))) {
      host.remove(`${folder}/${name}`);
      continue;
    }
    host.remove(`${folder}/${own}`);
    const facts = list([
      compound('time', new Float(Number(started) / 1000)),
      compound('pid', Number(id)),
    ]);
    throw permissionError('lock', 'rdf_db', folder, compound('rdf_locked', facts));
  }
  return `${folder}/${own}`;
}
