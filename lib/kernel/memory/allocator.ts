/** Blocks of the linear memory. Small ones are cut from pages, by size; large ones merge when freed. */
import { growMemory } from '../host.ts';
import { clearBytes, copyBytes, setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import {
  FREE_LISTS,
  HIGHEST,
  MEMORY_IN_USE,
  MEMORY_TOP,
  OPAQUE,
  REGISTERS_END,
  SCANNED,
} from './registers.ts';

const LARGEST_SMALL_BLOCK: i32 = 4096;
const PAGE: i32 = 1 << 15;

// A large block starts with its size, its kind, and its neighbours on the free list.
export const BLOCK_SIZE: i32 = 0;
export const BLOCK_KIND: i32 = 4;
const BLOCK_BEFORE: i32 = 8;
export const BLOCK_HEADER: i32 = 16;
const NEXT_FREE: i32 = 16;
const PREVIOUS_FREE: i32 = 20;

const FREE: i32 = 0;

let firstFree: i32 = 0;
let lastBlock: i32 = 0;
let pageTop: i32 = 0;
let pageEnd: i32 = 0;

export function startMemory(): void {
  setWord(MEMORY_TOP, REGISTERS_END);
}

function unlist(block: i32): void {
  const next = word(block + NEXT_FREE);
  const previous = word(block + PREVIOUS_FREE);
  if (previous === 0) firstFree = next;
  else setWord(previous + NEXT_FREE, next);
  if (next !== 0) setWord(next + PREVIOUS_FREE, previous);
}

function setSize(block: i32, size: i32): void {
  setWord(block + BLOCK_SIZE, size);
  if (block + size === word(MEMORY_TOP)) lastBlock = block;
  else setWord(block + size + BLOCK_BEFORE, block);
}

function enlist(block: i32, size: i32): void {
  setSize(block, size);
  setWord(block + BLOCK_KIND, FREE);
  setWord(block + NEXT_FREE, firstFree);
  setWord(block + PREVIOUS_FREE, 0);
  if (firstFree !== 0) setWord(firstFree + PREVIOUS_FREE, block);
  firstFree = block;
}

/** Adds to the top of the memory. A sum past 2 GB wraps round, and the host refuses it. */
function extend(size: i32): i32 {
  const top = word(MEMORY_TOP);
  growMemory((top + size) | 0);
  setWord(MEMORY_TOP, top + size);
  return top;
}

/** A negative size has wrapped round. The host refuses it, as it does one that would. */
function wholeSize(bytes: i32): i32 {
  if (bytes < 0 || bytes > HIGHEST - PAGE) growMemory(-1);
  return (bytes + BLOCK_HEADER + 255) & ~255;
}

function allocateLarge(bytes: i32, kind: i32): i32 {
  const size = wholeSize(bytes);
  let block = firstFree;
  while (block !== 0 && word(block + BLOCK_SIZE) < size) block = word(block + NEXT_FREE);
  if (block === 0) {
    block = extend(size);
    setWord(block + BLOCK_BEFORE, lastBlock);
  } else {
    unlist(block);
    const spare = word(block + BLOCK_SIZE) - size;
    if (spare > 0) enlist(block + size, spare);
  }
  setSize(block, size);
  setWord(block + BLOCK_KIND, kind);
  return block + BLOCK_HEADER;
}

function freeLarge(address: i32): void {
  let block = address - BLOCK_HEADER;
  let size = word(block + BLOCK_SIZE);
  const after = block + size;
  if (after < word(MEMORY_TOP) && word(after + BLOCK_KIND) === FREE) {
    unlist(after);
    size += word(after + BLOCK_SIZE);
  }
  const before = word(block + BLOCK_BEFORE);
  if (before !== 0 && word(before + BLOCK_KIND) === FREE) {
    unlist(before);
    size += block - before;
    block = before;
  }
  if (block + size < word(MEMORY_TOP)) enlist(block, size);
  else {
    setWord(MEMORY_TOP, block);
    lastBlock = word(block + BLOCK_BEFORE);
  }
}

function allocateSmall(size: i32): i32 {
  const list = FREE_LISTS + (size >> 1);
  const reused = word(list);
  if (reused !== 0) {
    setWord(list, word(reused));
    setWord(reused, 0);
    return reused;
  }
  if (pageTop + size > pageEnd) {
    pageTop = allocateLarge(PAGE - BLOCK_HEADER, SCANNED);
    pageEnd = pageTop + PAGE - BLOCK_HEADER;
    clearBytes(pageTop, pageEnd - pageTop);
  }
  pageTop += size;
  return pageTop - size;
}

/** A block at a multiple of 8. It holds zeros, unless it is large and opaque. */
export function allocate(bytes: i32, kind: i32): i32 {
  const isSmall = bytes >= 0 && bytes <= LARGEST_SMALL_BLOCK;
  const address = isSmall ? allocateSmall((bytes + 7) & ~7) : allocateLarge(bytes, kind);
  if (!isSmall && kind === SCANNED) clearBytes(address, wholeSize(bytes) - BLOCK_HEADER);
  setWord(MEMORY_IN_USE, word(MEMORY_IN_USE) + bytes);
  return address;
}

export function allocateZeros(bytes: i32): i32 {
  const address = allocate(bytes, OPAQUE);
  if (bytes > LARGEST_SMALL_BLOCK) clearBytes(address, bytes);
  return address;
}

export function free(address: i32, bytes: i32): void {
  if (bytes === 0) return;
  setWord(MEMORY_IN_USE, word(MEMORY_IN_USE) - bytes);
  if (bytes > LARGEST_SMALL_BLOCK) {
    freeLarge(address);
    return;
  }
  const size = (bytes + 7) & ~7;
  for (let at: i32 = 4; at < size; at += 4) setWord(address + at, 0);
  setWord(address, word(FREE_LISTS + (size >> 1)));
  setWord(FREE_LISTS + (size >> 1), address);
}

/** An opaque block of another size, which starts with the first `used` bytes of this one. */
export function reallocate(address: i32, bytes: i32, used: i32, wanted: i32): i32 {
  if (bytes > LARGEST_SMALL_BLOCK && wanted > bytes && address - BLOCK_HEADER === lastBlock) {
    extend(wholeSize(wanted) - word(lastBlock + BLOCK_SIZE));
    setWord(lastBlock + BLOCK_SIZE, wholeSize(wanted));
    setWord(MEMORY_IN_USE, word(MEMORY_IN_USE) + wanted - bytes);
    return address;
  }
  const moved = allocate(wanted, OPAQUE);
  copyBytes(moved, address, used);
  free(address, bytes);
  return moved;
}
