/** Walks over one term, which end on any depth and on cycles. */
import { noteLongWork } from '../memory/alarm.ts';
import { isRepeat } from '../memory/table.ts';
import { append, entry, FOUND, PENDING, push, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argumentsOf, deref, isImmediate, isList, isVariable, tailOf, ZERO } from './cells.ts';
import { arityOf, principalOf } from './functors.ts';

/** Stops at any variable. */
const ANY: i32 = 0;
/** Notes each variable in `FOUND`, and binds it so that it is met once. */
const ALL: i32 = 1;

/** Stops at none. */
const NONE: i32 = 2;

const LONG_LIST: i32 = 1 << 14;

/** The cells in the list that `skipList` last walked. */
let listLength: i32 = 0;
/** Whether `findVariable` has passed over a compound that it had met before. */
let hasSkipped: bool = false;

/** Looks for the variable `wanted`, depth first from the left, and gives it or else 0. */
function findVariable(term: i32, wanted: i32): i32 {
  let cell = term;
  let next: i32 = 0;
  let end: i32 = 0;
  let steps: i32 = 0;
  truncate(PENDING, 0);
  while (true) {
    cell = deref(cell);
    if (isVariable(cell)) {
      if (wanted === ANY || wanted === cell) return cell;
      if (wanted === ALL) {
        push(FOUND, cell);
        setWord(cell, ZERO);
      }
    } else if (!isImmediate(cell) && isRepeat(cell, 0, ++steps)) hasSkipped = true;
    else if (!isImmediate(cell)) {
      if (next < end) {
        const at = append(PENDING, 8);
        setWord(at, next);
        setWord(at + 4, end);
      }
      next = argumentsOf(cell);
      end = next + (arityOf(principalOf(cell)) << 2);
    }
    if (next === end) {
      if (sizeOf(PENDING) === 0) return 0;
      truncate(PENDING, sizeOf(PENDING) - 8);
      next = word(entry(PENDING, sizeOf(PENDING)));
      end = word(entry(PENDING, sizeOf(PENDING) + 4));
    }
    cell = word(next);
    next += 4;
  }
}

/** 0 if the term is ground. */
export function firstVariable(term: i32): i32 {
  return findVariable(term, ANY);
}

export function occursIn(variable: i32, term: i32): bool {
  return findVariable(term, variable) !== 0;
}

/** Whether a walk comes to the end of the term without leaving out a part, so that it has no cycle. */
export function isSurelyAcyclic(term: i32): bool {
  hasSkipped = false;
  findVariable(term, NONE);
  return !hasSkipped;
}

/** Unbinds the variables in `FOUND`. */
export function releaseFound(): void {
  for (let at: i32 = 0; at < sizeOf(FOUND); at += 4) {
    const variable = word(entry(FOUND, at));
    setWord(variable, variable);
  }
}

/** Puts the distinct variables of a term in `FOUND`, in the order of their first appearance. */
export function findVariables(term: i32): void {
  truncate(FOUND, 0);
  findVariable(term, ALL);
  releaseFound();
}

/** What a list ends in, which is a list cell if it is cyclic. */
export function skipList(list: i32): i32 {
  let rest = deref(list);
  let landmark = rest;
  let length: i32 = 0;
  while (isList(rest)) {
    rest = tailOf(rest);
    length++;
    if (rest === landmark) break;
    if ((length & (length - 1)) === 0) landmark = rest;
  }
  if (length > LONG_LIST) noteLongWork();
  listLength = length;
  return rest;
}

export function skippedLength(): i32 {
  return listLength;
}
