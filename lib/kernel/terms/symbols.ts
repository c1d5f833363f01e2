/**
 * Finds the atoms, handles and functors that are still in use. Any word that looks like one counts, so
 * this needs to know only where cells may be. The host then frees the others.
 */
import { FUNCTOR_NAME } from './layout.ts';
import { CHOICE_TOP } from '../machine/layout.ts';
import { allocateZeros, BLOCK_HEADER, BLOCK_KIND, BLOCK_SIZE, free } from '../memory/allocator.ts';
import { addBit, bytesForBits, hasBit } from '../memory/bits.ts';
import {
  BAG_BASE,
  BAG_SIZE,
  CHOICE,
  CONTROL_END,
  FRAME,
  FUNCTOR_COUNT,
  HEAP_BASE,
  HEAP_TOP,
  MACHINE,
  MEMORY_TOP,
  REGISTERS_END,
  SCANNED,
  TRAIL_BASE,
  TRAIL_TOP,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { FUNCTOR_TAG, isHandle, isSymbol } from './cells.ts';
import { functorEntry, rehashFunctors } from './functors.ts';
import { LAST_KNOWN_FUNCTOR } from './names.ts';
import { forgetSpellings } from './spellings.ts';

/** A bit for each atom, then for each handle, then for each functor. */
let marks: i32 = 0;
let atoms: i32 = 0;
let handles: i32 = 0;
let size: i32 = 0;

function scan(from: i32, to: i32): void {
  for (let at = from; at < to; at += 4) {
    const cell = word(at);
    if ((cell & 7) !== 7) continue;
    if (isSymbol(cell)) {
      if (cell >>> 5 < atoms) addBit(marks, cell >>> 5);
    } else if (isHandle(cell)) {
      if (cell >> 7 < handles) addBit(marks, atoms + (cell >> 7));
    } else if ((cell & 15) === FUNCTOR_TAG && cell >>> 8 < word(FUNCTOR_COUNT))
      addBit(marks, atoms + handles + (cell >>> 8));
  }
}

export function beginSymbols(atomCount: i32, handleCount: i32): void {
  atoms = atomCount;
  handles = handleCount;
  size = bytesForBits(atoms + handles + word(FUNCTOR_COUNT));
  marks = allocateZeros(size);
  for (let block = REGISTERS_END; block < word(MEMORY_TOP); block += word(block + BLOCK_SIZE))
    if (word(block + BLOCK_KIND) === SCANNED)
      scan(block + BLOCK_HEADER, block + word(block + BLOCK_SIZE));
}

/** `machine` is where its registers are. */
export function markSymbols(machine: i32): void {
  const at = machine - MACHINE;
  const kept = word(word(at + CHOICE) + CHOICE_TOP);
  scan(word(at + HEAP_BASE), word(at + HEAP_TOP));
  scan(word(at + TRAIL_BASE), word(at + TRAIL_TOP));
  scan(word(at + BAG_BASE), word(at + BAG_BASE) + word(at + BAG_SIZE));
  scan(word(at + FRAME) < kept ? word(at + FRAME) : kept, word(at + CONTROL_END));
}

/** Frees the functors, and gives the address of the marks. */
export function sweepFunctors(): i32 {
  for (let index: i32 = 1; index < word(FUNCTOR_COUNT); index++) {
    const name = functorEntry(index << 8) + FUNCTOR_NAME;
    if (index > LAST_KNOWN_FUNCTOR >> 8 && !hasBit(marks, atoms + handles + index))
      setWord(name, 0);
    else addBit(marks, word(name) >>> 5);
  }
  rehashFunctors();
  return marks;
}

export function endSymbols(): void {
  free(marks, size);
  forgetSpellings();
}
