/** Going through the clauses that may match the argument registers: to call, read or remove them. */
import { pastErased } from '../host.ts';
import { popChoice, pushChoice, restoreArguments } from '../machine/control.ts';
import {
  CODE_HEADER,
  CODE_TRACED,
  exitStub,
  FAIL_STUB,
  FOUND_CLAUSE,
  PROCEED_STUB,
  RETRY_CALL_STUB,
  RETRY_FIND_STUB,
  RETRY_RETRACT_STUB,
  RETRY_SELECTED_STUB,
  WANTS_LOWERING,
} from '../machine/instructions.ts';
import { CHOICE_GENERATION, CHOICE_NEXT, CHOICE_SIZE, CHOICE_SOURCE } from '../machine/layout.ts';
import {
  ARGUMENTS,
  CHOICE,
  CUT_TO,
  GENERATION,
  IN_TRANSACTION,
  MODE,
  SEES_CALLS,
  SUBJECT,
} from '../memory/registers.ts';
import { double, setDouble, setWord, trailingZeros, word } from '../primitives.ts';
import type { bool, f64, i32 } from '../primitives.ts';
import { argumentsOf, deref, isImmediate, isVariable } from '../terms/cells.ts';
import { moved } from '../terms/copy.ts';
import { arityOf, principalOf } from '../terms/functors.ts';
import { areSameConstants, unify, unifyConstant } from '../terms/unify.ts';
import { instantiate, isAlive, isFact, isVisible, mayUnify } from './clauses.ts';
import { candidates } from './indexes.ts';
import {
  CHAIN_FIRST,
  CLAUSE_BODY,
  CLAUSE_CODE,
  CLAUSE_DIED,
  CLAUSE_FLAGS,
  CLAUSE_HEAD,
  CLAUSE_KEYS,
  CLAUSE_PREDICATE,
  CLAUSE_STORE,
  IS_CONTESTED,
  IS_FLAT,
  IS_SEALED,
  NODE_CLAUSE,
  NODE_NEXT,
  PREDICATE_CHANGED,
  PREDICATE_FLAGS,
  PREDICATE_STORE,
  SELECTOR_SAVED,
  STORE_ARITY,
  STORE_HAS_JOINS,
  STORE_SAVED,
} from './layout.ts';
import { placeOfClause } from './selectors.ts';
import { noteDeath } from './stores.ts';

// @inline
export function arityOfHead(head: i32): i32 {
  return isImmediate(head) ? 0 : arityOf(principalOf(head));
}

/** Whether the head may match the dereferenced arguments, judged down to a depth. */
// @inline
export function fits(head: i32, depth: i32): bool {
  const patterns = argumentsOf(head);
  const end = arityOfHead(head) << 2;
  let at: i32 = 0;
  for (; at < end; at += 4) {
    const pattern = word(patterns + at);
    const term = word(ARGUMENTS + at);
    if (isVariable(term) || isVariable(pattern) || pattern === term) continue;
    if (isImmediate(pattern) ? !areSameConstants(pattern, term) : !mayUnify(pattern, term, depth))
      break;
  }
  return at === end;
}

// @inline
function isContested(clause: i32): bool {
  return (word(clause + CLAUSE_FLAGS) & IS_CONTESTED) !== 0;
}

/** The first node from `start` on whose clause is visible, and whose head or keys fit. */
export function nextCandidate(start: i32, generation: f64, field: i32, depth: i32): i32 {
  let node = start;
  if ((word(MODE) & IN_TRANSACTION) !== 0 && node !== 0 && isContested(word(node + NODE_CLAUSE)))
    node = pastErased(node, generation);
  for (; node !== 0; node = word(node + NODE_NEXT)) {
    const clause = word(node + NODE_CLAUSE);
    if (fits(word(clause + field), depth) && isVisible(clause, generation)) break;
  }
  return node;
}

/** Unifies the arguments with an instance of the head, and the next register with its body if that is asked. */
export function matchClause(clause: i32, withBody: bool): bool {
  const isFlat = (word(clause + CLAUSE_FLAGS) & IS_FLAT) !== 0;
  const distance = isFlat ? 0 : instantiate(clause);
  const head = moved(word(clause + CLAUSE_HEAD), distance);
  const end = arityOfHead(head) << 2;
  for (let at: i32 = 0; at < end; at += 4) {
    const pattern = word(argumentsOf(head) + at);
    if (
      !(isImmediate(pattern)
        ? unifyConstant(word(ARGUMENTS + at), pattern)
        : unify(word(ARGUMENTS + at), pattern))
    )
      return false;
  }
  return !withBody || unify(word(ARGUMENTS + end), moved(word(clause + CLAUSE_BODY), distance));
}

/** Gives a new generation, in which the predicate has changed. */
export function nextGeneration(predicate: i32): f64 {
  const generation = double(GENERATION) + 1;
  setDouble(GENERATION, generation);
  setDouble(predicate + PREDICATE_CHANGED, generation);
  return generation;
}

