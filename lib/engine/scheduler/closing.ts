/** Stopping machines against their will, and ending all that an instance has going. */
import { Thrown } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import type { Machine, Poller } from '../machine/machine.ts';
import type { Runtime } from '../machine/runtime.ts';
import { transientState } from '../machine/state.ts';

export const ABORTED = '$aborted';
export const CLEAN_UP_MS = 50;

/**
 * Ends a machine once `cause` gives a ball, which it does from `deadline` at the latest. Clean-up
 * handlers then get a little more time, again and again.
 */
export function watchdog(
  { runtime: { platform } }: Machine,
  cause: () => Term | undefined,
  deadline: () => number = () => Infinity,
): Poller {
  let graceEnd: number | undefined;
  const check = (): void => {
    const ball = cause();
    if (ball === undefined || platform.now() < (graceEnd ?? 0)) return;
    graceEnd = platform.now() + CLEAN_UP_MS;
    throw new Thrown(ball, false);
  };
  const dueIn = (): number => (graceEnd ?? deadline()) - platform.now();
  return Object.assign(check, { dueIn, isLimit: true } as const);
}

const resourcesOf = transientState(() => new Set<() => void>());

/**
 * Has `close` called when the instance is closed, unless the result is called first. A resource
 * such as a server may start or wake threads, so while it is held they are in no deadlock.
 */
export function holdResource(
  m: { readonly runtime: Runtime },
  close: () => void,
  { wakesThreads = true } = {},
): () => void {
  const stopExpecting = wakesThreads ? m.runtime.scheduler.expectEvents() : undefined;
  const release = (): void => {
    resourcesOf(m).delete(end);
    stopExpecting?.();
  };
  const end = (): void => {
    release();
    close();
  };
  resourcesOf(m).add(end);
  return release;
}

/** Aborts the threads and open queries, and runs the threads' clean-up handlers and exit hooks. */
export function stopMachines({ scheduler }: Runtime): void {
  scheduler.isClosed = true;
  for (const { machine } of [...scheduler.threads, ...scheduler.queries]) {
    machine.pollers.add(watchdog(machine, () => ABORTED));
    machine.nudge();
  }
  scheduler.drain();
}

/** Ends threads, resources, child processes and streams. Returns what went wrong. */
export function closeRuntime(runtime: Runtime): unknown[] {
  stopMachines(runtime);
  const { host, streams } = runtime;
  const failures: unknown[] = [];
  // A process goes before its pipe, as closing that may wait for it.
  for (const end of [...resourcesOf({ runtime }), () => host.processes.endChildren()]) {
    try {
      end();
    } catch (failure) {
      failures.push(failure);
    }
  }
  return [...failures, ...streams.closeAll()];
}
