/** Runs of removed rows, remembered so that a triple that is replaced again and again stays quick to find. */
import type { View } from './view.ts';

/** A shorter run is as quickly walked as looked up. */
const LONG_GAP = 16;

export interface Gap {
  /** The position of its last row, since what follows that may yet change. */
  readonly last: number;
  readonly length: number;
  /** Views from this moment on see none of its rows. */
  readonly moment: number;
}

/** An order in which rows are visited. Each row is on one path of each of the eight kinds. */
export interface Path {
  readonly kind: number;
  rowAt(position: number): number;
  after(position: number): number;
}

/** The rows from `start` on, at most `limit`, that are gone for good. Undefined if the first is not. */
export function gapAt(view: View, path: Path, start: number, limit: number): Gap | undefined {
  const { gaps, moment, table } = view;
  let [last, length] = [start, 0];
  for (let position = start; length < limit; position = path.after(last)) {
    const row = path.rowAt(position);
    if (row === 0 || !view.hasLost(row)) break;
    const known = gaps.get(8 * row + path.kind);
    const isUsable =
      known !== undefined && known.moment <= moment && length + known.length <= limit;
    last = isUsable ? known.last : position;
    length += isUsable ? known.length : 1;
    table.waste++;
  }
  if (length === 0) return undefined;
  const gap = { last, length, moment };
  if (length >= LONG_GAP) gaps.set(8 * path.rowAt(start) + path.kind, gap);
  return gap;
}
