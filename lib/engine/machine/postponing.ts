/** Work that a built-in leaves for just before the next goal, where woken goals run. */
import { Activation } from '../core/view-table.ts';
import { frame, type Continuation } from './frames.ts';
import type { Machine } from './machine.ts';
import { runTask, type Task } from './task.ts';

/** It is done even if the machine backtracks first. */
export function doSoon(m: Machine, work: (k: Continuation) => Continuation): void {
  m.postponed = [...m.postponed, work];
  m.interrupt();
}

/** Lets a deterministic built-in wait after all: it succeeds for now, and the task finishes its work. */
export function postpone(m: Machine, task: Task<boolean>): true {
  const { site } = m;
  const { owner } = m.views;
  // The views of the built-in must now outlast its call.
  if (owner === m.views.briefOwner) m.views.briefOwner = new Activation(1, -1);
  const work = (k: Continuation): Continuation =>
    frame(k, () => {
      m.site = site;
      m.views.owner = owner;
      return runTask(m, task, k, (succeeded) => (succeeded ? k : null));
    });
  doSoon(m, work);
  m.onBacktrack({
    undo: () => void (m.postponed = m.postponed.filter((each) => each !== work)),
    isNeedless: () => !m.postponed.includes(work),
  });
  return true;
}
