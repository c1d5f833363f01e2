/** Built-ins that go on with another call. Each gives the address to go on at, or else `DECLINED`. */
import {
  IS_HOSTED,
  IS_SEALED,
  IS_TRANSPARENT,
  IS_WATCHED,
  PREDICATE_FLAGS,
  PREDICATE_META,
  PREDICATE_STORE,
} from '../database/layout.ts';
import { linkFor, predicateOf, stripModule, strippedModule } from '../database/links.ts';
import { arityOfHead } from '../database/search.ts';
import { isWholeBody } from '../lowering/goals.ts';
import { pushStopped } from '../machine/control.ts';
import { admitCall } from '../machine/depth.ts';
import {
  BODY_STUB,
  ENTER_STUB,
  FAIL_STUB,
  PROCEED_STUB,
  RECALL_STUB,
  RESTORE_STUB,
} from '../machine/instructions.ts';
import {
  ARGUMENTS,
  CHOICE,
  CONTROL_BASE,
  LIMITS_DEPTH,
  MODE,
  MOST_ARGUMENTS,
  SEES_CALLS,
  SITE,
  SUBJECT,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import {
  areSmall,
  argument,
  barrier,
  deref,
  hasFunctor,
  isList,
  isSmall,
  isStructure,
  isSymbol,
  isVariable,
  STRUCTURE,
} from '../terms/cells.ts';
import {
  functorFor,
  goalFunctor,
  isControl,
  isGoal,
  nameOf,
  principalOf,
} from '../terms/functors.ts';
import {
  AND,
  BRACES,
  CALL,
  CONTROL,
  COUNT,
  CUT,
  EMPTY_BRACES,
  INFINITE,
  NIL,
  QUALIFIED,
  SYSTEM,
  TRUE,
} from '../terms/names.ts';
import { loadArguments } from './database.ts';
import { DECLINED } from './ids.ts';
import { isAtom } from './tests.ts';

// @inline
export function callLink(module: i32, principal: i32): i32 {
  setWord(SITE, linkFor(module, principal));
  return RECALL_STUB;
}

/** As in SWI-Prolog, a control construct that is called as a term adds a level. */
// @inline
function passesDepth(): bool {
  return (word(MODE) & LIMITS_DEPTH) === 0 || admitCall(false);
}

/** For a goal that `stripModule` has given. The extra arguments are in the registers after the first. */
function callStripped(goal: i32, extra: i32): i32 {
  const module = strippedModule();
  if (!isGoal(goal)) return DECLINED;
  const arity = arityOfHead(goal);
  if (arity + extra > MOST_ARGUMENTS || hasFunctor(goal, QUALIFIED)) return DECLINED;
  const principal =
    extra === 0
      ? goalFunctor(goal)
      : functorFor(isSymbol(goal) ? goal : nameOf(principalOf(goal)), arity + extra);
  if (isControl(principal)) {
    if (extra > 0 || !isWholeBody(goal)) return DECLINED;
    return passesDepth() ? callBody(goal, module, newestBarrier()) : FAIL_STUB;
  }
  if (principal === CALL && !passesDepth()) return FAIL_STUB;
  if (arity === 0)
    for (let at: i32 = 0; at < extra << 2; at += 4)
      setWord(ARGUMENTS + at, word(ARGUMENTS + 4 + at));
  else if (arity > 1)
    for (let at = (extra - 1) << 2; at >= 0; at -= 4)
      setWord(ARGUMENTS + (arity << 2) + at, word(ARGUMENTS + 4 + at));
  loadArguments(goal);
  return callLink(module, principal);
}

export function callGoal(context: i32, extra: i32): i32 {
  return callStripped(stripModule(word(ARGUMENTS), context), extra);
}

/** `Module:Goal`. */
export function callInModule(): i32 {
  const module = deref(word(ARGUMENTS));
  return isAtom(module) ? callStripped(stripModule(word(ARGUMENTS + 4), module), 0) : DECLINED;
}

/** `@(Goal, Context)` of a plain goal. */
export function callAsFrom(caller: i32): i32 {
  const context = deref(word(ARGUMENTS + 4));
  const goal = stripModule(word(ARGUMENTS), caller);
  const module = strippedModule();
  if (!isAtom(context) || !isGoal(goal) || arityOfHead(goal) > MOST_ARGUMENTS) return DECLINED;
  const principal = goalFunctor(goal);
  if (principal === QUALIFIED || isControl(principal)) return DECLINED;
  const link = linkFor(module, principal);
  const predicate = predicateOf(link);
  if (predicate === 0) return DECLINED;
  const flags = word(predicate + PREDICATE_FLAGS);
  const ignoresContext =
    (flags & (IS_HOSTED | IS_TRANSPARENT | IS_SEALED)) === 0 &&
    word(predicate + PREDICATE_META) === 0;
  const site = ignoresContext ? link : linkFor(context, principal);
  const isReached = predicateOf(site) === predicate;
  const isSeen = (flags & (IS_HOSTED | IS_WATCHED)) !== 0 || (word(MODE) & SEES_CALLS) !== 0;
  if (!isReached && (isSeen || word(predicate + PREDICATE_STORE) === 0)) return DECLINED;
  loadArguments(goal);
  setWord(SITE, site);
  setWord(SUBJECT, predicate);
  return isReached ? RECALL_STUB : ENTER_STUB;
}

// @inline
export function newestBarrier(): i32 {
  return barrier(word(CHOICE) - word(CONTROL_BASE));
}

/** Pushes a frame that goes on with a body. */
// @inline
export function pushBody(body: i32, module: i32, cut: i32): void {
  const registers = pushStopped(12, RESTORE_STUB, BODY_STUB);
  setWord(registers, body);
  setWord(registers + 4, module);
  setWord(registers + 8, cut);
}

/** Calls a body that has been checked. A cut in it goes to the barrier. */
export function callBody(body: i32, context: i32, cut: i32): i32 {
  let goal = stripModule(body, context);
  for (; hasFunctor(goal, AND); goal = stripModule(argument(goal, 1), strippedModule()))
    pushBody(argument(goal, 2), strippedModule(), cut);
  if (goal === TRUE) return PROCEED_STUB;
  setWord(ARGUMENTS, goal);
  setWord(ARGUMENTS + 4, strippedModule());
  setWord(ARGUMENTS + 8, cut);
  if (goal === CUT || (isStructure(goal) && isControl(word(goal - STRUCTURE))))
    return callLink(SYSTEM, CONTROL);
  const next = callStripped(goal, 0);
  return next === DECLINED ? callLink(strippedModule(), CALL) : next;
}

/** `'$body'(Goal, Module, Barrier)`. */
export function callPart(): i32 {
  return callBody(word(ARGUMENTS), deref(word(ARGUMENTS + 4)), deref(word(ARGUMENTS + 8)));
}

function isListStart(term: i32): bool {
  return isVariable(term) || isList(term) || term === NIL;
}

/** phrase/2,3 of a non-terminal. The host translates any other body. */
export function callGrammar(context: i32, arity: i32): i32 {
  const body = stripModule(word(ARGUMENTS), context);
  if (arity === 2) setWord(ARGUMENTS + 8, NIL);
  if (!isGoal(body) || isList(body) || body === NIL || body === CUT || body === EMPTY_BRACES)
    return DECLINED;
  if (hasFunctor(body, BRACES) || isControl(goalFunctor(body))) return DECLINED;
  return isListStart(deref(word(ARGUMENTS + 4))) && isListStart(deref(word(ARGUMENTS + 8)))
    ? callStripped(body, 2)
    : DECLINED;
}

export function between(): i32 {
  const low = deref(word(ARGUMENTS));
  const high = deref(word(ARGUMENTS + 4));
  const value = deref(word(ARGUMENTS + 8));
  if (!areSmall(low, high) && !(isSmall(low) && high === INFINITE)) return DECLINED;
  const isEndless = high === INFINITE;
  if (isSmall(value))
    return value >= low && (isEndless || value <= high) ? PROCEED_STUB : FAIL_STUB;
  if (!isVariable(value)) return DECLINED;
  return isEndless || low <= high ? callLink(SYSTEM, COUNT) : FAIL_STUB;
}
