/** Making terms at the top of the heap. Small ones fit in its margin; for others, ask `hasRoom`. */
import { HEAP_END, HEAP_TOP, HEAP_WANTED } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { LIST, STRUCTURE } from './cells.ts';
import { arityOf } from './functors.ts';
import { CONS } from './names.ts';

/** If not, the built-in must end with `NEEDS_ROOM`. */
// @inline
export function hasRoom(bytes: i32): bool {
  setWord(HEAP_WANTED, bytes);
  return bytes <= word(HEAP_END) - word(HEAP_TOP);
}

// @inline
export function take(bytes: i32): i32 {
  const top = word(HEAP_TOP);
  setWord(HEAP_TOP, top + bytes);
  return top;
}

export function newVariable(): i32 {
  const variable = take(4);
  setWord(variable, variable);
  return variable;
}

/** The caller fills in its arguments. */
export function newCompound(principal: i32): i32 {
  if (principal === CONS) return take(8) + LIST;
  const at = take(4 + (arityOf(principal) << 2));
  setWord(at, principal);
  return at + STRUCTURE;
}

export function cons(head: i32, tail: i32): i32 {
  const at = take(8);
  setWord(at, head);
  setWord(at + 4, tail);
  return at + LIST;
}

/** The caller fills in any arguments after the third. */
export function structure(principal: i32, a: i32, b: i32, c: i32): i32 {
  const at = newCompound(principal) - STRUCTURE;
  setWord(at + 4, a);
  setWord(at + 8, b);
  setWord(at + 12, c);
  return at + STRUCTURE;
}

/** Of `count` cells, which lie `stride` bytes apart from the address `items`. */
export function listOf(items: i32, count: i32, stride: i32, tail: i32): i32 {
  if (count === 0) return tail;
  const start = take(count << 3);
  for (let i: i32 = 0; i < count; i++) {
    setWord(start + (i << 3), word(items + i * stride));
    setWord(start + (i << 3) + 4, start + (i << 3) + 8 + LIST);
  }
  setWord(start + (count << 3) - 4, tail);
  return start + LIST;
}
