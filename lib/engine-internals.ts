/**
 * For the few foreign libraries that reach into the engine for speed. Whatever imports this file must
 * change with the engine; all others need only `foreign.ts`.
 */
import { Heap } from './engine/machine/heap.ts';
import type { Machine as EngineMachine } from './engine/machine/machine.ts';
import type { Machine } from './foreign.ts';

export {
  isListCell,
  isSmallCell,
  isVariableCell,
  NIL_CELL,
  onCells,
  smallCell,
  smallValue,
} from './engine/machine/heap.ts';
export type { Cell, Heap } from './engine/machine/heap.ts';
export { AttVar } from './terms/types.ts';

export function heapOf(m: Machine): Heap {
  return new Heap(m as EngineMachine);
}
