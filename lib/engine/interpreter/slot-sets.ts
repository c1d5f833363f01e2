/**
 * The interpreter keeps a set of fresh slots, whose variables no goal has seen and no term holds.
 * An argument that is such a variable is an output, which direct code can return.
 */
import type { Term } from '../../terms/types.ts';
import { slotsIn } from '../compiler/analysis.ts';
import { SLOT, type Pattern } from './pattern.ts';
import { Slot } from '../database/template.ts';

/** A set of slots or of positions is a small integer, which leaves out those that do not fit. */
export function slotBit(slot: number): number {
  return slot < 28 ? 1 << slot : 0;
}

/** In a set of fresh slots or of outputs: a cut follows, so only the first solution counts. */
export const ONCE = 1 << 28;
/** In a set of fresh slots: a frame is waiting for the values of some. */
export const OBSERVED = 1 << 29;

/** The set of slots in the templates, and of those that occur just once, as one of them. */
export function slotSets(templates: readonly Term[]): { uses: number; lone: number } {
  let uses = 0;
  let repeated = 0;
  for (const slot of slotsIn(templates)) {
    repeated |= uses & slotBit(slot);
    uses |= slotBit(slot);
  }
  let lone = 0;
  for (const term of templates) if (term instanceof Slot) lone |= slotBit(term.index);
  return { uses, lone: lone & ~repeated };
}

/** The set of slots that stand at these positions. */
export function slotsAt(first: Pattern | null, positions: number): number {
  let slots = 0;
  for (let left = positions, pattern = first!; left !== 0; left >>= 1, pattern = pattern.next!)
    if ((left & 1) !== 0 && pattern.kind === SLOT) slots |= slotBit(pattern.number);
  return slots;
}

/** The positions at which the slots of this set stand. */
export function positionsOf(first: Pattern | null, slots: number): number {
  let positions = 0;
  for (let i = 0, pattern = first; pattern !== null; i++, pattern = pattern.next)
    if (pattern.kind === SLOT && (slotBit(pattern.number) & slots) !== 0) positions |= slotBit(i);
  return positions;
}
