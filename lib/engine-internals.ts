/**
 * For the few foreign libraries that reach into the engine for speed. Whatever imports this file must
 * change with the engine; all others need only `foreign.ts`.
 */
import type { Machine as EngineMachine } from './engine/machine/machine.ts';
import type { Machine } from './foreign.ts';

export { setAttributes as putAttribute } from './builtins/control/attributes.ts';
export { AttVar, clock } from './terms/types.ts';
export type { EngineMachine };

export function engineOf(m: Machine): EngineMachine {
  return m as EngineMachine;
}
