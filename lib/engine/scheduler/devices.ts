/** Reading a device that may block, such as standard input, without holding up the others. */
import type { Device } from '../../platform/platform.ts';
import type { Machine } from '../machine/machine.ts';
import type { Runtime } from '../machine/runtime.ts';
import { runTaskNow, type Task } from '../machine/task.ts';
import { waitFor } from './waiting.ts';

/** Waits until a read would not block. Unless others need turns meanwhile, the read itself can wait. */
export function* waitForDevice(m: Machine, device: Device): Task<void> {
  if (device.isReady !== undefined && m.runtime.scheduler.hasBackground)
    yield* waitFor(m, { isDone: (milliseconds) => device.isReady!(milliseconds) });
}

/** As `waitForDevice`, in the middle of a built-in. Threads run meanwhile, and the event loop not. */
export function blockOnDevice({ running, scheduler }: Runtime, device: Device): void {
  if (running !== undefined && scheduler.threads.size > 0)
    runTaskNow(running, waitForDevice(running, device));
}
