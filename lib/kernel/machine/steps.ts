/**
 * What the loop does not do itself. Each function works on the machine's registers in memory, and
 * gives the address of the code to go on with.
 */
import {
  between,
  callAsFrom,
  callBody,
  callGoal,
  callGrammar,
  callInModule,
  callLink,
  callPart,
  newestBarrier,
} from '../builtins/calls.ts';
import {
  callContinuation,
  continueRest,
  exitReset,
  reset,
  shiftBall,
} from '../builtins/continuations.ts';
import { readClauses, retract } from '../builtins/database.ts';
import { runBuiltIn } from '../builtins/dispatch.ts';
import { throwBall } from '../builtins/handlers.ts';
import { helperFor } from '../builtins/helpers.ts';
import {
  BETWEEN,
  BODY,
  CALL_AS_FROM,
  CALL_BODY,
  CALL_CONTINUATION,
  CALL_GOAL,
  CALL_IN,
  CLAUSE,
  DECLINED,
  FAILED,
  IS_LAST,
  LIMIT_DEPTH,
  PHRASE,
  PROMISE,
  RESET,
  RETRACT,
  SHIFT,
  SUCCEED,
  SUCCEEDED,
  THROW,
} from '../builtins/ids.ts';
import { answer } from '../builtins/outcomes.ts';
import { isAtom } from '../builtins/tests.ts';
import { addTo } from '../database/chains.ts';
import {
  IS_DET,
  IS_DYNAMIC,
  IS_HIDDEN,
  IS_HOSTED,
  IS_SINGLE_SIDED,
  IS_TRANSPARENT,
  IS_WATCHED,
  LINK_FUNCTOR,
  LINK_MODULE,
  LINK_STORE,
  PREDICATE_BUILT_IN,
  PREDICATE_CHANGED,
  PREDICATE_FLAGS,
  PREDICATE_GOALS,
  PREDICATE_META,
  PREDICATE_STORE,
  STORE_ARITY,
  STORE_PATIENCE,
  STORE_SAVED,
  STORE_SELECTOR,
} from '../database/layout.ts';
import { predicateOf } from '../database/links.ts';
import { runClause, runSelected, search, searchOn } from '../database/search.ts';
import { makeSelector, select } from '../database/selectors.ts';
import {
  ALARM,
  ARGUMENTS,
  CHECKS_OCCURRENCE,
  CHOICE,
  COLLECT_AT,
  CONTROL_BASE,
  CUT_TO,
  EVALUATES_TABLES,
  FRAME,
  FUEL,
  HAS_OWN_TABLES,
  HEAP_TOP,
  IN_TRANSACTION,
  LIMITS_DEPTH,
  MODE,
  MONITORED,
  NEWEST_READ,
  OPERANDS,
  OVERDRAWN,
  RETURN,
  SEES_CALLS,
  SITE,
  SUBJECT,
  WAKE_FROM,
  WANTS_HOST,
} from '../memory/registers.ts';
import { double, leadingZeros, setDouble, setWord, trailingZeros, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { collectAnswer, collectJoined, retryAnswer, retryFeed } from '../tabling/answers.ts';
import { callTabled } from '../tabling/goals.ts';
import { structure } from '../terms/building.ts';
import {
  argument,
  deref,
  hasFunctor,
  headOf,
  offsetOfBarrier,
  tailOf,
  ZERO,
} from '../terms/cells.ts';
import { arityOf } from '../terms/functors.ts';
import {
  ATTRIBUTE,
  CALL,
  FALSE,
  NIL,
  QUALIFIED,
  SYSTEM,
  TRUE,
  UNIFY_HOOK,
  WAKE,
} from '../terms/names.ts';
import {
  popChoice,
  popFrame,
  pushChoice,
  restoreArguments,
  restoreStopped,
  stop,
} from './control.ts';
import { admitCall, beginCounting } from './depth.ts';
import {
  BODY_STUB,
  CLAUSE_STUB,
  CODE_FRAME_SIZE,
  COLLECT_STUB,
  CONTINUE_STUB,
  DISABLED_STUB,
  ENTER_STUB,
  exitStub,
  FAIL_STUB,
  FIND_STUB,
  FOUND_CYCLE,
  HOST_RETURN_STUB,
  JOINED_STUB,
  NO_RULE_MATCHES,
  NO_RULE_STUB,
  PROCEED_STUB,
  PROMISE_EXIT_STUB,
  PROMISE_FAILURE_STUB,
  RECALL_STUB,
  RESET_STUB,
  RESTORE_STUB,
  RETRY_CALL_STUB,
  RETRY_FEED_STUB,
  RETRY_FIND_STUB,
  SITE_CODE,
  WANTS_BODY,
  WANTS_CALL,
  WANTS_POLL,
  WANTS_RETURN,
} from './instructions.ts';
import { CHOICE_NEXT, STOPPED_REGISTERS } from './layout.ts';
import { exitPromise, failPromise, promise, promiseOf } from './promises.ts';
import { pruneChoices } from './pruning.ts';
import { isWaking } from './trail.ts';
import { cyclicBinding, takeWakeups } from './waking.ts';

const NO_SELECTOR: i32 = 1 << 30;
const MOST_QUALIFIERS: i32 = 1000;

/** Gives each meta argument exactly one qualifier. False if only the host can. */
function qualifyArguments(positions: i32, module: i32): bool {
  for (let rest = positions; rest !== 0; rest &= rest - 1) {
    const register = ARGUMENTS + (trailingZeros(rest) << 2);
    let term = deref(word(register));
    if (!hasFunctor(term, QUALIFIED)) term = structure(QUALIFIED, module, term, 0);
    for (
      let count: i32 = 0;
      isAtom(argument(term, 1)) && hasFunctor(argument(term, 2), QUALIFIED);
      count++
    ) {
      if (count === MOST_QUALIFIERS) return false;
      term = argument(term, 2);
    }
    setWord(register, term);
  }
  return true;
}

function chooseClause(store: i32, isDynamic: bool): i32 {
  if (isDynamic && (word(MODE) & IN_TRANSACTION) !== 0) return search(store, RETRY_CALL_STUB);
  if (word(store + STORE_SELECTOR) === 0) {
    addTo(store + STORE_PATIENCE, -1);
    if (word(store + STORE_PATIENCE) >= 0) return search(store, RETRY_CALL_STUB);
    setWord(store + STORE_PATIENCE, NO_SELECTOR);
    makeSelector(store);
  }
  const selector = word(store + STORE_SELECTOR);
  return selector === 0 ? search(store, RETRY_CALL_STUB) : runSelected(selector, select(selector));
}

function afterBuiltIn(result: i32, predicate: i32): i32 {
  if (result !== DECLINED)
    return result === SUCCEEDED ? PROCEED_STUB : result === FAILED ? FAIL_STUB : result;
  const helper = helperFor(word(predicate + PREDICATE_BUILT_IN));
  if (helper !== 0) return callLink(SYSTEM, helper);
  setWord(SUBJECT, predicate);
  return exitStub(WANTS_BODY);
}

function callBuiltIn(id: i32, link: i32): i32 {
  const module = word(link + LINK_MODULE);
  const arity = arityOf(word(link + LINK_FUNCTOR));
  switch (id) {
    case CALL_GOAL:
      return callGoal(module, arity - 1);
    case CALL_IN:
      return callInModule();
    case CALL_AS_FROM:
      return callAsFrom(module);
    case THROW:
      return throwBall();
    case PROMISE:
      promise(word(ARGUMENTS + 4), word(ARGUMENTS + 8));
      return callLink(module, CALL);
    case RESET:
      return reset(module);
    case SHIFT:
      return shiftBall();
    case CALL_CONTINUATION:
      return callContinuation();
    case BODY:
      return callPart();
    case CALL_BODY:
      return callBody(word(ARGUMENTS), deref(word(ARGUMENTS + 4)), newestBarrier());
    case LIMIT_DEPTH:
      beginCounting(deref(word(ARGUMENTS + 4)));
      return callLink(SYSTEM, CALL);
    case IS_LAST: {
      const offset = offsetOfBarrier(deref(word(ARGUMENTS)));
      const result = word(ARGUMENTS + 4);
      pruneChoices(offset);
      return answer(result, word(CHOICE) > word(CONTROL_BASE) + offset ? FALSE : TRUE);
    }
    case PHRASE:
      return callGrammar(module, arity);
    case BETWEEN:
      return between();
    case CLAUSE:
      return readClauses(word(ARGUMENTS), word(ARGUMENTS + 4), module);
    case RETRACT:
      return retract(word(ARGUMENTS), module);
    default:
      for (let i = arity; i < 3; i++) setWord(ARGUMENTS + (i << 2), ZERO);
      return runBuiltIn(id, ARGUMENTS);
  }
}

/** Runs the definition of a predicate, as called from the link in `SITE`. */
function enter(predicate: i32): i32 {
  const link = word(SITE);
  if (word(predicate + PREDICATE_BUILT_IN) !== 0)
    return afterBuiltIn(callBuiltIn(word(predicate + PREDICATE_BUILT_IN), link), predicate);
  const flags = word(predicate + PREDICATE_FLAGS);
  const store = word(predicate + PREDICATE_STORE);
  if (store === 0 || !qualifyArguments(word(predicate + PREDICATE_META), word(link + LINK_MODULE)))
    return exitStub(WANTS_CALL);
  if ((flags & IS_DYNAMIC) !== 0 && double(predicate + PREDICATE_CHANGED) > double(NEWEST_READ))
    setDouble(NEWEST_READ, double(predicate + PREDICATE_CHANGED));
  if ((flags & IS_TRANSPARENT) !== 0)
    setWord(ARGUMENTS + (word(store + STORE_ARITY) << 2), word(link + LINK_MODULE));
  if ((flags & IS_DET) !== 0) promiseOf(predicate);
  if ((flags & IS_SINGLE_SIDED) !== 0)
    setWord(pushChoice(NO_RULE_STUB, word(store + STORE_SAVED)) + CHOICE_NEXT, predicate);
  setWord(CUT_TO, word(CHOICE));
  return chooseClause(store, (flags & IS_DYNAMIC) !== 0);
}

/** Any call that the loop cannot make by a selector alone. */
export function call(link: i32): i32 {
  setWord(SITE, link);
  const predicate = predicateOf(link);
  const hosted = (word(MODE) & EVALUATES_TABLES) === 0 ? IS_HOSTED : IS_HOSTED | IS_WATCHED;
  if (predicate === 0) return exitStub(WANTS_CALL);
  if ((word(predicate + PREDICATE_FLAGS) & hosted) === 0) return enter(predicate);
  return word(predicate + PREDICATE_GOALS) === 0 || (word(MODE) & HAS_OWN_TABLES) !== 0
    ? exitStub(WANTS_CALL)
    : callTabled(word(predicate + PREDICATE_GOALS));
}

/** Whether there is more to `ALARM` than a binding that has been undone. */
function isAlarmReal(): bool {
  if (isWaking() || (word(MODE) & WANTS_HOST) !== 0) return true;
  setWord(WAKE_FROM, 0);
  setWord(ALARM, word(COLLECT_AT));
  return word(HEAP_TOP) > word(COLLECT_AT);
}

/** Most often there is one hook to call, which needs no loop around it. */
function wake(wakeups: i32): i32 {
  const chain = argument(headOf(wakeups), 1);
  const isSingle = tailOf(wakeups) === NIL && hasFunctor(chain, ATTRIBUTE);
  if (isSingle && argument(chain, 3) === NIL && isAtom(argument(chain, 1))) {
    setWord(ARGUMENTS, argument(chain, 2));
    setWord(ARGUMENTS + 4, argument(headOf(wakeups), 2));
    return callLink(argument(chain, 1), UNIFY_HOOK);
  }
  setWord(ARGUMENTS, wakeups);
  return callLink(SYSTEM, WAKE);
}

/** Where all that is left to do is in `FRAME` and `RETURN`: wakes goals, or else lets the host look. */
function attend(): i32 {
  if (!isWaking()) return exitStub(WANTS_POLL);
  if ((word(MODE) & CHECKS_OCCURRENCE) !== 0) {
    setWord(SUBJECT, cyclicBinding(word(WAKE_FROM)));
    if (word(SUBJECT) !== 0) return exitStub(FOUND_CYCLE);
  }
  const wakeups = takeWakeups();
  if ((word(MODE) & WANTS_HOST) === 0) setWord(ALARM, word(COLLECT_AT));
  return wakeups === NIL ? PROCEED_STUB : wake(wakeups);
}

// @inline
function isOutOfFuel(): bool {
  return word(FUEL) < ((word(MODE) & SEES_CALLS) === 0 ? 0 : OVERDRAWN);
}

export function interruptExit(): i32 {
  return isAlarmReal() || isOutOfFuel() ? attend() : word(RETURN);
}

function callSeen(link: i32): i32 {
  const predicate = predicateOf(link);
  // An unknown predicate is counted once it has been loaded.
  const isCounted = predicate !== 0 && (word(predicate + PREDICATE_FLAGS) & IS_HIDDEN) === 0;
  const id = word(predicate + PREDICATE_BUILT_IN);
  if ((word(MODE) & LIMITS_DEPTH) !== 0 && isCounted && !admitCall(id !== 0 && id <= SUCCEED))
    return FAIL_STUB;
  if ((word(MODE) & MONITORED) !== 0) return exitStub(WANTS_CALL);
  const selector = word(word(link + LINK_STORE) + STORE_SELECTOR);
  if (selector === 0) return call(link);
  setWord(CUT_TO, word(CHOICE));
  return runSelected(selector, select(selector));
}

/** For a call that has met the alarm, or has no fuel. */
export function interruptCall(link: i32): i32 {
  setWord(SITE, link);
  if (!isAlarmReal() && !isOutOfFuel()) return callSeen(link);
  addTo(FUEL, 1);
  stop(RECALL_STUB, arityOf(word(link + LINK_FUNCTOR)), -1);
  return attend();
}

/** Keeps what the code needs after the site that ends at `resume`. */
export function stopAt(resume: i32): void {
  const registers = word(resume - 12);
  if (word(resume + word(resume + SITE_CODE) + CODE_FRAME_SIZE) !== 0) setWord(RETURN, resume);
  stop(resume, 32 - leadingZeros(registers), registers);
}

export function wakeAt(resume: i32): i32 {
  if (!isAlarmReal()) return resume;
  stopAt(resume);
  return attend();
}

/** Has the host run a built-in that has declined, whose arguments are in `OPERANDS`. */
export function declineAt(resume: i32): i32 {
  stopAt(resume);
  for (let at: i32 = 0; at < 12; at += 4) setWord(ARGUMENTS + at, word(OPERANDS + at));
  return afterBuiltIn(DECLINED, predicateOf(word(SITE)));
}

export function step(stub: i32): i32 {
  if (stub === RESTORE_STUB) return restoreStopped();
  if (stub === BODY_STUB) return callPart();
  if (stub === PROMISE_EXIT_STUB) return exitPromise();
  if (stub === PROMISE_FAILURE_STUB) return failPromise();
  if (stub === CONTINUE_STUB) return continueRest();
  if (stub === RESET_STUB) return exitReset();
  if (stub === JOINED_STUB) return collectJoined();
  if (stub === ENTER_STUB) return enter(word(SUBJECT));
  if (stub === CLAUSE_STUB) return runClause(word(SUBJECT));
  if (stub === FIND_STUB) return search(word(SUBJECT), RETRY_FIND_STUB);
  if (stub === HOST_RETURN_STUB) {
    setWord(SUBJECT, word(word(FRAME) + STOPPED_REGISTERS));
    popFrame(word(FRAME));
    return exitStub(WANTS_RETURN);
  }
  if (stub >= COLLECT_STUB && stub <= RETRY_FEED_STUB)
    return stub === COLLECT_STUB
      ? collectAnswer()
      : stub === RETRY_FEED_STUB
        ? retryFeed()
        : retryAnswer();
  if (stub !== NO_RULE_STUB && stub !== DISABLED_STUB) return searchOn(stub);
  restoreArguments(word(CHOICE));
  setWord(SUBJECT, word(word(CHOICE) + CHOICE_NEXT));
  popChoice();
  return stub === DISABLED_STUB ? FAIL_STUB : exitStub(NO_RULE_MATCHES);
}
