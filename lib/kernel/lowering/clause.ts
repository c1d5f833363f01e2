/**
 * Lowers a clause to byte code. Here alone it is decided where variables live, which conditions need
 * a choice point, which calls are last calls, and where woken goals run: after the head, and after
 * each goal.
 */
import { UNIFIES } from '../builtins/ids.ts';
import {
  CLAUSE_BODY,
  CLAUSE_CELLS,
  CLAUSE_CODE,
  CLAUSE_FLAGS,
  CLAUSE_HEAD,
  CLAUSE_SIZE,
  JOINS_HEAD,
} from '../database/layout.ts';
import {
  ALLOCATE,
  CODE_CLAUSE,
  CODE_FRAME_SIZE,
  CODE_HEAD_SLOTS,
  CODE_HEADER,
  CODE_SIZE,
  CODE_TRACED,
  CUT,
  FAIL,
  GET_BARRIER,
  IS_NEW,
  JUMP,
  LEAVE_AND_PROCEED,
  LOWER_BARRIER,
  NECK_CUT,
  PROCEED,
  SOFT_CUT,
  TRUST,
  TRY,
} from '../machine/instructions.ts';
import { FRAME_SLOTS, MASKED_SLOTS, UNMASKED_SLOTS } from '../machine/layout.ts';
import { allocate } from '../memory/allocator.ts';
import { ARGUMENTS, DISCARDED, SCANNED, TEMPORARIES } from '../memory/registers.ts';
import {
  append,
  CODE,
  entry,
  GOALS,
  NESTED,
  SEEN,
  sizeOf,
  SOURCE,
  truncate,
  VARIABLES,
} from '../memory/vector.ts';
import { clearBytes, copyBytes, setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argument, argumentsOf, deref } from '../terms/cells.ts';
import { moveCells, moved } from '../terms/copy.ts';
import { arityOf, goalFunctor } from '../terms/functors.ts';
import { analyse, assignSlots, headSlots, isLastCall, NECK } from './analysis.ts';
import { emitCall } from './calls.ts';
import {
  builtInOf,
  CALLS,
  CALLS_TERM,
  CLOSES,
  CUTS,
  CUTS_SOFTLY,
  ELSE,
  EXITS,
  FAILS,
  GETS_BARRIER,
  GOAL_DETAIL,
  GOAL_KIND,
  GOAL_SIZE,
  GOAL_TERM,
  GUARDS,
  JOINS,
  listGoals,
  OPENS,
  RUNS,
  STAYS,
  THEN,
  TRIES,
} from './goals.ts';
import { emitInline, NO_GUARD } from './inline.ts';
import {
  clearOwners,
  clearSlotOwners,
  Cursor,
  define,
  emit,
  emit3,
  emitForward,
  emitSite,
  emitSlots,
  emitWake,
  isSet,
  patch,
  registerOperand,
  resolveForward,
  restoreOwners,
  saveOwners,
  settleIn,
  unsetSince,
  VARIABLE_REGISTERS,
  variableOperand,
} from './output.ts';
import { emitGet, emitKeyTest, emitMove, valueOperand } from './terms.ts';
import {
  CLAUSE_BARRIER,
  field,
  forgetVariables,
  HOME,
  IS_PERMANENT,
  isMarker,
  LAST_USE,
  markerAt,
  nextVariable,
  OCCURRENCES,
  VARIABLE_SIZE,
  walkVariables,
} from './variables.ts';

let hasFrame: bool = false;
/** False after a last call, an exit or a failure. */
let isReachable: bool = true;

// @inline
function goalField(name: i32): i32 {
  return word(entry(GOALS, Cursor.position + name));
}

/** The operand for a barrier that is about to be made. */
function barrierTarget(marker: i32): i32 {
  return marker === 0 ? DISCARDED : variableOperand(marker) & ~IS_NEW;
}

/** Makes the variables that a branch would set, and that goals after the branches use. */
function emitSharedVariables(end: i32): void {
  for (let position = Cursor.position; position < end; position += GOAL_SIZE) {
    if (word(entry(GOALS, position + GOAL_TERM)) === 0) continue;
    walkVariables(word(entry(GOALS, position + GOAL_TERM)));
    for (let marker = nextVariable(); marker !== 0; marker = nextVariable())
      if (!isSet(marker) && word(field(marker, LAST_USE)) > end)
        emitMove(DISCARDED, variableOperand(marker));
  }
}

/** Spares the choice point of a branch whose first goal is a unification that must fail. */
function emitSkip(): i32 {
  if (
    goalField(GOAL_SIZE + GOAL_KIND) !== RUNS ||
    builtInOf(goalField(GOAL_SIZE + GOAL_DETAIL)) !== UNIFIES
  )
    return 0;
  const goal = goalField(GOAL_SIZE + GOAL_TERM);
  return emitKeyTest(argument(goal, 1), argument(goal, 2));
}

