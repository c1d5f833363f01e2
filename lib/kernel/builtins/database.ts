/** Adding, finding and removing the clauses of predicates that need nothing of the host. */
import { traitsOfBody } from '../database/bodies.ts';
import { storeCopy } from '../database/clauses.ts';
import {
  CLAUSE_BORN,
  CLAUSE_HEAD,
  IS_OPEN,
  IS_READABLE,
  LINK_IS_LOCAL,
  NODE_CLAUSE,
  NODE_NEXT,
  PREDICATE_FLAGS,
  PREDICATE_MODULE,
  PREDICATE_STORE,
} from '../database/layout.ts';
import { linkFor, predicateOf, stripModule, strippedModule } from '../database/links.ts';
import {
  arityOfHead,
  erase,
  matchClause,
  nextCandidate,
  nextGeneration,
  search,
  startOfSearch,
} from '../database/search.ts';
import { addToStore } from '../database/stores.ts';
import { RETRY_READ_STUB, RETRY_RETRACT_STUB } from '../machine/instructions.ts';
import {
  ARGUMENTS,
  EVALUATES_TABLES,
  GENERATION,
  GUARDS_CHANGES,
  HEAP_BASE,
  HEAP_TOP,
  MET_SHARING,
  MODE,
  MOST_ARGUMENTS,
} from '../memory/registers.ts';
import { double, setDouble, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argument, argumentsOf, hasFunctor } from '../terms/cells.ts';
import { copyTerm, NO_ROOM } from '../terms/copy.ts';
import { goalFunctor, isGoal } from '../terms/functors.ts';
import { QUALIFIED, RULE, SINGLE_SIDED_RULE, TRUE } from '../terms/names.ts';
import { beginTrial, endTrial } from '../terms/trial.ts';
import { DECLINED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';

/** The predicate of a head that `stripModule` has given, if it has these flags and the mode has none of those. */
function predicateFor(head: i32, flags: i32, modes: i32, mustBeLocal: bool): i32 {
  if ((word(MODE) & modes) !== 0 || !isGoal(head) || arityOfHead(head) > MOST_ARGUMENTS) return 0;
  const principal = goalFunctor(head);
  if (principal === QUALIFIED || principal === RULE || principal === SINGLE_SIDED_RULE) return 0;
  const link = linkFor(strippedModule(), principal);
  const predicate = predicateOf(link);
  if (predicate === 0 || (mustBeLocal && word(link + LINK_IS_LOCAL) === 0)) return 0;
  return (word(predicate + PREDICATE_FLAGS) & flags) === flags &&
    word(predicate + PREDICATE_STORE) !== 0
    ? predicate
    : 0;
}

/** The host takes a rule whose body is in another module, or has some trait. */
export function assertClause(term: i32, context: i32, atEnd: bool): i32 {
  const given = stripModule(term, context);
  const isRule = hasFunctor(given, RULE) && argument(given, 2) !== TRUE;
  const head = hasFunctor(given, RULE) ? argument(given, 1) : given;
  const predicate = predicateFor(head, IS_OPEN, GUARDS_CHANGES, true);
  if (predicate === 0) return DECLINED;
  const isImported = word(predicate + PREDICATE_MODULE) !== strippedModule();
  if (isRule && (isImported || hasFunctor(argument(given, 2), QUALIFIED))) return DECLINED;
  const copy = copyTerm(isRule ? given : head, false);
  if (copy === NO_ROOM) return NEEDS_ROOM;
  if (word(MET_SHARING) !== 0 || (isRule && traitsOfBody(argument(given, 2)) !== 0))
    return DECLINED;
  const clause = storeCopy(copy, isRule, predicate, 0);
  setDouble(clause + CLAUSE_BORN, nextGeneration(predicate));
  addToStore(word(predicate + PREDICATE_STORE), clause, atEnd);
  return SUCCEEDED;
}

export function loadArguments(head: i32): void {
  for (let at: i32 = 0; at < arityOfHead(head) << 2; at += 4)
    setWord(ARGUMENTS + at, word(argumentsOf(head) + at));
}

/** Whether the head unifies with the arguments. It binds nothing, but the heap may move. */
export function headUnifies(clause: i32): bool {
  const used = word(HEAP_TOP) - word(HEAP_BASE);
  beginTrial();
  const holds = matchClause(clause, false);
  endTrial(false);
  setWord(HEAP_TOP, word(HEAP_BASE) + used);
  return holds;
}

/** It uses the argument registers. */
export function retractAll(term: i32, context: i32): i32 {
  const head = stripModule(term, context);
  const predicate = predicateFor(head, IS_OPEN, GUARDS_CHANGES, false);
  if (predicate === 0) return DECLINED;
  const generation = double(GENERATION);
  loadArguments(head);
  let node = nextCandidate(
    startOfSearch(word(predicate + PREDICATE_STORE), false),
    generation,
    CLAUSE_HEAD,
    1,
  );
  for (; node !== 0; node = nextCandidate(word(node + NODE_NEXT), generation, CLAUSE_HEAD, 1))
    if (headUnifies(word(node + NODE_CLAUSE))) erase(word(node + NODE_CLAUSE));
  return SUCCEEDED;
}

function searchClauses(predicate: i32, head: i32, body: i32, purpose: i32): i32 {
  if (predicate === 0) return DECLINED;
  loadArguments(head);
  setWord(ARGUMENTS + (arityOfHead(head) << 2), body);
  return search(word(predicate + PREDICATE_STORE), purpose);
}

/** These two give the address to go on at, or else `DECLINED`. */
export function readClauses(qualified: i32, body: i32, context: i32): i32 {
  const head = stripModule(qualified, context);
  return searchClauses(
    predicateFor(head, IS_READABLE, EVALUATES_TABLES, false),
    head,
    body,
    RETRY_READ_STUB,
  );
}

export function retract(term: i32, context: i32): i32 {
  let head = stripModule(term, context);
  const isRule = hasFunctor(head, RULE);
  const body = isRule ? argument(head, 2) : TRUE;
  if (hasFunctor(body, QUALIFIED)) return DECLINED;
  if (isRule) head = stripModule(argument(head, 1), strippedModule());
  const predicate = predicateFor(
    head,
    IS_OPEN | IS_READABLE,
    GUARDS_CHANGES | EVALUATES_TABLES,
    false,
  );
  return searchClauses(predicate, head, body, RETRY_RETRACT_STUB);
}
