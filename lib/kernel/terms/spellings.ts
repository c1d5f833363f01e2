/**
 * Orders and reads atoms and strings. The host has their texts, and gives the start of each one once, as words
 * that compare in the order of the texts: see `lib/engine/core/spelling.ts`.
 */
import { compareAtomic, spell } from '../host.ts';
import {
  append,
  discard,
  entry,
  sizeOf,
  SPELLING_PLACES,
  SPELLINGS,
  truncate,
} from '../memory/vector.ts';
import { clearBytes, setWord, word } from '../primitives.ts';
import type { i32 } from '../primitives.ts';
import { isSymbol } from './cells.ts';
import { CUT_SHORT, LONGEST_SPELLING } from './layout.ts';

function addSpelling(cell: i32, place: i32): i32 {
  const missing = place + 4 - sizeOf(SPELLING_PLACES);
  if (missing > 0) clearBytes(append(SPELLING_PLACES, missing), missing);
  const offset = sizeOf(SPELLINGS);
  truncate(SPELLINGS, offset + spell(cell, append(SPELLINGS, LONGEST_SPELLING + 4)));
  // The odd bit tells the first offset from none.
  setWord(entry(SPELLING_PLACES, place), offset + 1);
  return offset;
}

/** Its offset in `SPELLINGS`. Atoms and handles take turns in `SPELLING_PLACES`. */
// @inline
function spellingOf(cell: i32): i32 {
  const place = isSymbol(cell) ? (cell >>> 5) << 3 : ((cell >> 7) << 3) + 4;
  const known = place < sizeOf(SPELLING_PLACES) ? word(entry(SPELLING_PLACES, place)) : 0;
  return known === 0 ? addSpelling(cell, place) : known - 1;
}

/** For two atoms, or two strings. */
export function compareTexts(a: i32, b: i32): i32 {
  const first = spellingOf(a);
  const distance = spellingOf(b) - first;
  let at = entry(SPELLINGS, first);
  while (word(at) === word(at + distance) && (word(at) & 255) !== 0) at += 4;
  if (word(at) !== word(at + distance)) return word(at) < word(at + distance) ? -1 : 1;
  return word(at) === CUT_SHORT ? compareAtomic(a, b) : 0;
}

// @inline
function byteAt(spelling: i32, index: i32): i32 {
  const byte = (word(spelling + (index & ~3)) >> (24 - ((index & 3) << 3))) & 255;
  return (index & 3) === 0 ? byte ^ 128 : byte;
}

/** Writes the code of each character as a word, and gives their count; or -1 if the text is long. */
export function writeCodes(text: i32, codes: i32): i32 {
  const offset = spellingOf(text);
  const spelling = entry(SPELLINGS, offset);
  let count: i32 = 0;
  for (let i: i32 = 0; i < LONGEST_SPELLING - 2; count++) {
    const first = byteAt(spelling, i++);
    if (first === 0) return count;
    let code = first - 1;
    if (first >= 128) {
      code =
        ((first - 128) << 14) | ((byteAt(spelling, i) - 1) << 7) | (byteAt(spelling, i + 1) - 1);
      i += 2;
    }
    setWord(codes + (count << 2), code);
  }
  return -1;
}

/** -1 unless the atom is one character of ASCII. */
export function codeOfChar(atom: i32): i32 {
  const offset = spellingOf(atom);
  const spelling = entry(SPELLINGS, offset);
  return byteAt(spelling, 1) === 0 ? byteAt(spelling, 0) - 1 : -1;
}

/** Call this when the numbers of symbols may be used again. */
export function forgetSpellings(): void {
  discard(SPELLINGS);
  discard(SPELLING_PLACES);
}
