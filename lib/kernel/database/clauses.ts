/** A stored clause is a header and a copy of its term. */
import { isVisibleInTransaction } from '../host.ts';
import { CODE_CLAUSE, CODE_SIZE, CODE_TRACED } from '../machine/instructions.ts';
import { reserveHeap } from '../machine/stacks.ts';
import { allocate } from '../memory/allocator.ts';
import {
  HEAP_TOP,
  HEAP_WANTED,
  IN_TRANSACTION,
  MODE,
  RETIRED_BYTES,
  SCANNED,
  SNAPSHOT,
  TEMPORARIES,
} from '../memory/registers.ts';
import { push, RETIRED } from '../memory/vector.ts';
import { double, setDouble, setWord, word } from '../primitives.ts';
import type { bool, f64, i32 } from '../primitives.ts';
import {
  argument,
  argumentsOf,
  deref,
  hasFunctor,
  isImmediate,
  isStructure,
  isVariable,
  STRUCTURE,
} from '../terms/cells.ts';
import { copyTerm, moveCells, moved, NO_ROOM } from '../terms/copy.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import { AND, EQUATION, TRUE } from '../terms/names.ts';
import { areSameConstants, sharedArity } from '../terms/unify.ts';
import {
  CLAUSE_BODY,
  CLAUSE_BORN,
  CLAUSE_CELLS,
  CLAUSE_CODE,
  CLAUSE_DIED,
  CLAUSE_FLAGS,
  CLAUSE_GUARD,
  CLAUSE_HEAD,
  CLAUSE_KEYS,
  CLAUSE_PREDICATE,
  CLAUSE_SIZE,
  IS_CONTESTED,
  IS_FLAT,
  IS_UNCOMMITTED,
  JOINS_HEAD,
  LINGERS,
} from './layout.ts';

// What a retired block is: the lowest bits of its entry.
export const RETIRED_NODE: i32 = 0;
export const RETIRED_SELECTOR: i32 = 1;
export const RETIRED_CODE: i32 = 2;
export const RETIRED_ROWS: i32 = 3;
export const RETIRED_CLAUSE: i32 = 4;

/** The next sweep frees the block, unless a machine still uses it. */
export function retire(block: i32, kind: i32, bytes: i32): void {
  push(RETIRED, block | kind);
  setWord(RETIRED_BYTES, word(RETIRED_BYTES) + bytes);
}

export function discardCode(clause: i32): void {
  for (let code = word(clause + CLAUSE_CODE); code !== 0; code = word(code + CODE_TRACED)) {
    setWord(code + CODE_CLAUSE, 0);
    retire(code, RETIRED_CODE, word(code + CODE_SIZE));
  }
  setWord(clause + CLAUSE_CODE, 0);
}

/** The position of the head's argument that a goal `Argument = Pattern` is about, or 0. */
export function joinedPosition(head: i32, goal: i32): i32 {
  if (!isStructure(head) || !hasFunctor(goal, EQUATION)) return 0;
  const left = argument(goal, 1);
  const right = argument(goal, 2);
  if (isVariable(left) === isVariable(right)) return 0;
  const variable = isVariable(left) ? left : right;
  for (let position: i32 = 1; position <= arityOf(word(head - STRUCTURE)); position++)
    if (argument(head, position) === variable) return position;
  return 0;
}

// @inline
function firstGoal(body: i32): i32 {
  return hasFunctor(body, AND) ? argument(body, 1) : body;
}

/** Writes the head at `keys`, with the patterns of the goals that join it. */
function writeKeys(keys: i32, head: i32, body: i32): void {
  setWord(keys, word(head - STRUCTURE));
  for (let position = arityOf(word(keys)); position > 0; position--)
    setWord(keys + (position << 2), argument(head, position));
  for (let rest = body; ; rest = argument(rest, 2)) {
    const goal = firstGoal(rest);
    const position = joinedPosition(head, goal);
    if (position === 0) return;
    if (isVariable(word(keys + (position << 2))))
      setWord(keys + (position << 2), argument(goal, isVariable(argument(goal, 1)) ? 2 : 1));
    if (rest === goal) return;
  }
}

function isFlat(head: i32): bool {
  if (isImmediate(head)) return true;
  for (let i = arityOf(principalOf(head)) - 1; i >= 0; i--)
    if (!isImmediate(word(argumentsOf(head) + (i << 2)))) return false;
  return true;
}

