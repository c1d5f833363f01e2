/** The command's part in the toplevel: the terminal, the banner and the farewell. */
import type { Runtime } from '../engine/machine/runtime.ts';
import { compound, NIL } from '../terms/types.ts';
import { terminalSlot } from '../interactive/toplevel/console.ts';
import { report, runOnce } from './session.ts';
import { EditingTerminal } from './terminal/index.ts';

/** The editor starts when a toplevel or the debugger first needs it. */
export function offerTerminal(runtime: Runtime): void {
  const [input, output] = runtime.streams.standard;
  if (output.device?.isTerminal !== true) return;
  if (!process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb')
    runtime.flags.set('color_term', 'true');
  if (input.device?.isTerminal !== true) return;
  let terminal: EditingTerminal | undefined;
  terminalSlot({ runtime }).open = () => (terminal ??= new EditingTerminal(runtime));
}

/** The command halts when this returns. */
export async function runToplevel(runtime: Runtime, hasData: boolean): Promise<void> {
  await runOnce(runtime, compound(':', 'system', 'version'));
  if (hasData) await runOnce(runtime, '$describe_data');
  await runOnce(runtime, compound(':', 'system', 'prolog'));
  if (runtime.streams.userInput.device?.isTerminal === true)
    await report(runtime, 'informational', compound('format', 'halt', NIL));
}