/** For a clause of an open predicate. */
export function erase(clause: i32): void {
  if (!isAlive(clause)) return;
  const predicate = word(clause + CLAUSE_PREDICATE);
  setDouble(clause + CLAUSE_DIED, nextGeneration(predicate));
  // A thread_local predicate has none after another thread's turn.
  const store = word(predicate + PREDICATE_STORE);
  noteDeath(store === 0 ? word(clause + CLAUSE_STORE) : store, clause);
}

/** The address of the code that runs a clause. */
// @inline
export function codeOf(clause: i32): i32 {
  const code = word(clause + CLAUSE_CODE);
  if (code !== 0) return code + CODE_HEADER;
  setWord(SUBJECT, clause);
  return exitStub(WANTS_LOWERING);
}

/** As `codeOf`, in any mode. */
export function runClause(clause: i32): i32 {
  const flags = word(word(clause + CLAUSE_PREDICATE) + PREDICATE_FLAGS);
  const code = word(clause + CLAUSE_CODE);
  if ((word(MODE) & SEES_CALLS) === 0 || (flags & IS_SEALED) !== 0 || code === 0 || isFact(clause))
    return codeOf(clause);
  setWord(SUBJECT, clause);
  return word(code + CODE_TRACED) === 0
    ? exitStub(WANTS_LOWERING)
    : word(code + CODE_TRACED) + CODE_HEADER;
}

// @inline
export function selectedClause(selector: i32, mask: i32): i32 {
  return word(placeOfClause(selector, trailingZeros(mask)));
}

/** Runs the first clause of a mask, and leaves a choice point if it has others. */
export function runSelected(selector: i32, mask: i32): i32 {
  if (mask === 0) return FAIL_STUB;
  if ((mask & (mask - 1)) !== 0) {
    const choice = pushChoice(RETRY_SELECTED_STUB, word(selector + SELECTOR_SAVED));
    setWord(choice + CHOICE_SOURCE, selector);
    setWord(choice + CHOICE_NEXT, mask & (mask - 1));
  }
  return runClause(selectedClause(selector, mask));
}

/** The stub for going on with the search says what it is for. */
function useClause(clause: i32, purpose: i32): i32 {
  if (purpose === RETRY_CALL_STUB) {
    // A fact of a large or changing predicate is not worth lowering.
    if (word(clause + CLAUSE_CODE) !== 0 || !isFact(clause)) return runClause(clause);
    return matchClause(clause, false) ? PROCEED_STUB : FAIL_STUB;
  }
  if (purpose === RETRY_FIND_STUB) {
    setWord(SUBJECT, clause);
    return exitStub(FOUND_CLAUSE);
  }
  if (!matchClause(clause, true)) return FAIL_STUB;
  if (purpose === RETRY_RETRACT_STUB) erase(clause);
  return PROCEED_STUB;
}

// @inline
function fieldFor(purpose: i32): i32 {
  return purpose === RETRY_CALL_STUB ? CLAUSE_KEYS : CLAUSE_HEAD;
}

/** The first node to look at. It dereferences the arguments. */
export function startOfSearch(store: i32, isCall: bool): i32 {
  for (let at: i32 = 0; at < word(store + STORE_ARITY) << 2; at += 4)
    setWord(ARGUMENTS + at, deref(word(ARGUMENTS + at)));
  return isCall || word(store + STORE_HAS_JOINS) === 0
    ? candidates(store)
    : word(store + CHAIN_FIRST);
}

export function search(store: i32, purpose: i32): i32 {
  const generation = double(GENERATION);
  const isCall = purpose === RETRY_CALL_STUB;
  const node = nextCandidate(startOfSearch(store, isCall), generation, fieldFor(purpose), 1);
  if (node === 0) return FAIL_STUB;
  const following = nextCandidate(word(node + NODE_NEXT), generation, fieldFor(purpose), 1);
  if (following !== 0) {
    const choice = pushChoice(
      purpose,
      isCall ? word(store + STORE_SAVED) : (word(store + STORE_ARITY) + 1) << 2,
    );
    setWord(choice + CHOICE_NEXT, following);
    setDouble(choice + CHOICE_GENERATION, generation);
  }
  return useClause(word(node + NODE_CLAUSE), purpose);
}

export function searchOn(purpose: i32): i32 {
  const choice = word(CHOICE);
  const node = word(choice + CHOICE_NEXT);
  restoreArguments(choice);
  const following = nextCandidate(
    word(node + NODE_NEXT),
    double(choice + CHOICE_GENERATION),
    fieldFor(purpose),
    1,
  );
  setWord(CUT_TO, choice - CHOICE_SIZE);
  if (following === 0) popChoice();
  else setWord(choice + CHOICE_NEXT, following);
  return useClause(word(node + NODE_CLAUSE), purpose);
}
