/** The first pass of lowering: a body becomes a list of goals, with marks where its branches part and meet. */
import { AT_LEAST, SORT_BY } from '../builtins/ids.ts';
import { isAtom } from '../builtins/tests.ts';
import { joinedPosition } from '../database/clauses.ts';
import { LINK_IS_INLINED, PREDICATE_BUILT_IN, PREDICATE_MODULE } from '../database/layout.ts';
import { linkFor, predicateOf } from '../database/links.ts';
import { CHOICE_SIZE } from '../machine/layout.ts';
import { MOST_ARGUMENTS } from '../memory/registers.ts';
import { append, entry, GOALS, sizeOf, truncate } from '../memory/vector.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argument, hasFunctor, isStructure, STRUCTURE } from '../terms/cells.ts';
import { arityOf, goalFunctor, isControl, isGoal } from '../terms/functors.ts';
import {
  AND,
  BAR,
  BARRIER_GOAL,
  CALL,
  CUT,
  CUT_GOAL,
  FAIL,
  FALSE,
  FORALL,
  IF,
  IGNORE,
  NOT,
  ONCE,
  OR,
  QUALIFIED,
  SOFT_IF,
  SYSTEM,
  TRUE,
} from '../terms/names.ts';
import { CLAUSE_BARRIER, newVariable } from './variables.ts';

export const GOAL_KIND: i32 = 0;
/** The goal, or the variable that holds a barrier; else 0. */
export const GOAL_TERM: i32 = 4;
/** A link; for a cut, the choice points that it keeps; for `OPEN`, the position of its `CLOSE`. */
export const GOAL_DETAIL: i32 = 8;
export const GOAL_SIZE: i32 = 12;

export const CALLS: i32 = 0;
/** Calls its term with call/1. */
export const CALLS_TERM: i32 = 1;
/** A built-in that runs in place. */
export const RUNS: i32 = 2;
/** A unification that counts as part of the head, so that no goal wakes before it. */
export const JOINS: i32 = 3;
export const CUTS: i32 = 4;
export const CUTS_SOFTLY: i32 = 5;
export const GETS_BARRIER: i32 = 6;
export const FAILS: i32 = 7;
export const EXITS: i32 = 8;
// Each branch but the last starts with `TRIES` or `GUARDS`, and ends with `ELSE`.
export const OPENS: i32 = 9;
export const TRIES: i32 = 10;
/** The condition has only tests, so it needs no choice point. `THEN` follows them. */
export const GUARDS: i32 = 11;
export const THEN: i32 = 12;
export const ELSE: i32 = 13;
export const CLOSES: i32 = 14;
/** A final `true`. It has no code, but keeps the call before it from being the last. */
export const STAYS: i32 = 15;

const MOST_INSPECTED_GOALS: i32 = 2000;

let inlines: bool = true;
/** The head, while goals may still join it. */
let joinedHead: i32 = 0;
let goalsLeft: i32 = 0;

function add(kind: i32, term: i32, detail: i32): void {
  const goal = append(GOALS, GOAL_SIZE);
  setWord(goal + GOAL_KIND, kind);
  setWord(goal + GOAL_TERM, term);
  setWord(goal + GOAL_DETAIL, detail);
  if (kind !== JOINS) joinedHead = 0;
}

export function builtInOf(link: i32): i32 {
  const predicate = predicateOf(link);
  return predicate === 0 ? 0 : word(predicate + PREDICATE_BUILT_IN);
}

function isWhole(body: i32): bool {
  for (
    let goal = body;
    --goalsLeft >= 0 && isGoal(goal);
    goal = argument(goal, goalFunctor(goal) === NOT ? 1 : 2)
  ) {
    if (!isStructure(goal)) return true;
    const principal = word(goal - STRUCTURE);
    if (principal === QUALIFIED ? !isAtom(argument(goal, 1)) : !isControl(principal)) return true;
    if (principal !== NOT && !isWhole(argument(goal, 1))) return false;
  }
  return false;
}

/** Whether every goal in a body of modest size is known and callable. */
export function isWholeBody(body: i32): bool {
  goalsLeft = MOST_INSPECTED_GOALS;
  return isWhole(body);
}

/** Whether once/1, ignore/1 or forall/2 can be a control construct here. */
function isConstruct(goal: i32, module: i32): bool {
  const principal = word(goal - STRUCTURE);
  if (principal !== ONCE && principal !== IGNORE && principal !== FORALL) return false;
  const link = linkFor(module, principal);
  if (predicateOf(link) === 0 || word(predicateOf(link) + PREDICATE_MODULE) !== SYSTEM)
    return false;
  setWord(link + LINK_IS_INLINED, 1);
  return isWholeBody(argument(goal, 1)) && (principal !== FORALL || isWholeBody(argument(goal, 2)));
}

function hasOnlyTests(condition: i32, module: i32): bool {
  let rest = condition;
  for (; hasFunctor(rest, AND); rest = argument(rest, 2))
    if (!hasOnlyTests(argument(rest, 1), module)) return false;
  if (!inlines || !isStructure(rest) || !isGoal(rest) || isControl(goalFunctor(rest))) return false;
  const id = builtInOf(linkFor(module, goalFunctor(rest)));
  return id !== 0 && id <= AT_LEAST;
}

