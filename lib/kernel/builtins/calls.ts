/** Built-ins that go on with another call. Each gives the address to go on at, or else `DECLINED`. */
import { linkFor, stripModule, strippedModule } from '../database/links.ts';
import { arityOfHead } from '../database/search.ts';
import { isWholeBody } from '../lowering/goals.ts';
import { FAIL_STUB, PROCEED_STUB, RECALL_STUB } from '../machine/instructions.ts';
import { ARGUMENTS, MOST_ARGUMENTS, SITE } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import {
  areSmall,
  deref,
  hasFunctor,
  isList,
  isSmall,
  isSymbol,
  isVariable,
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
  BRACES,
  CALL_BODY,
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
    setWord(ARGUMENTS, goal);
    setWord(ARGUMENTS + 4, module);
    return callLink(SYSTEM, CALL_BODY);
  }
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

/** `'$body'(Goal, Module, Barrier)`, for a part of a control construct that has been checked. */
export function callPart(): i32 {
  const goal = stripModule(word(ARGUMENTS), deref(word(ARGUMENTS + 4)));
  if (goal === TRUE) return PROCEED_STUB;
  if (goal !== CUT && (!isGoal(goal) || !isControl(goalFunctor(goal))))
    return callStripped(goal, 0);
  setWord(ARGUMENTS, goal);
  setWord(ARGUMENTS + 4, strippedModule());
  return callLink(SYSTEM, CONTROL);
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
