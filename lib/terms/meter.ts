/**
 * Lets limits see work that is done inside built-ins. A machine looks at its limits every few
 * thousand calls, which is too late when each call handles a huge term.
 */

import type { Cons, Term } from './types.ts';

/** The running machine, as the code below it sees it. */
export interface Metered {
  /** Makes it look at its limits before its next call. */
  pollSoon(): void;
  /** Throws if a time limit has passed, or the query is aborted. */
  poll(): void;
  /** Throws unless a result of this size fits in memory. */
  reserve(bytes: number): void;
  /** The text of a list of codes or characters that is among its cells; else undefined. */
  textOfView(list: Cons): string | undefined;
  /** The same for the items of a proper list. */
  itemsOfView(list: Cons): Term[] | undefined;
}

/** A list cell, a variable or a small compound, roughly. */
export const BYTES_PER_CELL = 40;
const BYTES_PER_POLL = 1 << 22;

/** Only one machine runs at a time, so instances can share this. */
export const meter = { machine: undefined as Metered | undefined, left: BYTES_PER_POLL };

/** Notes that this much data was made or visited. It never throws. */
export function noteWork(bytes: number): void {
  if ((meter.left -= bytes) >= 0) return;
  meter.left = BYTES_PER_POLL;
  meter.machine?.pollSoon();
}

/** Call this before making a result of this size. It throws if a large one would not fit. */
export function willAllocate(bytes: number): void {
  if (bytes > BYTES_PER_POLL) meter.machine?.reserve(bytes);
  else noteWork(bytes);
}

/** Call this every few milliseconds while a result grows, with its size so far. It may throw. */
export function checkLimits(bytes: number): void {
  meter.machine?.poll();
  meter.machine?.reserve(bytes);
}