function open(): i32 {
  add(OPENS, 0, 0);
  return sizeOf(GOALS) - GOAL_SIZE;
}

function close(opening: i32): void {
  setWord(entry(GOALS, opening + GOAL_DETAIL), sizeOf(GOALS));
  add(CLOSES, 0, 0);
}

function addCondition(condition: i32, module: i32, commit: i32): void {
  if (hasOnlyTests(condition, module)) {
    add(GUARDS, 0, 0);
    addBody(condition, module, 0, false);
    add(THEN, 0, 0);
    return;
  }
  const barrier = newVariable();
  add(TRIES, barrier, 0);
  addBody(condition, module, barrier, false);
  add(commit, barrier, 0);
}

/** `(Condition -> Then ; Else)`, where each of the last two is `true` or `fail`. */
function addDecision(condition: i32, module: i32, then: i32, otherwise: i32, isLast: bool): void {
  const opening = open();
  addCondition(condition, module, CUTS);
  addBody(then, module, 0, isLast);
  add(ELSE, 0, 0);
  addBody(otherwise, module, 0, isLast);
  close(opening);
}

function addForall(goal: i32, module: i32, isLast: bool): void {
  const opening = open();
  const barrier = newVariable();
  add(TRIES, barrier, 0);
  addBody(argument(goal, 1), module, barrier, false);
  addDecision(argument(goal, 2), module, FAIL, TRUE, false);
  add(CUTS, barrier, 0);
  add(FAILS, 0, 0);
  add(ELSE, 0, 0);
  addBody(TRUE, module, 0, isLast);
  close(opening);
}

// @inline
function isConditional(goal: i32): bool {
  return hasFunctor(goal, IF) || hasFunctor(goal, SOFT_IF);
}

function addBranches(goal: i32, module: i32, condition: i32, isLast: bool): void {
  const opening = open();
  let rest = goal;
  while (hasFunctor(rest, OR) || hasFunctor(rest, BAR) || isConditional(rest)) {
    let side = isConditional(rest) ? rest : argument(rest, 1);
    rest = side === rest ? FAIL : argument(rest, 2);
    if (isConditional(side)) {
      addCondition(argument(side, 1), module, hasFunctor(side, IF) ? CUTS : CUTS_SOFTLY);
      side = argument(side, 2);
    } else add(TRIES, 0, 0);
    addBody(side, module, condition, isLast);
    add(ELSE, 0, 0);
  }
  addBody(rest, module, condition, isLast);
  close(opening);
}

function addCall(goal: i32, module: i32): void {
  const link = linkFor(module, goalFunctor(goal));
  const id = builtInOf(link);
  if (joinedHead !== 0 && joinedPosition(joinedHead, goal) !== 0) add(JOINS, goal, link);
  else if (inlines && id !== 0 && id < SORT_BY) {
    setWord(link + LINK_IS_INLINED, 1);
    add(RUNS, goal, link);
  } else add(CALLS, goal, link);
}

function addSimpleGoal(goal: i32, module: i32, condition: i32): void {
  if (goal === TRUE) return;
  if (goal === CUT)
    add(CUTS, condition === 0 ? CLAUSE_BARRIER : condition, condition === 0 ? 0 : CHOICE_SIZE);
  else if (!isGoal(goal) || arityOf(goalFunctor(goal)) > MOST_ARGUMENTS)
    add(CALLS_TERM, goal, linkFor(module, CALL));
  else if (hasFunctor(goal, BARRIER_GOAL)) add(GETS_BARRIER, argument(goal, 1), 0);
  else if (hasFunctor(goal, CUT_GOAL) && module === SYSTEM) add(CUTS, argument(goal, 1), 0);
  else addCall(goal, module);
}

/** `condition` holds the barrier of the condition that this is part of, or is 0. */
function addBody(body: i32, context: i32, condition: i32, isLast: bool): void {
  let goal = body;
  let module = context;
  for (; isStructure(goal); goal = argument(goal, 2)) {
    if (hasFunctor(goal, AND)) addBody(argument(goal, 1), module, condition, false);
    else if (hasFunctor(goal, QUALIFIED) && isAtom(argument(goal, 1))) module = argument(goal, 1);
    else break;
  }
  const principal = isStructure(goal) ? word(goal - STRUCTURE) : 0;
  if (goal === TRUE && goal !== body && isLast) add(STAYS, 0, 0);
  if (goal === FAIL || goal === FALSE) add(FAILS, 0, 0);
  else if (principal === NOT) addDecision(argument(goal, 1), module, FAIL, TRUE, isLast);
  else if (isControl(principal)) addBranches(goal, module, condition, isLast);
  else if (principal === 0 || !isConstruct(goal, module)) {
    addSimpleGoal(goal, module, condition);
    if (isLast) add(EXITS, 0, 0);
  } else if (principal === FORALL) addForall(goal, module, isLast);
  else addDecision(argument(goal, 1), module, TRUE, principal === ONCE ? FAIL : TRUE, isLast);
}

/** Fills `GOALS`. `head` is 0 unless goals may join it. */
export function listGoals(body: i32, module: i32, head: i32, isTraced: bool): void {
  truncate(GOALS, 0);
  inlines = !isTraced;
  joinedHead = head;
  addBody(body, module, 0, true);
}