/** Emits the start of a branch, and gives the list of the addresses that lead to the next. */
function emitBranchStart(): i32 {
  let failures: i32 = 0;
  if (goalField(GOAL_KIND) === TRIES) {
    emit(TRY);
    emit(barrierTarget(goalField(GOAL_TERM)));
    return emitForward(0);
  }
  for (Cursor.position += GOAL_SIZE; goalField(GOAL_KIND) !== THEN; Cursor.position += GOAL_SIZE) {
    Cursor.temporary = TEMPORARIES;
    failures = emitInline(goalField(GOAL_TERM), goalField(GOAL_DETAIL), failures);
  }
  return failures;
}

function emitBranches(): void {
  emitSharedVariables(goalField(GOAL_DETAIL));
  const seen = sizeOf(SEEN);
  let joins: i32 = 0;
  let mayWake = false;
  let heapUse: i32 = 0;
  while (goalField(GOAL_KIND) !== CLOSES) {
    Cursor.position += GOAL_SIZE;
    const kind = goalField(GOAL_KIND);
    const hasOthers = kind === TRIES || kind === GUARDS;
    if (hasOthers) saveOwners(NESTED);
    const skips = kind === TRIES ? emitSkip() : 0;
    const failures = hasOthers ? emitBranchStart() : 0;
    const heapUseAtStart = Cursor.heapUse;
    if (hasOthers) Cursor.position += GOAL_SIZE;
    emitGoals();
    if (isReachable) {
      emit(JUMP);
      joins = emitForward(joins);
      mayWake = mayWake || Cursor.mayWake;
      if (Cursor.heapUse > heapUse) heapUse = Cursor.heapUse;
    }
    unsetSince(seen);
    if (hasOthers) restoreOwners(NESTED);
    if (kind !== GUARDS) clearOwners();
    if (kind === TRIES) emitSlots(Cursor.position);
    resolveForward(failures);
    if (kind === TRIES) emit(TRUST);
    resolveForward(skips);
    Cursor.heapUse = heapUseAtStart;
    Cursor.mayWake = false;
    isReachable = true;
  }
  if (joins === sizeOf(CODE) - 4) {
    joins = word(entry(CODE, joins));
    truncate(CODE, sizeOf(CODE) - 8);
  } else isReachable = joins !== 0;
  resolveForward(joins);
  Cursor.mayWake = mayWake;
  Cursor.heapUse = heapUse;
}

function emitCut(barrier: i32): void {
  if (barrier === NECK) emit(NECK_CUT);
  else emit3(CUT, valueOperand(deref(barrier)), goalField(GOAL_DETAIL));
  emitSite(Cursor.position + GOAL_SIZE);
}

function emitGoal(kind: i32): void {
  if (kind === STAYS) return;
  const term = goalField(GOAL_TERM);
  if (kind === CALLS || kind === CALLS_TERM) {
    const isLast = isLastCall(Cursor.position);
    const terms = kind === CALLS ? argumentsOf(term) : entry(GOALS, Cursor.position + GOAL_TERM);
    emitCall(
      goalField(GOAL_DETAIL),
      terms,
      kind === CALLS ? arityOf(goalFunctor(term)) : 1,
      isLast,
      hasFrame,
    );
    isReachable = !isLast;
    return;
  }
  if (kind !== JOINS && kind !== EXITS) emitWake();
  if (kind === RUNS || kind === JOINS) emitInline(term, goalField(GOAL_DETAIL), NO_GUARD);
  else if (kind === OPENS) emitBranches();
  else if (kind === CUTS) emitCut(term);
  else if (kind === GETS_BARRIER) emitGet(variableOperand(CLAUSE_BARRIER), deref(term), 0);
  else if (kind === CUTS_SOFTLY) {
    emit(SOFT_CUT);
    emit(variableOperand(term));
  } else {
    emit(kind === FAILS ? FAIL : hasFrame ? LEAVE_AND_PROCEED : PROCEED);
    isReachable = false;
  }
}

/** Up to the end of the branch, or of the clause. */
function emitGoals(): void {
  for (; Cursor.position < sizeOf(GOALS); Cursor.position += GOAL_SIZE) {
    const kind = goalField(GOAL_KIND);
    if (kind === ELSE || kind === CLOSES) return;
    Cursor.temporary = TEMPORARIES;
    if (isReachable) emitGoal(kind);
    else if (kind === OPENS) Cursor.position = goalField(GOAL_DETAIL);
  }
}

