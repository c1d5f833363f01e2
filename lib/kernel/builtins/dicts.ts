/** Looking a key up in a dict, whose arguments are the tag, then value and key in key order. */
import { word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { argumentsOf, deref, isSmall, isVariable } from '../terms/cells.ts';
import { compare } from '../terms/compare.ts';
import { arityOf, isCompound, nameOf, principalOf } from '../terms/functors.ts';
import { DICT } from '../terms/names.ts';
import { unify } from '../terms/unify.ts';
import { DECLINED, FAILED } from './ids.ts';
import { answer, outcome } from './outcomes.ts';
import { isAtom } from './tests.ts';

/** To order two atoms takes a call of the host, in which time this many keys can be passed over. */
const FEW_KEYS: i32 = 64;

export function isDict(term: i32): bool {
  return isCompound(term) && nameOf(principalOf(term)) === DICT;
}

/** The address of the key's value, or 0. */
function placeOfValue(key: i32, dict: i32): i32 {
  let first = argumentsOf(dict) + 4;
  let count = arityOf(principalOf(dict)) >> 1;
  while (count > FEW_KEYS) {
    const half = count >> 1;
    if (compare(deref(word(first + (half << 3) + 4)), key) > 0) count = half;
    else {
      first += half << 3;
      count -= half;
    }
  }
  for (let at = first; at < first + (count << 3); at += 8)
    if (deref(word(at + 4)) === key) return at;
  return 0;
}

/** get_dict/3 with a known key; or else ./3, to which a missing key is an error. */
export function valueOfKey(key: i32, dict: i32, value: i32, mayFail: bool): i32 {
  if (!isDict(dict) || !(isSmall(key) || isAtom(key))) return DECLINED;
  const place = placeOfValue(key, dict);
  if (place === 0) return mayFail ? FAILED : DECLINED;
  const found = deref(word(place));
  return isVariable(found) ? outcome(unify(value, found)) : answer(value, found);
}
