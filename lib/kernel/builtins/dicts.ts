/**
 * Dicts, whose arguments are the tag, then value and key in key order. Most predicates also take a
 * list of pairs for one. The host has their errors, and enumerates keys.
 */
import { ARGUMENTS, HEAP_TOP, KEY_OFFSETS } from '../memory/registers.ts';
import { copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { cons, hasRoom, structure, take } from '../terms/building.ts';
import {
  argument,
  argumentsOf,
  deref,
  headOf,
  isImmediate,
  isList,
  isVariable,
  small,
  STRUCTURE,
  tailOf,
} from '../terms/cells.ts';
import { orderOf } from '../terms/compare.ts';
import { arityOf, functorFor, isCompound, nameOf, principalOf } from '../terms/functors.ts';
import { DICT, EQUATION, NIL, PAIR, QUALIFIED } from '../terms/names.ts';
import { isPlainInteger } from '../terms/numbers.ts';
import { unify } from '../terms/unify.ts';
import { skipList, skippedLength } from '../terms/walk.ts';
import { ENTRY, scratch, sortEntries } from './entries.ts';
import { DECLINED, FAILED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { answer, outcome } from './outcomes.ts';
import { setArgument } from './structures.ts';
import { isAtom } from './tests.ts';

/** Passing over this many keys is quicker than ordering them. */
const FEW_KEYS: i32 = 16;
/** The functor and the tag. */
const HEADER: i32 = 8;
/** In place of a tag, for a new variable. */
const UNTAGGED: i32 = 0;

export function isDict(term: i32): bool {
  return isCompound(term) && nameOf(principalOf(term)) === DICT;
}

// @inline
function isKey(term: i32): bool {
  return isAtom(term) || isPlainInteger(term);
}

// An entry is known by the address of its value.

// @inline
function firstEntry(dict: i32): i32 {
  return dict - STRUCTURE + HEADER;
}

// @inline
function endOf(dict: i32): i32 {
  return firstEntry(dict) + ((arityOf(word(dict - STRUCTURE)) >> 1) << 3);
}

// @inline
function keyAt(place: i32): i32 {
  return deref(word(place + 4));
}

/** The first entry from `start` on whose key is not before this one; or else `end`. */
function seek(key: i32, start: i32, end: i32): i32 {
  let low = start;
  for (let high = end; low < high;) {
    const middle = low + (((high - low) >> 4) << 3);
    const order = orderOf(keyAt(middle), key);
    if (order === 0) return middle;
    if (order < 0) low = middle + ENTRY;
    else high = middle;
  }
  return low;
}

// @inline
function hasKeyAt(place: i32, end: i32, key: i32): bool {
  return place < end && orderOf(keyAt(place), key) === 0;
}

/** Records have their keys in the same places, so it first looks where it last found this one. */
function search(key: i32, start: i32, end: i32): i32 {
  const guess = KEY_OFFSETS + ((key >> 3) & 1020);
  if (word(guess) < end - start && keyAt(start + word(guess)) === key) return start + word(guess);
  const place = seek(key, start, end);
  if (!hasKeyAt(place, end, key)) return 0;
  setWord(guess, place - start);
  return place;
}

/** The key's entry, or 0. */
export function placeOfValue(key: i32, dict: i32): i32 {
  const end = endOf(dict);
  if (end - firstEntry(dict) > FEW_KEYS * ENTRY || !isImmediate(key))
    return search(key, firstEntry(dict), end);
  for (let at = firstEntry(dict); at < end; at += ENTRY) if (keyAt(at) === key) return at;
  return 0;
}

// A new dict is begun, given its entries in order, and then ended.

function beginDict(tag: i32): i32 {
  const start = take(HEADER);
  setWord(start + 4, tag === UNTAGGED ? start + 4 : tag);
  return start;
}

// @inline
function addEntry(key: i32, value: i32): void {
  const place = take(ENTRY);
  setWord(place, value);
  setWord(place + 4, key);
}

function addEntries(start: i32, end: i32): void {
  if (end - start > FEW_KEYS * ENTRY) copyBytes(take(end - start), start, end - start);
  else for (let at = start; at < end; at += ENTRY) addEntry(word(at + 4), word(at));
}

function endDict(start: i32): i32 {
  setWord(start, functorFor(DICT, ((word(HEAP_TOP) - start) >> 2) - 1));
  return start + STRUCTURE;
}

/** Writes the key and the value of `Key-Value`, `Key=Value`, `Key:Value` or `Key(Value)`. */
function readPair(pair: i32, at: i32): bool {
  if (!isCompound(pair)) return false;
  const principal = principalOf(pair);
  const isNamed = arityOf(principal) === 1;
  if (!isNamed && principal !== PAIR && principal !== EQUATION && principal !== QUALIFIED)
    return false;
  setWord(at, isNamed ? nameOf(principal) : argument(pair, 1));
  setWord(at + 4, argument(pair, isNamed ? 1 : 2));
  return isKey(word(at));
}

/** A dict as it is, or else one made of a list of pairs; 0 for any other term. */
function asDict(term: i32, tag: i32): i32 {
  if (isDict(term)) return term;
  if (skipList(term) !== NIL) return 0;
  const size = skippedLength() * ENTRY;
  const start = scratch(size + (size >> 1));
  let end = start;
  for (let rest = term; rest !== NIL; rest = tailOf(rest)) {
    if (!readPair(headOf(rest), end)) return 0;
    end += ENTRY;
  }
  sortEntries(start, end, end, 1);
  for (let at = start + ENTRY; at < end; at += ENTRY)
    if (orderOf(word(at - ENTRY), word(at)) === 0) return 0;
  const made = beginDict(tag);
  for (let at = start; at < end; at += ENTRY) addEntry(word(at), word(at + 4));
  return endDict(made);
}

/** What `asDict` takes of the heap. */
function roomToConvert(term: i32): i32 {
  if (!isList(term)) return HEADER;
  skipList(term);
  return HEADER + skippedLength() * ENTRY;
}

/** The same, and as much again for the entries of the dict. */
function roomToCopy(term: i32): i32 {
  return isDict(term) ? endOf(term) - term + STRUCTURE : roomToConvert(term) << 1;
}

/** get_dict/3 with a known key; or else what takes a missing key for an error. */
export function valueOfKey(key: i32, dict: i32, value: i32, mayFail: bool): i32 {
  if (!isDict(dict) || !(isKey(key) || key === NIL)) return DECLINED;
  const place = placeOfValue(key, dict);
  if (place === 0) return mayFail ? FAILED : DECLINED;
  const found = deref(word(place));
  return isVariable(found) ? outcome(unify(value, found)) : answer(value, found);
}

/** Whether the registers hold a call of ./3 that Prolog evaluates. */
export function isFunctionOfDict(): bool {
  return isDict(deref(word(ARGUMENTS))) && isCompound(deref(word(ARGUMENTS + 4)));
}

/** b_set_dict/3, nb_set_dict/3 or nb_link_dict/3. */
export function setValue(id: i32, key: i32, dict: i32, value: i32): i32 {
  const place = isDict(dict) && isKey(key) ? placeOfValue(key, dict) : 0;
  if (place === 0) return DECLINED;
  return setArgument(id, small(((place - argumentsOf(dict)) >> 2) + 1), dict, value);
}

/** Without the key if `value` is 0. */
function withValue(dict: i32, key: i32, value: i32): i32 {
  const end = endOf(dict);
  const place = seek(key, firstEntry(dict), end);
  const made = beginDict(argument(dict, 1));
  addEntries(firstEntry(dict), place);
  if (value !== 0) addEntry(key, value);
  addEntries(hasKeyAt(place, end, key) ? place + ENTRY : place, end);
  return endDict(made);
}

/** Puts the entries of `changes` into the dict, or takes their keys out. */
function changed(tag: i32, dict: i32, changes: i32, isAdding: bool): i32 {
  const made = beginDict(tag);
  const end = endOf(dict);
  let from = firstEntry(dict);
  for (let at = firstEntry(changes); at < endOf(changes); at += ENTRY) {
    const place = seek(keyAt(at), from, end);
    addEntries(from, place);
    from = hasKeyAt(place, end, keyAt(at)) ? place + ENTRY : place;
    if (isAdding) addEntry(keyAt(at), word(at));
  }
  addEntries(from, end);
  return endDict(made);
}

export function putValue(key: i32, source: i32, value: i32, result: i32): i32 {
  if (!hasRoom(roomToCopy(source) + ENTRY)) return NEEDS_ROOM;
  const dict = asDict(source, UNTAGGED);
  return dict === 0 || !isKey(key) ? DECLINED : answer(result, withValue(dict, key, value));
}

/** get_dict/5; or else del_dict/4, if `value` is 0. */
export function swapValue(key: i32, source: i32, old: i32, result: i32, value: i32): i32 {
  if (!hasRoom(roomToCopy(source))) return NEEDS_ROOM;
  const dict = asDict(source, UNTAGGED);
  if (dict === 0 || !isKey(key)) return DECLINED;
  const place = placeOfValue(key, dict);
  if (place === 0 || !unify(old, word(place))) return FAILED;
  return answer(result, withValue(dict, key, value));
}

export function putAll(added: i32, source: i32, result: i32): i32 {
  if (!hasRoom(roomToCopy(added) + roomToCopy(source))) return NEEDS_ROOM;
  const changes = asDict(added, UNTAGGED);
  const dict = asDict(source, UNTAGGED);
  if (changes === 0 || dict === 0) return DECLINED;
  return answer(result, changed(argument(dict, 1), dict, changes, true));
}

export function createDict(result: i32, tag: i32, pairs: i32): i32 {
  if (!hasRoom(roomToConvert(pairs))) return NEEDS_ROOM;
  const dict = asDict(pairs, tag);
  return dict === 0 ? DECLINED : answer(result, dict);
}

export function dictPairs(source: i32, tag: i32, pairs: i32): i32 {
  if (isVariable(source)) return createDict(source, tag, pairs);
  // A list cell and a pair take 20 bytes.
  if (!hasRoom(roomToCopy(source) * 3)) return NEEDS_ROOM;
  const dict = asDict(source, UNTAGGED);
  if (dict === 0) return DECLINED;
  let found = NIL;
  for (let at = endOf(dict) - ENTRY; at >= firstEntry(dict); at -= ENTRY)
    found = cons(structure(PAIR, keyAt(at), word(at), 0), found);
  return unify(tag, argument(dict, 1)) ? answer(pairs, found) : FAILED;
}

/** Unifies the tags, and the values of the first dict's keys. */
function unifyValues(part: i32, whole: i32, allowsMissing: bool): i32 {
  if (part === 0 || whole === 0) return DECLINED;
  if (!unify(argument(part, 1), argument(whole, 1))) return FAILED;
  for (let at = firstEntry(part); at < endOf(part); at += ENTRY) {
    const place = placeOfValue(keyAt(at), whole);
    if (place === 0 ? !allowsMissing : !unify(word(at), word(place))) return FAILED;
  }
  return SUCCEEDED;
}

/** :</2, or else >:</2. */
export function overlay(part: i32, whole: i32, allowsMissing: bool): i32 {
  if (!hasRoom(roomToConvert(part) + roomToConvert(whole))) return NEEDS_ROOM;
  return unifyValues(asDict(part, UNTAGGED), asDict(whole, UNTAGGED), allowsMissing);
}

export function selectDict(wanted: i32, source: i32, rest: i32): i32 {
  if (!hasRoom(roomToConvert(wanted) + roomToCopy(source))) return NEEDS_ROOM;
  const part = asDict(wanted, UNTAGGED);
  const whole = asDict(source, UNTAGGED);
  const result = unifyValues(part, whole, false);
  return result === SUCCEEDED ? answer(rest, changed(UNTAGGED, whole, part, false)) : result;
}
