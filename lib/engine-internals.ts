/**
 * For the few foreign libraries that reach into the engine for speed. Whatever imports this file must
 * change with the engine; all others need only `foreign.ts`.
 */
import type { Machine as EngineMachine } from './engine/machine/machine.ts';
import type { Machine } from './foreign.ts';

export { putAttribute } from './builtins/control/attributes.ts';
export { bodyForCalled } from './engine/compiler/lifting.ts';
export { anonymousPredicate } from './engine/database/anonymous.ts';
export type { Link } from './engine/database/link.ts';
export type { Module as EngineModule } from './engine/database/modules.ts';
export { newArguments } from './engine/database/template.ts';
export { isControl } from './engine/interpreter/body.ts';
export { callGoal, callLink } from './engine/interpreter/interpreter.ts';
export { control, type Bypass } from './engine/machine/builtin.ts';
export { Rebuilder } from './terms/copy.ts';
export { AttVar, clock } from './terms/types.ts';
export type { EngineMachine };

export function engineOf(m: Machine): EngineMachine {
  return m as EngineMachine;
}
