import type { Term, Var } from '../../../terms/types.ts';
import type { Continuation, Step } from '../../machine/frames.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Mode, Result } from './mode.ts';

function run(m: Machine, mode: Mode, args: Term[]): Result {
  const at = mode.inputPositions;
  const room = m.stackRoom;
  switch (at.length) {
    case 0:
      return mode.run(m, room);
    case 1:
      return mode.run(m, room, args[at[0]!]!);
    case 2:
      return mode.run(m, room, args[at[0]!]!, args[at[1]!]!);
    case 3:
      return mode.run(m, room, args[at[0]!]!, args[at[1]!]!, args[at[2]!]!);
    default:
      return mode.run(m, room, ...pick(args, at));
  }
}

function pick(args: Term[], positions: number[]): Term[] {
  return positions.map((position) => args[position]!);
}

/** Calls direct code from the interpreter, and binds the outputs. */
export function callDirectly(m: Machine, mode: Mode, args: Term[], k: Continuation): Step {
  const outputs = mode.outputPositions;
  const result = run(m, mode, args);
  if (result === null) return null;
  if (result === undefined) return m.runtime.afterSuspension(m, k, ...pick(args, outputs));
  for (let i = 0; i < outputs.length; i++)
    m.bind(args[outputs[i]!] as Var, mode.unpacked(result as Term, i));
  return k;
}
