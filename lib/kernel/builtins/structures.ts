/** Taking terms apart, building them, and changing their arguments. */
import { assign, bind, freezeHeap, isAttributed } from '../machine/trail.ts';
import { BOUNDARY, CHANGED_FROM, CHANGED_TO, HEAP_BASE, HEAP_TOP } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { cons, hasRoom, listOf, newCompound } from '../terms/building.ts';
import {
  argumentsOf,
  deref,
  headOf,
  isImmediate,
  isList,
  isSmall,
  isSymbol,
  isVariable,
  small,
  tailOf,
  ZERO,
} from '../terms/cells.ts';
import { copyTerm, NO_ROOM } from '../terms/copy.ts';
import { arityOf, functorFor, isCompound, nameOf, principalOf } from '../terms/functors.ts';
import { NIL } from '../terms/names.ts';
import { unify, unifyConstant } from '../terms/unify.ts';
import { skipList, skippedLength } from '../terms/walk.ts';
import {
  B_SET_DICT,
  DECLINED,
  FAILED,
  NB_SET_DICT,
  NB_SETARG,
  NEEDS_ROOM,
  SETARG,
  SUCCEEDED,
} from './ids.ts';
import { answer, outcome } from './outcomes.ts';

const LARGEST_ARITY: i32 = 1 << 26;

/** functor/3, or else compound_name_arity/3. */
export function nameAndArity(term: i32, name: i32, arity: i32, isFunctor: bool): i32 {
  if (isCompound(term)) {
    const principal = principalOf(term);
    if (isFunctor && arityOf(principal) === 0) return DECLINED;
    return outcome(
      unifyConstant(name, nameOf(principal)) && unifyConstant(arity, small(arityOf(principal))),
    );
  }
  if (!isVariable(term))
    return isFunctor ? outcome(unify(name, term) && unifyConstant(arity, ZERO)) : DECLINED;
  const count = arity >> 3;
  if (!isSymbol(name) || !isSmall(arity) || count < 0 || count > LARGEST_ARITY) return DECLINED;
  if (count === 0 && isFunctor) return answer(term, name);
  if (!hasRoom(4 + (count << 2))) return NEEDS_ROOM;
  const made = newCompound(functorFor(name, count));
  for (let at = argumentsOf(made); at < argumentsOf(made) + (count << 2); at += 4) setWord(at, at);
  bind(term, made);
  return SUCCEEDED;
}

/** The address of an argument, or 0 if there is none at that position. */
// @inline
export function placeOfArgument(position: i32, term: i32): i32 {
  const index = (position >> 3) - 1;
  return index >= 0 && index < arityOf(principalOf(term)) ? argumentsOf(term) + (index << 2) : 0;
}

export function argumentAt(position: i32, term: i32, value: i32): i32 {
  if (!isSmall(position) || !isCompound(term)) return DECLINED;
  const place = placeOfArgument(position, term);
  if (place === 0) return FAILED;
  const found = deref(word(place));
  return isVariable(found) ? outcome(unify(value, found)) : answer(value, found);
}

function compose(term: i32, name: i32, items: i32, needsArguments: bool): i32 {
  if (!isSymbol(name) || skipList(items) !== NIL) return DECLINED;
  const count = skippedLength();
  if (count === 0 && needsArguments) return answer(term, name);
  if (!hasRoom(4 + (count << 2))) return NEEDS_ROOM;
  const made = newCompound(functorFor(name, count));
  let at = argumentsOf(made);
  for (let rest = items; rest !== NIL; rest = tailOf(rest)) {
    setWord(at, headOf(rest));
    at += 4;
  }
  bind(term, made);
  return SUCCEEDED;
}

export function nameAndArguments(term: i32, name: i32, items: i32): i32 {
  if (isVariable(term)) return compose(term, name, items, false);
  if (!isCompound(term)) return DECLINED;
  const principal = principalOf(term);
  if (!hasRoom(arityOf(principal) << 3)) return NEEDS_ROOM;
  const found = listOf(argumentsOf(term), arityOf(principal), 4, NIL);
  return unifyConstant(name, nameOf(principal)) ? answer(items, found) : FAILED;
}

export function univ(term: i32, parts: i32): i32 {
  if (isVariable(term))
    return isList(parts) ? compose(term, headOf(parts), tailOf(parts), true) : DECLINED;
  if (!isCompound(term)) return answer(parts, cons(term, NIL));
  const principal = principalOf(term);
  if (arityOf(principal) === 0) return DECLINED;
  if (!hasRoom(8 + (arityOf(principal) << 3))) return NEEDS_ROOM;
  return answer(
    parts,
    cons(nameOf(principal), listOf(argumentsOf(term), arityOf(principal), 4, NIL)),
  );
}

/** Has each new cell hold its value itself, not by way of an older variable that backtracking unbinds. */
function settleNewCells(): void {
  for (let at = word(BOUNDARY); at < word(HEAP_TOP); at += 4) setWord(at, deref(word(at)));
}

/** The term, or a copy of it, that backtracking will not free; 0 if there is no room. */
export function lasting(value: i32, isCopied: bool): i32 {
  if (isImmediate(value)) return value;
  // The code counts on backtracking to free what it has built since its last look at the heap.
  if (!hasRoom(0)) return 0;
  const copy = isCopied ? copyTerm(value, true) : value;
  if (copy === NO_ROOM) return 0;
  if (!isCopied) settleNewCells();
  freezeHeap();
  return deref(copy);
}

/** setarg/3, nb_setarg/3 or nb_linkarg/3, or the like for a dict. */
export function setArgument(id: i32, position: i32, term: i32, value: i32): i32 {
  if (!isSmall(position) || position < 0 || !isCompound(term)) return DECLINED;
  const place = placeOfArgument(position, term);
  if (place === 0) return FAILED;
  const offset = place - word(HEAP_BASE);
  if (offset < word(CHANGED_FROM)) setWord(CHANGED_FROM, offset);
  if (offset > word(CHANGED_TO)) setWord(CHANGED_TO, offset);
  if (id !== SETARG && id !== B_SET_DICT) {
    const kept = lasting(value, id === NB_SETARG || id === NB_SET_DICT);
    if (kept === 0) return NEEDS_ROOM;
    setWord(place, kept);
    return SUCCEEDED;
  }
  const before = deref(word(place));
  // As in SWI-Prolog, a variable is the argument itself, and gets the value too.
  if (id === SETARG && isVariable(before) && !isAttributed(before))
    return outcome(unify(before, value));
  if (before !== value) assign(place, value);
  return SUCCEEDED;
}
