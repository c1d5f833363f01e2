/** The modes of built-ins that are written in Prolog, since they have many solutions or call goals. */
import { ARGUMENTS } from '../memory/registers.ts';
import { setWord, word } from '../primitives.ts';
import type { bool, i32 } from '../primitives.ts';
import { deref, isVariable, small } from '../terms/cells.ts';
import { isCompound } from '../terms/functors.ts';
import { DICT_FUNCTION, EACH_ARGUMENT, EACH_ENTRY, OPEN_LENGTH } from '../terms/names.ts';
import { skipList, skippedLength } from '../terms/walk.ts';
import { isDict, isFunctionOfDict } from './dicts.ts';
import { ARG, DOT, GET_DICT, LENGTH } from './ids.ts';

function isOpenLength(): bool {
  const tail = skipList(word(ARGUMENTS));
  const size = deref(word(ARGUMENTS + 4));
  if (!isVariable(tail) || !isVariable(size) || tail === size) return false;
  setWord(ARGUMENTS, tail);
  setWord(ARGUMENTS + 8, small(skippedLength()));
  return true;
}

function isEachEntry(): bool {
  return isVariable(deref(word(ARGUMENTS))) && isDict(deref(word(ARGUMENTS + 4)));
}

/** For a built-in that has declined: the functor to call in `system`, with the arguments set for it; or 0. */
export function helperFor(id: i32): i32 {
  if (id === DOT) return isFunctionOfDict() ? DICT_FUNCTION : 0;
  if (id === GET_DICT) return isEachEntry() ? EACH_ENTRY : 0;
  if (id === LENGTH) return isOpenLength() ? OPEN_LENGTH : 0;
  const isEachArgument =
    id === ARG && isVariable(deref(word(ARGUMENTS))) && isCompound(deref(word(ARGUMENTS + 4)));
  return isEachArgument ? EACH_ARGUMENT : 0;
}
