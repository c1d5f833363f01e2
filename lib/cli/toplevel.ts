/** What the command does when it has no `-t` goal and no main goal. */
import type { Runtime } from '../engine/runtime.ts';
import { NIL, compound } from '../terms/types.ts';
import { report } from './session.ts';

/** The command halts when this returns. */
export async function runToplevel(runtime: Runtime): Promise<void> {
  const text = 'There is no interactive toplevel: give a goal with -g, and end with -t halt';
  await report(runtime, 'informational', compound('format', text, NIL));
}
