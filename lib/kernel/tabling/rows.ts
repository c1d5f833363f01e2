/** Rows of words from a pool, in the order that they were added, and found by their first words. */
import { addTo } from '../database/chains.ts';
import { retire, RETIRED_ROWS } from '../database/clauses.ts';
import { largerSize } from '../machine/stacks.ts';
import { allocate, allocateZeros, free } from '../memory/allocator.ts';
import { SCANNED } from '../memory/registers.ts';
import { entry, ROW } from '../memory/vector.ts';
import { copyBytes, quotient, setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import {
  IS_DEAD,
  NO_ROW,
  POOL_BYTES,
  POOL_HOLDERS,
  ROWS_CAPACITY,
  ROWS_COUNT,
  ROWS_KEY,
  ROWS_MODED,
  ROWS_NEXT_GROWN,
  ROWS_POOL,
  ROWS_SIZE,
  ROWS_SLOT_COUNT,
  ROWS_SLOTS,
  ROWS_START,
  ROWS_WIDTH,
  UNAWAITED,
} from './layout.ts';
import { areSameCells, copyCells, hashOfCells, releasePool } from './pools.ts';

/** Up to this many are searched in turn. */
const FEW_ROWS: i32 = 8;

/** The slot at which the latest search of many rows ended. A slot is 0, or a row's number plus 1 under a check. */
let foundSlot: i32 = 0;
/** The bits of the hash that did not choose the slot. They spare most looks at other rows. */
let check: i32 = 0;

export function makeRows(pool: i32, width: i32, keyWidth: i32): i32 {
  const rows = allocate(ROWS_SIZE, SCANNED);
  addTo(pool + POOL_HOLDERS, 1);
  setWord(rows + ROWS_POOL, pool);
  setWord(rows + ROWS_WIDTH, width << 2);
  setWord(rows + ROWS_KEY, keyWidth << 2);
  setWord(rows + ROWS_NEXT_GROWN, UNAWAITED);
  return rows;
}

// @inline
function sizeOfRow(rows: i32): i32 {
  return 4 + word(rows + ROWS_WIDTH);
}

// @inline
export function rowAt(rows: i32, index: i32): i32 {
  return word(rows + ROWS_START) + index * sizeOfRow(rows);
}

function findCells(rows: i32, cells: i32): i32 {
  const key = word(rows + ROWS_KEY);
  const slots = word(rows + ROWS_SLOTS);
  if (slots === 0) {
    let index = word(rows + ROWS_COUNT) - 1;
    while (index !== NO_ROW && !areSameCells(rowAt(rows, index) + 4, cells, key)) index--;
    return index;
  }
  const mask = word(rows + ROWS_SLOT_COUNT) - 1;
  const hash = hashOfCells(cells, key);
  let place = hash & mask;
  check = hash & ~mask;
  for (; word(slots + (place << 2)) !== 0; place = (place + 1) & mask) {
    const slot = word(slots + (place << 2));
    if ((slot & ~mask) === check && areSameCells(rowAt(rows, (slot & mask) - 1) + 4, cells, key))
      break;
  }
  foundSlot = slots + (place << 2);
  return (word(foundSlot) & mask) - 1;
}

/** The number of the newest row with the key that is in `ROW`, or else `NO_ROW`. */
// @inline
export function findRow(rows: i32): i32 {
  return findCells(rows, entry(ROW, 0));
}

function freeSlots(rows: i32): void {
  free(word(rows + ROWS_SLOTS), word(rows + ROWS_SLOT_COUNT) << 2);
  setWord(rows + ROWS_SLOTS, 0);
  setWord(rows + ROWS_SLOT_COUNT, 0);
}

function addSlots(rows: i32): void {
  const count = word(rows + ROWS_SLOTS) === 0 ? 8 * FEW_ROWS : 2 * word(rows + ROWS_SLOT_COUNT);
  const slots = allocateZeros(count << 2);
  freeSlots(rows);
  setWord(rows + ROWS_SLOTS, slots);
  setWord(rows + ROWS_SLOT_COUNT, count);
  for (let index: i32 = 0; index < word(rows + ROWS_COUNT); index++) {
    findCells(rows, rowAt(rows, index) + 4);
    setWord(foundSlot, check | (index + 1));
  }
}

function enlarge(rows: i32): void {
  const old = word(rows + ROWS_START);
  const capacity = word(rows + ROWS_CAPACITY);
  const wanted =
    capacity === 0 ? 1 : quotient(largerSize(capacity * sizeOfRow(rows)), sizeOfRow(rows));
  setWord(rows + ROWS_START, allocate(wanted * sizeOfRow(rows), SCANNED));
  setWord(rows + ROWS_CAPACITY, wanted);
  if (old === 0) return;
  copyBytes(word(rows + ROWS_START), old, capacity * sizeOfRow(rows));
  free(old, capacity * sizeOfRow(rows));
}

/** Adds the row that `findRow` has just looked for, and gives its number. */
export function addRow(rows: i32, note: i32): i32 {
  const index = word(rows + ROWS_COUNT);
  if (index === word(rows + ROWS_CAPACITY)) enlarge(rows);
  const row = rowAt(rows, index);
  setWord(row, note);
  copyCells(row + 4, entry(ROW, 0), word(rows + ROWS_WIDTH));
  setWord(rows + ROWS_COUNT, index + 1);
  if (word(rows + ROWS_SLOTS) !== 0) setWord(foundSlot, check | (index + 1));
  if (index >= FEW_ROWS && index * 2 >= word(rows + ROWS_SLOT_COUNT)) addSlots(rows);
  return index;
}

/** Removes the dead ones. No row can be added or looked for after this. */
export function sealRows(rows: i32): void {
  let kept: i32 = 0;
  freeSlots(rows);
  for (let index: i32 = 0; index < word(rows + ROWS_COUNT); index++) {
    if (word(rowAt(rows, index)) === IS_DEAD) continue;
    if (kept < index) copyCells(rowAt(rows, kept), rowAt(rows, index), sizeOfRow(rows));
    kept++;
  }
  setWord(rows + ROWS_COUNT, kept);
}

/** They are freed once no choice point is going through them. */
export function retireRows(rows: i32): void {
  const pool = word(rows + ROWS_POOL);
  const own = ROWS_SIZE + word(rows + ROWS_CAPACITY) * sizeOfRow(rows);
  freeSlots(rows);
  retire(rows, RETIRED_ROWS, own + quotient(word(pool + POOL_BYTES), word(pool + POOL_HOLDERS)));
}

export function freeRows(rows: i32): void {
  releasePool(word(rows + ROWS_POOL));
  if (word(rows + ROWS_MODED) !== 0) free(word(rows + ROWS_MODED), word(rows + ROWS_WIDTH));
  free(word(rows + ROWS_START), word(rows + ROWS_CAPACITY) * sizeOfRow(rows));
  free(rows, ROWS_SIZE);
}
