/** Attributed variables. The attributes are a chain `att(Module, Value, More)` that ends in `[]`. */
import { assign, bind, isAttributed, raiseTrailFloor } from '../machine/trail.ts';
import { HEAP_TOP } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { hasRoom, newVariable, structure } from '../terms/building.ts';
import { argument, deref, hasFunctor, isVariable } from '../terms/cells.ts';
import { ATTRIBUTE, ATTRIBUTED, NIL } from '../terms/names.ts';
import { unify } from '../terms/unify.ts';
import { DECLINED, FAILED, NEEDS_ROOM, SUCCEEDED } from './ids.ts';
import { outcome } from './outcomes.ts';
import { isAtom } from './tests.ts';

/** In place of a value, to remove an attribute. */
export const NO_VALUE: i32 = 0;

// @inline
function attributesOf(term: i32): i32 {
  return isVariable(term) && isAttributed(term) ? deref(word(term + 4)) : NIL;
}

/** `NO_VALUE` if the dereferenced term has no such attribute. */
export function attributeOf(term: i32, module: i32): i32 {
  for (let chain = attributesOf(term); hasFunctor(chain, ATTRIBUTE); chain = argument(chain, 3))
    if (argument(chain, 1) === module) return argument(chain, 2);
  return NO_VALUE;
}

export function getAttribute(term: i32, module: i32, value: i32): i32 {
  if (!isAtom(module)) return DECLINED;
  const found = attributeOf(term, module);
  return found === NO_VALUE ? FAILED : outcome(unify(value, found));
}

/** Gives an unbound variable this chain of attributes, until backtracking. */
export function setAttributes(variable: i32, chain: i32): void {
  if (isAttributed(variable)) {
    // Without attributes it is a plain variable again, and must wake nothing.
    if (chain === NIL) assign(variable, newVariable());
    else assign(variable + 4, chain);
  } else if (chain !== NIL) {
    const attributed = structure(ATTRIBUTED, 0, NIL, 0) + 3;
    setWord(attributed, attributed);
    bind(variable, attributed);
    raiseTrailFloor(word(HEAP_TOP));
    // A lasting term may keep backtracking from freeing it, and call_residue_vars/2 would find it.
    assign(attributed + 4, chain);
  }
}

/** A new chain, since a cell of the old one may be the home of a variable. */
function withAttribute(chain: i32, module: i32, value: i32): i32 {
  const isEnd = !hasFunctor(chain, ATTRIBUTE);
  if (!isEnd && argument(chain, 1) !== module) {
    const more = withAttribute(argument(chain, 3), module, value);
    return structure(ATTRIBUTE, argument(chain, 1), argument(chain, 2), more);
  }
  const rest = isEnd ? NIL : argument(chain, 3);
  return value === NO_VALUE ? rest : structure(ATTRIBUTE, module, value, rest);
}

export function putAttribute(term: i32, module: i32, value: i32): i32 {
  if (value === NO_VALUE && attributesOf(term) === NIL) return SUCCEEDED;
  if (!isVariable(term) || !isAtom(module)) return DECLINED;
  let size: i32 = 32;
  for (
    let chain = attributesOf(term);
    hasFunctor(chain, ATTRIBUTE) && size < 1 << 28;
    chain = argument(chain, 3)
  )
    size += 16;
  if (!hasRoom(size)) return NEEDS_ROOM;
  setAttributes(term, withAttribute(attributesOf(term), module, value));
  return SUCCEEDED;
}
