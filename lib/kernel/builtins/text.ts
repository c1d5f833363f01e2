/** Short texts and integers as lists of codes or characters, and digits as integers. */
import { charAtom, joinCharacters } from '../host.ts';
import { allocate } from '../memory/allocator.ts';
import { SCANNED } from '../memory/registers.ts';
import { setWord, toDouble, toWord, word } from '../primitives.ts';
import type { bool, f64, i32 } from '../primitives.ts';
import { hasRoom, listOf } from '../terms/building.ts';
import { headOf, isList, isSmall, isString, isVariable, small, tailOf } from '../terms/cells.ts';
import { LONGEST_SPELLING } from '../terms/layout.ts';
import { NIL } from '../terms/names.ts';
import { integerCell, isPlainInteger, valueOf } from '../terms/numbers.ts';
import { codeOfChar, writeCodes } from '../terms/spellings.ts';
import { scratch } from './entries.ts';
import * as ids from './ids.ts';
import { DECLINED, FAILED, NEEDS_ROOM } from './ids.ts';
import { answer } from './outcomes.ts';
import { isAtom } from './tests.ts';

const MINUS: i32 = 45;
const DIGIT_ZERO: i32 = 48;
const LETTER_A: i32 = 97;
/** So many are exact in a double. */
const MOST_DIGITS: i32 = 15;
const KEPT_CHARS: i32 = 256;
const FIRST_SURROGATE: i32 = 0xd800;

/** The address of a table, which keeps its atoms from being freed. */
let charAtoms: i32 = 0;

function charFor(code: i32): i32 {
  if (code >= KEPT_CHARS) return charAtom(code);
  if (charAtoms === 0) charAtoms = allocate(KEPT_CHARS << 2, SCANNED);
  const place = charAtoms + (code << 2);
  if (word(place) === 0) setWord(place, charAtom(code));
  return word(place);
}

// The codes of a text are words in scratch memory. Each of these gives their count, or -1.

function writeDigits(value: f64, codes: i32): i32 {
  let count: i32 = value < 0 ? 2 : 1;
  for (let power: f64 = 10; power <= Math.abs(value); power *= 10) count++;
  setWord(codes, MINUS);
  let rest = Math.abs(value);
  for (let i = count - 1; i >= (value < 0 ? 1 : 0); i--) {
    const higher = Math.floor(rest / 10);
    setWord(codes + (i << 2), DIGIT_ZERO + toWord(rest - higher * 10));
    rest = higher;
  }
  return count;
}

// @inline
function writeText(term: i32, codes: i32): i32 {
  return isAtom(term) || isString(term) ? writeCodes(term, codes) : -1;
}

/** For a list that is short enough to be an exact integer. */
function writeItems(items: i32, codes: i32): i32 {
  let count: i32 = 0;
  let rest = items;
  for (; isList(rest) && count <= MOST_DIGITS; rest = tailOf(rest)) {
    const item = headOf(rest);
    if (isSmall(headOf(items)) ? !isSmall(item) : !isAtom(item)) return -1;
    setWord(codes + (count++ << 2), isSmall(item) ? item >> 3 : codeOfChar(item));
  }
  return rest === NIL ? count : -1;
}

/** It declines all but digits, which may follow a minus sign. */
function answerInteger(result: i32, codes: i32, count: i32): i32 {
  const first: i32 = word(codes) === MINUS ? 1 : 0;
  if (count <= first || count > MOST_DIGITS) return DECLINED;
  let value: f64 = 0;
  for (let i = first; i < count; i++) {
    const digit = word(codes + (i << 2)) - DIGIT_ZERO;
    if (digit < 0 || digit > 9) return DECLINED;
    value = value * 10 + toDouble(digit);
  }
  return answer(result, integerCell(first === 0 ? value : -value));
}

function answerList(items: i32, codes: i32, count: i32, isOfCodes: bool): i32 {
  if (count < 0) return DECLINED;
  if (!hasRoom(count << 3)) return NEEDS_ROOM;
  for (let at = codes; at < codes + (count << 2); at += 4)
    setWord(at, isOfCodes ? small(word(at)) : charFor(word(at)));
  return answer(items, listOf(codes, count, 4, NIL));
}

function startsWithKind(items: i32, isOfCodes: bool): bool {
  return isList(items) && (isVariable(headOf(items)) || isSmall(headOf(items)) === isOfCodes);
}

function charCode(char: i32, code: i32): i32 {
  if (isVariable(char) && isSmall(code) && code > 0 && code < small(FIRST_SURROGATE))
    return answer(char, charFor(code >> 3));
  const found = isAtom(char) && isVariable(code) ? codeOfChar(char) : -1;
  return found < 0 ? DECLINED : answer(code, small(found));
}

function numberOfText(text: i32, result: i32, codes: i32): i32 {
  const count = writeText(text, codes);
  const letter = (word(codes) | 32) - LETTER_A;
  return count > 0 && letter >= 0 && letter < 26 ? FAILED : answerInteger(result, codes, count);
}

/** For the built-ins from `ATOM_CODES` to `CHAR_CODE`. Their shortcuts have the other modes. */
export function convertText(id: i32, a: i32, b: i32): i32 {
  if (id === ids.CHAR_CODE) return charCode(a, b);
  const codes = scratch(LONGEST_SPELLING << 2);
  if (id === ids.ATOM_NUMBER) return numberOfText(a, b, codes);
  if (id === ids.NUMBER_STRING) return numberOfText(b, a, codes);
  if (isVariable(a) && id >= ids.NAME) return answerInteger(a, codes, writeItems(b, codes));
  if (isVariable(a)) {
    const text = joinCharacters(b, id >= ids.STRING_CODES);
    return text === 0 ? DECLINED : answer(a, text);
  }
  const isOfCodes = id !== ids.ATOM_CHARS && id !== ids.STRING_CHARS && id !== ids.NUMBER_CHARS;
  if (!isVariable(b) && (id >= ids.NAME || !startsWithKind(b, isOfCodes))) return DECLINED;
  const count = isPlainInteger(a)
    ? writeDigits(valueOf(a), codes)
    : id > ids.NAME
      ? -1
      : writeText(a, codes);
  return answerList(b, codes, count, isOfCodes);
}
