/** Runs a deterministic built-in. */
import { LINK_FUNCTOR, LINK_MODULE } from '../database/layout.ts';
import { stripModule, strippedModule } from '../database/links.ts';
import { takeShortcut, timeBuiltIn } from '../host.ts';
import { setCounting } from '../machine/depth.ts';
import { reserveHeap } from '../machine/stacks.ts';
import {
  ARGUMENTS,
  CHECKS_OCCURRENCE,
  HEAP_WANTED,
  MODE,
  SAMPLED,
  SITE,
  SUBJECT,
} from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { evaluate, orderOfValues } from '../terms/arithmetic.ts';
import { newVariable } from '../terms/building.ts';
import {
  areSmall,
  argument,
  deref,
  fitsSmall,
  hasFunctor,
  isSmall,
  isVariable,
  LARGEST_SMALL,
  small,
  ZERO,
} from '../terms/cells.ts';
import { areIdentical, compare, orderOf } from '../terms/compare.ts';
import { isCompound } from '../terms/functors.ts';
import {
  EQUALS_SIGN,
  FALSE,
  GREATER_SIGN,
  LESS_SIGN,
  NIL,
  PAIR,
  QUALIFIED,
  TRUE,
} from '../terms/names.ts';
import { DEPENDS_ON_GOALS, tryUnifying } from '../terms/trial.ts';
import { unify, unifyConstant } from '../terms/unify.ts';
import { firstVariable, isSurelyAcyclic } from '../terms/walk.ts';
import { getAttribute, NO_VALUE, putAttribute } from './attributes.ts';
import { addToBag, closeBag, openBag } from './bags.ts';
import { blockSignals, endWatch, hasEnded, unblockSignals, watch } from './clean-ups.ts';
import { assertClause, retractAll } from './database.ts';
import {
  createDict,
  dictPairs,
  isDict,
  overlay,
  putAll,
  putValue,
  selectDict,
  setValue,
  swapValue,
  valueOfKey,
} from './dicts.ts';
import { getGlobal, isUnset, setGlobal, setGlobalUntilBacktracking } from './globals.ts';
import { guard, leaveGuard, takeBall } from './handlers.ts';
import * as ids from './ids.ts';
import { DECLINED, FAILED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { listLength, memberchk, skipListTo } from './lists.ts';
import { answer, outcome } from './outcomes.ts';
import { copySharingGround, rename } from './renaming.ts';
import { sortBy, sortList } from './sorting.ts';
import { argumentAt, nameAndArguments, nameAndArity, setArgument, univ } from './structures.ts';
import { hasType, passingOrders } from './tests.ts';
import { convertText } from './text.ts';
import { descend } from './trees.ts';
import {
  areVariants,
  copyInto,
  freeVariables,
  hasAttributedVariables,
  numberVariables,
  subsumes,
  termVariables,
  unifier,
  unifySoundly,
} from './variables.ts';

// @inline
function context(): i32 {
  return word(word(SITE) + LINK_MODULE);
}

function compareInto(order: i32, a: i32, b: i32): i32 {
  if (!isVariable(order) && order !== LESS_SIGN && order !== EQUALS_SIGN && order !== GREATER_SIGN)
    return DECLINED;
  return answer(order, EQUALS_SIGN + orderOf(a, b) * (GREATER_SIGN - EQUALS_SIGN));
}

function successor(a: i32, b: i32): i32 {
  if (
    isSmall(a) &&
    a >= ZERO &&
    a < small(LARGEST_SMALL) &&
    (isVariable(b) || (isSmall(b) && b >= ZERO))
  )
    return answer(b, a + 8);
  return isVariable(a) && isSmall(b) && b > ZERO ? answer(a, b - 8) : DECLINED;
}

function answerSmall(term: i32, value: i32): i32 {
  return fitsSmall(value) && (isVariable(term) || isSmall(term))
    ? answer(term, small(value))
    : DECLINED;
}

function plus(a: i32, b: i32, sum: i32): i32 {
  if (areSmall(a, b)) return answerSmall(sum, (a >> 3) + (b >> 3));
  if (areSmall(a, sum)) return answerSmall(b, (sum >> 3) - (a >> 3));
  return areSmall(b, sum) ? answerSmall(a, (sum >> 3) - (b >> 3)) : DECLINED;
}

function strip(qualified: i32, module: i32, plain: i32): i32 {
  const term = stripModule(qualified, context());
  return hasFunctor(term, QUALIFIED)
    ? DECLINED
    : outcome(unifyConstant(module, strippedModule()) && unify(plain, term));
}

/** What a clause has instructions for, when it is called as a goal. */
function runTest(id: i32, a: i32, b: i32): i32 {
  const goal = word(word(SITE) + LINK_FUNCTOR);
  if (id <= ids.ATTVAR) return outcome(hasType(id, a));
  if (id <= ids.NOT_IDENTICAL) return outcome(areIdentical(a, b) === (id === ids.IDENTICAL));
  if (id === ids.UNIFIES) return outcome(unify(a, b));
  setWord(SUBJECT, 0);
  if (id === ids.IS) return answer(a, evaluate(b, goal));
  return outcome(
    (passingOrders(id) &
      (id >= ids.EQUAL ? orderOfValues(a, b, goal) : 1 << (compare(a, b) + 1))) !==
      0,
  );
}

function canTakeLong(id: i32): bool {
  if (id >= ids.COPY && id <= ids.KEYSORT) return true;
  return id === ids.NB_SETVAL || id === ids.ASSERTZ || id === ids.ASSERTA || id === ids.SORT_BY;
}

function attempt(id: i32, a: i32, b: i32, c: i32): i32 {
  switch (id) {
    case ids.SUCCEED:
      return SUCCEEDED;
    case ids.NEVER:
      return FAILED;
    case ids.NOT_UNIFIABLE: {
      const result = tryUnifying(a, b, false);
      return result === DEPENDS_ON_GOALS ? DECLINED : outcome(result === 0);
    }
    case ids.COMPARE:
      return compareInto(a, b, c);
    case ids.VARIANT:
    case ids.NOT_VARIANT:
      return areVariants(a, b, id === ids.VARIANT);
    case ids.SAME_TERM:
      return outcome(a === b || (!isCompound(a) && areIdentical(a, b)));
    case ids.SUBSUMES:
      return subsumes(a, b);
    case ids.UNIFY_SOUNDLY:
      return unifySoundly(a, b);
    case ids.FUNCTOR:
    case ids.NAME_ARITY:
      return nameAndArity(a, b, c, id === ids.FUNCTOR);
    case ids.ARG:
      return argumentAt(a, b, c);
    case ids.UNIV:
      return univ(a, b);
    case ids.NAME_ARGUMENTS:
      return nameAndArguments(a, b, c);
    case ids.SETARG:
    case ids.NB_SETARG:
    case ids.NB_LINKARG:
      return setArgument(id, a, b, c);
    case ids.COPY:
    case ids.COPY_PLAIN:
      return copySharingGround(a, b, id === ids.COPY);
    case ids.DUPLICATE:
      return copyInto(a, b, true);
    case ids.TERM_VARIABLES:
    case ids.VARIABLES_BEFORE_TAIL:
      return termVariables(a, b, id === ids.TERM_VARIABLES ? NIL : c);
    case ids.NONGROUND: {
      const variable = firstVariable(a);
      return outcome(variable !== 0 && unify(b, variable));
    }
    case ids.FREE_VARIABLES:
      return freeVariables(a, b, c, word(ARGUMENTS + 12));
    case ids.COUNT_DEPTH:
      return answer(a, setCounting(b === TRUE) ? TRUE : FALSE);
    case ids.NUMBERVARS:
      return numberVariables(a, b, c);
    case ids.NUMBERVARS_FROM_ZERO:
      return numberVariables(a, ZERO, newVariable());
    case ids.LENGTH:
      return listLength(a, b);
    case ids.SKIP_LIST:
      return skipListTo(a, b, c);
    case ids.MEMBERCHK:
      return memberchk(a, b);
    case ids.SORT:
    case ids.MSORT:
    case ids.KEYSORT:
      return sortList(a, b, id === ids.KEYSORT ? PAIR : ZERO, 1, id === ids.SORT);
    case ids.SORT_BY:
      return sortBy(a, b, c);
    case ids.SUCC:
      return successor(a, b);
    case ids.PLUS:
      return plus(a, b, c);
    case ids.IS_DICT:
      return outcome(isDict(a));
    case ids.GET_DICT:
    case ids.GET_DICT_EX:
      return valueOfKey(a, b, c, id === ids.GET_DICT);
    case ids.DICT_TAG:
      return outcome(isDict(a) && unify(b, argument(a, 1)));
    case ids.PUT_DICT:
      return putValue(a, b, c, word(ARGUMENTS + 12));
    case ids.SWAP_VALUE:
      return swapValue(a, b, c, word(ARGUMENTS + 12), word(ARGUMENTS + 16));
    case ids.DEL_DICT:
      return swapValue(a, b, c, word(ARGUMENTS + 12), 0);
    case ids.PUT_ALL:
      return putAll(a, b, c);
    case ids.DICT_CREATE:
      return createDict(a, b, c);
    case ids.DICT_PAIRS:
      return dictPairs(a, b, c);
    case ids.SELECT_FROM:
    case ids.OVERLAP:
      return overlay(a, b, id === ids.OVERLAP);
    case ids.SELECT_DICT:
      return selectDict(a, b, c);
    case ids.B_SET_DICT:
    case ids.NB_SET_DICT:
    case ids.NB_LINK_DICT:
      return setValue(id, a, b, c);
    case ids.DOT:
      return valueOfKey(b, a, c, false);
    case ids.UNIFIER:
      return unifier(a, b, c);
    case ids.RENAME:
      return rename(a, b, c);
    case ids.DESCEND:
      return descend(a, b, c);
    case ids.GET_ATTR:
      return getAttribute(a, b, c);
    case ids.PUT_ATTR:
    case ids.DEL_ATTR:
      return putAttribute(a, b, id === ids.PUT_ATTR ? c : NO_VALUE);
    case ids.GET_GLOBAL:
      return getGlobal(a, b);
    case ids.CURRENT_GLOBAL:
      return isUnset(a) ? FAILED : getGlobal(a, b);
    case ids.ACYCLIC:
    case ids.CYCLIC:
      return isSurelyAcyclic(a) ? outcome(id === ids.ACYCLIC) : DECLINED;
    case ids.ATTRIBUTED_VARIABLES:
      return hasAttributedVariables(a) ? DECLINED : answer(b, NIL);
    case ids.IS_DECIDED: {
      const result = areIdentical(a, b) ? 0 : tryUnifying(a, b, false);
      return (word(MODE) & CHECKS_OCCURRENCE) === 0 ? outcome(result === 0) : DECLINED;
    }
    case ids.B_SETVAL:
      return setGlobalUntilBacktracking(a, b);
    case ids.NB_SETVAL:
    case ids.NB_LINKVAL:
      return setGlobal(a, b, id === ids.NB_SETVAL);
    case ids.STRIP_MODULE:
      return strip(a, b, c);
    case ids.ASSERTZ:
    case ids.ASSERTA:
      return assertClause(a, context(), id === ids.ASSERTZ);
    case ids.RETRACTALL:
      return retractAll(a, context());
    case ids.GUARD:
      return guard(a, b === TRUE);
    case ids.LEAVE_GUARD:
      return leaveGuard(a);
    case ids.TAKE_BALL:
      return takeBall(a);
    case ids.BLOCK_SIGNALS:
      return blockSignals();
    case ids.UNBLOCK_SIGNALS:
      return unblockSignals();
    case ids.WATCH:
      return watch();
    case ids.END_WATCH:
      return endWatch();
    case ids.HAS_ENDED:
      return hasEnded(a, b);
    case ids.OPEN_BAG:
      return openBag();
    case ids.ADD_TO_BAG:
      return addToBag(a);
    case ids.CLOSE_BAG:
      return closeBag(a, b);
    default:
      return id >= ids.ATOM_CODES ? convertText(id, a, b) : runTest(id, a, b);
  }
}

/** Its arguments start at the address `terms`, in registers, so they follow the heap if it moves. */
export function runBuiltIn(id: i32, terms: i32): i32 {
  if (id === ids.SHORTCUT || id === ids.WIDE_SHORTCUT) return takeShortcut(word(SITE), terms);
  const isTimed = (word(MODE) & SAMPLED) !== 0 && canTakeLong(id);
  while (true) {
    if (isTimed) timeBuiltIn(false);
    const result = attempt(id, deref(word(terms)), deref(word(terms + 4)), deref(word(terms + 8)));
    if (isTimed) timeBuiltIn(true);
    if (result === DECLINED && id >= ids.ATOM_CODES && id <= ids.CHAR_CODE)
      return takeShortcut(word(SITE), terms);
    if (result !== NEEDS_ROOM) return result;
    reserveHeap(word(HEAP_WANTED));
  }
}