/** For the copy at the top of the heap, which starts at `copy` and is freed. */
export function storeCopy(copy: i32, isRule: bool, predicate: i32, flags: i32): i32 {
  const size = word(HEAP_TOP) - copy - 4;
  const root = word(copy);
  const joins =
    (flags & JOINS_HEAD) !== 0 &&
    joinedPosition(argument(root, 1), firstGoal(argument(root, 2))) !== 0;
  const keysSize = joins ? 4 + (arityOf(principalOf(argument(root, 1))) << 2) : 0;
  const clause = allocate(CLAUSE_CELLS + size + keysSize, SCANNED);
  const distance = clause + CLAUSE_CELLS - copy - 4;
  moveCells(clause + CLAUSE_CELLS, copy + 4, size, distance);
  setWord(HEAP_TOP, copy);
  const term = moved(root, distance);
  const head = isRule ? argument(term, 1) : term;
  setDouble(clause + CLAUSE_BORN, Infinity);
  setDouble(clause + CLAUSE_DIED, Infinity);
  setWord(clause + CLAUSE_SIZE, CLAUSE_CELLS + size + keysSize);
  setWord(clause + CLAUSE_HEAD, head);
  setWord(clause + CLAUSE_KEYS, joins ? clause + CLAUSE_CELLS + size + STRUCTURE : head);
  setWord(clause + CLAUSE_BODY, isRule ? argument(term, 2) : TRUE);
  if (isRule && arityOf(principalOf(term)) === 3) setWord(clause + CLAUSE_GUARD, argument(term, 3));
  setWord(clause + CLAUSE_FLAGS, !isRule && isFlat(head) ? flags | IS_FLAT : flags);
  setWord(clause + CLAUSE_PREDICATE, predicate);
  if (joins) writeKeys(clause + CLAUSE_CELLS + size, head, argument(term, 2));
  return clause;
}

/** Of a fact, or of a rule that is `Head :- Body` or `'$clause'(Head, Body, Guard)`. The heap may move. */
export function makeClause(term: i32, isRule: bool, predicate: i32, flags: i32): i32 {
  setWord(TEMPORARIES, term);
  let copy = copyTerm(term, false);
  for (; copy === NO_ROOM; copy = copyTerm(word(TEMPORARIES), false))
    reserveHeap(word(HEAP_WANTED));
  return storeCopy(copy, isRule, predicate, flags);
}

// @inline
export function isFact(clause: i32): bool {
  return word(clause + CLAUSE_BODY) === TRUE && word(clause + CLAUSE_GUARD) === 0;
}

// @inline
export function isAlive(clause: i32): bool {
  return double(clause + CLAUSE_DIED) === Infinity;
}

/** Whether its store still needs it. */
// @inline
export function isHeld(clause: i32): bool {
  return isAlive(clause) || (word(clause + CLAUSE_FLAGS) & LINGERS) !== 0;
}

/** Whether a transaction sees it as any other machine does: it is older than the snapshot, and untouched. */
function isUndisputed(clause: i32): bool {
  return (
    isAlive(clause) &&
    double(clause + CLAUSE_BORN) <= double(SNAPSHOT) &&
    (word(clause + CLAUSE_FLAGS) & (IS_UNCOMMITTED | IS_CONTESTED)) === 0
  );
}

// @inline
export function isVisible(clause: i32, generation: f64): bool {
  if ((word(MODE) & IN_TRANSACTION) !== 0 && !isUndisputed(clause))
    return isVisibleInTransaction(clause, generation);
  return (
    double(clause + CLAUSE_BORN) <= generation &&
    generation < double(clause + CLAUSE_DIED) &&
    (word(clause + CLAUSE_FLAGS) & IS_UNCOMMITTED) === 0
  );
}

/** Copies the clause's terms to the heap, which may move, and gives the distance to the copy. */
export function instantiate(clause: i32): i32 {
  const size = word(clause + CLAUSE_SIZE) - CLAUSE_CELLS;
  reserveHeap(size);
  const top = word(HEAP_TOP);
  const distance = top - clause - CLAUSE_CELLS;
  moveCells(top, clause + CLAUSE_CELLS, size, distance);
  setWord(HEAP_TOP, top + size);
  return distance;
}

/** Whether the terms could unify if no variable occurred twice, judged down to a depth. */
export function mayUnify(pattern: i32, source: i32, depth: i32): bool {
  const term = deref(source);
  if (isVariable(pattern) || isVariable(term) || pattern === term) return true;
  if (isImmediate(pattern)) return areSameConstants(pattern, term);
  const arity = sharedArity(pattern, term);
  if (arity < 0) return false;
  if (depth === 0) return true;
  const patterns = argumentsOf(pattern);
  const terms = argumentsOf(term);
  for (let at: i32 = 0; at < arity << 2; at += 4)
    if (!mayUnify(word(patterns + at), word(terms + at), depth - 1)) return false;
  return true;
}
