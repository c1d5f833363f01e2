/** Sorting lists. The key is given as for sort/4, or else as `PAIR`. */
import { ARGUMENTS, HEAP_TOP } from '../memory/registers.ts';
import { discard, FOUND } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { hasRoom, listOf, take } from '../terms/building.ts';
import {
  argument,
  argumentsOf,
  deref,
  hasFunctor,
  headOf,
  isList,
  isSmall,
  isSymbol,
  STRUCTURE,
  tailOf,
  ZERO,
} from '../terms/cells.ts';
import { orderOf } from '../terms/compare.ts';
import { functorFor, isCompound } from '../terms/functors.ts';
import {
  AFTER_SIGN,
  BEFORE_SIGN,
  NIL,
  NOT_AFTER_SIGN,
  NOT_BEFORE_SIGN,
  PAIR,
} from '../terms/names.ts';
import { skipList, skippedLength } from '../terms/walk.ts';
import { isDict, placeOfValue } from './dicts.ts';
import { ENTRY, mergeEntries, moveEntry, scratch, sortEntries } from './entries.ts';
import { DECLINED, NEEDS_ROOM, SORTED_AT_ONCE } from './ids.ts';
import { answer } from './outcomes.ts';
import { placeOfArgument } from './structures.ts';
import { isAtom } from './tests.ts';

function partAt(term: i32, step: i32): i32 {
  const place = isDict(term)
    ? placeOfValue(step, term)
    : isSmall(step) && isCompound(term)
      ? placeOfArgument(step, term)
      : 0;
  return place === 0 ? 0 : deref(word(place));
}

/** 0 if the item has none. */
// @inline
function keyOf(item: i32, key: i32): i32 {
  if (key === ZERO) return item;
  if (key === PAIR) return hasFunctor(item, PAIR) ? argument(item, 1) : 0;
  if (!isList(key)) return partAt(item, key);
  let part = item;
  for (let rest = key; rest !== NIL && part !== 0; rest = tailOf(rest))
    part = partAt(part, headOf(rest));
  return part;
}

function writeEntries(items: i32, key: i32, start: i32): bool {
  let at = start;
  for (let rest = items; rest !== NIL; rest = tailOf(rest)) {
    const item = headOf(rest);
    const found = keyOf(item, key);
    if (found === 0) return false;
    setWord(at, found);
    setWord(at + 4, item);
    at += ENTRY;
  }
  return true;
}

function itemsOf(start: i32, end: i32, isUnique: bool): i32 {
  let kept = isUnique ? start : end;
  for (let at = kept; at < end; at += ENTRY) {
    if (at > start && orderOf(word(kept - ENTRY), word(at)) === 0) continue;
    moveEntry(kept, at);
    kept += ENTRY;
  }
  return listOf(start + 4, (kept - start) >> 3, ENTRY, NIL);
}

export function sortList(items: i32, sorted: i32, key: i32, direction: i32, isUnique: bool): i32 {
  if (skipList(items) !== NIL || skippedLength() > SORTED_AT_ONCE) return DECLINED;
  const size = skippedLength() * ENTRY;
  if (!hasRoom(size)) return NEEDS_ROOM;
  const start = scratch(size + (size >> 1));
  if (!writeEntries(items, key, start)) return DECLINED;
  sortEntries(start, start + size, start + size, direction);
  return answer(sorted, itemsOf(start, start + size, isUnique));
}

/** sort/4. */
export function sortBy(key: i32, order: i32, items: i32): i32 {
  if (!(isSmall(key) ? key > 0 : isAtom(key))) return DECLINED;
  if (!isSymbol(order) || order < BEFORE_SIGN || order > NOT_BEFORE_SIGN) return DECLINED;
  return sortList(
    items,
    word(ARGUMENTS + 12),
    key,
    order <= NOT_AFTER_SIGN ? 1 : -1,
    order === BEFORE_SIGN || order === AFTER_SIGN,
  );
}

// The host sorts a longer list in steps, between which the machine can pause. Meanwhile the entries are
// the arguments of a structure.

/** -1 unless it is a list. */
export function lengthOfList(items: i32): i32 {
  return skipList(items) === NIL ? skippedLength() : -1;
}

/** The heap must have room for the structure. It gives 0 if an item has no key. */
export function beginSort(items: i32, count: i32, key: i32): i32 {
  const start = take(4 + count * ENTRY);
  setWord(start, functorFor(NIL, count << 1));
  if (writeEntries(deref(items), deref(key), start + 4)) return start + STRUCTURE;
  setWord(HEAP_TOP, start);
  return 0;
}

/** Sorts the entries from one index to another. If `middle` is not 0, each side of it is in order. */
export function continueSort(entries: i32, from: i32, middle: i32, to: i32, direction: i32): void {
  const start = argumentsOf(entries) + from * ENTRY;
  const end = argumentsOf(entries) + to * ENTRY;
  const spare = scratch((end - start) >> 1);
  if (middle === 0) sortEntries(start, end, spare, direction);
  else mergeEntries(start, argumentsOf(entries) + middle * ENTRY, end, spare, direction);
}

/** The heap must have room for the list. */
export function finishSort(entries: i32, count: i32, isUnique: bool): i32 {
  discard(FOUND);
  return itemsOf(argumentsOf(entries), argumentsOf(entries) + count * ENTRY, isUnique);
}
