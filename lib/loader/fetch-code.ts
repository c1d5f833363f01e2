/** In a browser, a library's code must arrive before it starts to load, since it loads in one piece. */
import type { Machine } from '../engine/machine/machine.ts';
import type { Task } from '../engine/machine/task.ts';
import { wait } from '../engine/scheduler/waiting.ts';
import { HOME } from '../platform/host.ts';
import { permissionError } from '../terms/errors.ts';
import { compound } from '../terms/types.ts';

export function* fetchCode(m: Machine, file: string): Task<void> {
  const path = file.slice(HOME.length + 1);
  const fetch = m.runtime.platform.missingCode?.(path);
  if (fetch === undefined) return;
  if (m.canPark) {
    yield* wait(fetch());
    return;
  }
  const name = path.replace(/^library\/|\.pl$/g, '');
  throw permissionError(
    'load',
    'source_sink',
    compound('library', name),
    `await prolog.preload('${name}') first, or use the asynchronous API`,
  );
}