/** Arguments that are variables of the frame go there at once. */
function emitAllocate(terms: i32): void {
  emit3(ALLOCATE, FRAME_SLOTS + (Cursor.slotCount << 2), 0);
  const start = sizeOf(CODE);
  for (let i: i32 = 0; i < Cursor.arity; i++) {
    const term = deref(word(terms + (i << 2)));
    if (!isMarker(term) || isSet(term) || word(field(term, IS_PERMANENT)) === 0) continue;
    emit(define(term) >> 4);
    emit(ARGUMENTS + (i << 2));
    // No term is 0, so this tells `emitHead` that the argument is done.
    setWord(entry(NESTED, i << 2), 0);
  }
  patch(start - 4, sizeOf(CODE) - start);
}

/** No site has a bit for the later slots, so they must hold a term from the start. */
function emitUnmaskedSlots(): void {
  for (let offset: i32 = 0; offset < sizeOf(VARIABLES); offset += VARIABLE_SIZE) {
    const marker = markerAt(offset);
    const isUnmasked = word(field(marker, HOME)) >> 4 >= UNMASKED_SLOTS;
    if (isUnmasked && word(field(marker, IS_PERMANENT)) !== 0 && !isSet(marker))
      emitMove(DISCARDED, variableOperand(marker));
  }
}

function emitHead(head: i32): void {
  Cursor.arity = arityOf(goalFunctor(head));
  truncate(NESTED, 0);
  const terms = append(NESTED, Cursor.arity << 2);
  for (let i: i32 = 0; i < Cursor.arity; i++)
    setWord(terms + (i << 2), deref(word(argumentsOf(head) + (i << 2))));
  if (hasFrame) emitAllocate(terms);
  if (Cursor.slotCount > MASKED_SLOTS) emitUnmaskedSlots();
  for (let i: i32 = 0; i < Cursor.arity; i++) {
    const term = word(terms + (i << 2));
    const staysInPlace =
      isMarker(term) &&
      !isSet(term) &&
      word(field(term, IS_PERMANENT)) === 0 &&
      i < VARIABLE_REGISTERS;
    Cursor.unmatched = i + 1;
    if (staysInPlace && word(field(term, OCCURRENCES)) > 1) settleIn(term, i);
    else if (term !== 0) emitGet(registerOperand(i), term, 0);
  }
  Cursor.arity = 0;
}

function emitClause(head: i32, isSingleSided: bool): void {
  truncate(CODE, 0);
  clearBytes(append(CODE, CODE_HEADER), CODE_HEADER);
  unsetSince(0);
  clearOwners();
  clearSlotOwners();
  Cursor.position = -1;
  Cursor.temporary = TEMPORARIES;
  Cursor.unmatched = Cursor.heapUse = 0;
  Cursor.mayWake = Cursor.isOutOfRegisters = false;
  isReachable = true;
  if (isSingleSided) emit(LOWER_BARRIER);
  emitHead(head);
  if (word(field(CLAUSE_BARRIER, OCCURRENCES)) > 1) {
    emit(GET_BARRIER);
    emit(barrierTarget(CLAUSE_BARRIER));
  }
  Cursor.position = 0;
  emitGoals();
}

/**
 * Gives a clause its code, or its code for the debugger, from the terms of `source`. The goals are
 * looked up in `module`.
 */
export function lower(
  clause: i32,
  source: i32,
  module: i32,
  isSingleSided: bool,
  isTraced: bool,
  keepsHead: bool,
): void {
  const size = word(source + CLAUSE_SIZE) - CLAUSE_CELLS;
  truncate(SOURCE, 0);
  const copy = append(SOURCE, size);
  const distance = copy - source - CLAUSE_CELLS;
  moveCells(copy, source + CLAUSE_CELLS, size, distance);
  const head = moved(word(source + CLAUSE_HEAD), distance);
  const joins = (word(source + CLAUSE_FLAGS) & JOINS_HEAD) !== 0;
  truncate(SEEN, 0);
  forgetVariables();
  listGoals(moved(word(source + CLAUSE_BODY), distance), module, joins ? head : 0, isTraced);
  const headStart = sizeOf(VARIABLES);
  const needsFrame = analyse(head, keepsHead);
  for (
    let attempt: i32 = 0;
    attempt === 0 || (attempt === 1 && Cursor.isOutOfRegisters);
    attempt++
  ) {
    Cursor.slotCount = assignSlots(attempt > 0);
    hasFrame = needsFrame || Cursor.slotCount > 0;
    emitClause(head, isSingleSided);
  }
  patch(CODE_SIZE, sizeOf(CODE));
  patch(CODE_CLAUSE, clause);
  patch(CODE_HEAD_SLOTS, headSlots(headStart));
  patch(CODE_FRAME_SIZE, hasFrame ? FRAME_SLOTS + (Cursor.slotCount << 2) : 0);
  const code = allocate(sizeOf(CODE), SCANNED);
  copyBytes(code, entry(CODE, 0), sizeOf(CODE));
  setWord(isTraced ? word(clause + CLAUSE_CODE) + CODE_TRACED : clause + CLAUSE_CODE, code);
}
