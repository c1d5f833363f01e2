/**
 * Terms as single words that are equal for variants. A compound is stored once in a pool, laid out as on
 * the heap, so the tails of a grammar's input share their cells. A variable is its number times 4.
 */
import { hashOfHandle } from '../host.ts';
import { addTo } from '../database/chains.ts';
import { isAttributed } from '../machine/trail.ts';
import { noteLongWork } from '../memory/alarm.ts';
import { allocate, allocateZeros, free } from '../memory/allocator.ts';
import { HEAP_END, HEAP_TOP, HEAP_WANTED, SCANNED } from '../memory/registers.ts';
import { clearTable, mixed, valueFor } from '../memory/table.ts';
import { append, entry, FOUND, PENDING, push, ROW, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import {
  argumentsOf,
  deref,
  isHandle,
  isImmediate,
  isList,
  isStructure,
  isVariable,
  STRUCTURE,
} from '../terms/cells.ts';
import { NO_ROOM } from '../terms/copy.ts';
import { arityOf } from '../terms/functors.ts';
import { areSameConstants } from '../terms/unify.ts';
import {
  POOL_BYTES,
  POOL_CHUNK,
  POOL_COUNT,
  POOL_END,
  POOL_HOLDERS,
  POOL_SIZE,
  POOL_SLOT_COUNT,
  POOL_SLOTS,
  POOL_TOP,
} from './layout.ts';

const CHUNK_OLDER: i32 = 0;
const CHUNK_SIZE: i32 = 4;
const CHUNK_HEADER: i32 = 8;
const LARGEST_CHUNK: i32 = 1 << 16;
/** The bytes of variables that are searched in turn. Later ones are hashed. */
const FEW_VARIABLES: i32 = 32;
/** After this many bytes of compounds, each is remembered, since they may be shared or cyclic. */
const UNWATCHED_BYTES: i32 = 1 << 20;
/** Is remembered for a compound whose arguments are being visited. */
const OPEN: i32 = 3;

let visited: i32 = 0;
let remembers: bool = false;

export function makePool(): i32 {
  const pool = allocate(POOL_SIZE, SCANNED);
  setWord(pool + POOL_HOLDERS, 1);
  return pool;
}

export function releasePool(pool: i32): void {
  addTo(pool + POOL_HOLDERS, -1);
  if (word(pool + POOL_HOLDERS) > 0) return;
  for (let chunk = word(pool + POOL_CHUNK); chunk !== 0;) {
    const older = word(chunk + CHUNK_OLDER);
    free(chunk, word(chunk + CHUNK_SIZE));
    chunk = older;
  }
  free(pool, POOL_SIZE);
}

/** For its maker, once nothing more will be added. Rows may still hold it. */
export function closePool(pool: i32): void {
  free(word(pool + POOL_SLOTS), word(pool + POOL_SLOT_COUNT) << 2);
  releasePool(pool);
}

// @inline
export function hashOfCells(cells: i32, size: i32): i32 {
  let hash: i32 = 0;
  for (let at = cells; at < cells + size; at += 4)
    hash = mixed(hash, isHandle(word(at)) ? hashOfHandle(word(at)) : word(at));
  return hash;
}

// @inline
export function areSameCells(a: i32, b: i32, size: i32): bool {
  let at: i32 = 0;
  while (
    at < size &&
    (word(a + at) === word(b + at) || areSameConstants(word(a + at), word(b + at)))
  )
    at += 4;
  return at === size;
}

// @inline
export function copyCells(to: i32, from: i32, size: i32): void {
  for (let at: i32 = 0; at < size; at += 4) setWord(to + at, word(from + at));
}

// @inline
function sizeOfCompound(compound: i32): i32 {
  return isList(compound) ? 8 : 4 + (arityOf(word(compound - STRUCTURE)) << 2);
}

/** The slot of the compound that has this tag and these cells, or the empty one for it. */
function slotFor(pool: i32, tag: i32, cells: i32, size: i32): i32 {
  const slots = word(pool + POOL_SLOTS);
  const mask = word(pool + POOL_SLOT_COUNT) - 1;
  let index = hashOfCells(cells, size) & mask;
  for (; word(slots + (index << 2)) !== 0; index = (index + 1) & mask) {
    const known = word(slots + (index << 2));
    if ((known & 3) === tag && areSameCells(known - tag, cells, size)) break;
  }
  return slots + (index << 2);
}

function addSlots(pool: i32): void {
  const old = word(pool + POOL_SLOTS);
  const size = word(pool + POOL_SLOT_COUNT) << 2;
  const wanted = size === 0 ? 64 : size * 2;
  setWord(pool + POOL_SLOTS, allocateZeros(wanted));
  setWord(pool + POOL_SLOT_COUNT, wanted >> 2);
  for (let at = old; at < old + size; at += 4) {
    const known = word(at);
    if (known !== 0) setWord(slotFor(pool, known & 3, known & ~3, sizeOfCompound(known)), known);
  }
  free(old, size);
}

function addChunk(pool: i32, needed: i32): void {
  const sofar = word(pool + POOL_BYTES);
  const size = (CHUNK_HEADER + needed + (sofar < LARGEST_CHUNK ? sofar : LARGEST_CHUNK) + 63) & ~63;
  const chunk = allocate(size, SCANNED);
  setWord(chunk + CHUNK_OLDER, word(pool + POOL_CHUNK));
  setWord(chunk + CHUNK_SIZE, size);
  setWord(pool + POOL_CHUNK, chunk);
  setWord(pool + POOL_TOP, chunk + CHUNK_HEADER);
  setWord(pool + POOL_END, chunk + size);
  addTo(pool + POOL_BYTES, size);
}

function share(pool: i32, tag: i32, cells: i32, size: i32): i32 {
  if (word(pool + POOL_COUNT) * 2 >= word(pool + POOL_SLOT_COUNT)) addSlots(pool);
  const slot = slotFor(pool, tag, cells, size);
  if (word(slot) !== 0) return word(slot);
  if (size > word(pool + POOL_END) - word(pool + POOL_TOP)) addChunk(pool, size);
  const top = word(pool + POOL_TOP);
  copyCells(top, cells, size);
  setWord(pool + POOL_TOP, top + size);
  addTo(pool + POOL_COUNT, 1);
  setWord(slot, top + tag);
  return top + tag;
}

/** Starts a row in `ROW`. Its variables go to `FOUND`. */
// @inline
export function beginRow(): void {
  truncate(ROW, 0);
  truncate(FOUND, 0);
  visited = 0;
  remembers = false;
}

function memoryOf(cell: i32): i32 {
  if (!remembers) {
    clearTable();
    noteLongWork();
    remembers = true;
  }
  return valueFor(cell, 0);
}

function numberOf(variable: i32): i32 {
  const next = sizeOf(FOUND);
  for (let at: i32 = 0; at < next && at < FEW_VARIABLES; at += 4)
    if (word(entry(FOUND, at)) === variable) return at;
  if (next >= FEW_VARIABLES) {
    const known = memoryOf(variable);
    if (word(known) !== 0) return word(known);
    setWord(known, next);
  }
  push(FOUND, variable);
  return next;
}

/** Each compound's cells are gathered at the end of the row, and then replaced by its word. */
function addParts(pool: i32, term: i32): bool {
  let cell = term;
  let compound: i32 = 0;
  let next: i32 = 0;
  let end: i32 = 0;
  truncate(PENDING, 0);
  while (true) {
    if (isImmediate(cell)) setWord(append(ROW, 4), cell);
    else if (isVariable(cell)) {
      if (isAttributed(cell)) return false;
      push(ROW, numberOf(cell));
    } else if (visited > UNWATCHED_BYTES && word(memoryOf(cell)) !== 0) {
      if (word(memoryOf(cell)) === OPEN) return false;
      push(ROW, word(memoryOf(cell)));
    } else {
      const at = append(PENDING, 12);
      setWord(at, compound);
      setWord(at + 4, next);
      setWord(at + 8, end);
      compound = cell;
      next = argumentsOf(cell);
      end = (cell & ~3) + sizeOfCompound(cell);
      if (visited > UNWATCHED_BYTES) setWord(memoryOf(cell), OPEN);
      else visited += end - next;
      if (isStructure(cell)) setWord(append(ROW, 4), word(cell - STRUCTURE));
    }
    while (next === end) {
      if (compound === 0) return true;
      const size = end - (compound & ~3);
      const start = entry(ROW, sizeOf(ROW) - size);
      const shared = share(pool, compound & 3, start, size);
      setWord(start, shared);
      truncate(ROW, sizeOf(ROW) - size + 4);
      if (visited > UNWATCHED_BYTES) setWord(memoryOf(compound), shared);
      truncate(PENDING, sizeOf(PENDING) - 12);
      const at = entry(PENDING, sizeOf(PENDING));
      compound = word(at);
      next = word(at + 4);
      end = word(at + 8);
    }
    cell = deref(word(next));
    next += 4;
  }
}

/** Adds the word for a dereferenced term to the row. False if it is cyclic, or has attributes. */
// @inline
export function addToRow(pool: i32, term: i32): bool {
  if (!isImmediate(term)) return addParts(pool, term);
  setWord(append(ROW, 4), term);
  return true;
}

/** Gives the address of a copy of the cells on the heap, with new variables; or else `NO_ROOM`. */
export function instantiateCells(cells: i32, size: i32): i32 {
  const start = word(HEAP_TOP);
  let top = start + size;
  setWord(HEAP_WANTED, size);
  if (top > word(HEAP_END)) return NO_ROOM;
  copyCells(start, cells, size);
  truncate(FOUND, 0);
  for (let at = start; at < top; at += 4) {
    const cell = word(at);
    if (isVariable(cell)) {
      while (sizeOf(FOUND) <= cell) push(FOUND, 0);
      if (word(entry(FOUND, cell)) === 0) setWord(entry(FOUND, cell), at);
      setWord(at, word(entry(FOUND, cell)));
    } else if (!isImmediate(cell)) {
      const bytes = sizeOfCompound(cell);
      if (bytes > word(HEAP_END) - top) {
        setWord(HEAP_WANTED, top - start + bytes);
        return NO_ROOM;
      }
      copyCells(top, cell & ~3, bytes);
      setWord(at, top + (cell & 3));
      top += bytes;
    }
  }
  setWord(HEAP_TOP, top);
  return start;
}
