/** Lengths and offsets by code point, in text that JavaScript counts in 16-bit units. */

/** The unit offsets of the characters that take two units, in order. */
export type Pairs = readonly number[];

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/g;
const NO_PAIRS: Pairs = [];
/** Up to this length, stepping through a text is quicker than a search. */
const SHORT = 12;
const LONG = 64;
const MOST_RECENT = 4;

/** The latest long texts, so that a loop over a few does not scan them at every step. */
const recent = Array.from({ length: MOST_RECENT }, () => ({ text: '', pairs: NO_PAIRS }));
let oldest = 0;

function scan(text: string): Pairs {
  SURROGATE_PAIR.lastIndex = 0;
  if (!SURROGATE_PAIR.test(text)) return NO_PAIRS;
  const pairs = [];
  do pairs.push(SURROGATE_PAIR.lastIndex - 2);
  while (SURROGATE_PAIR.test(text));
  return pairs;
}

function recentPairs(text: string): Pairs {
  for (const entry of recent)
    if (entry.text === text) {
      // An equal text would have to be read again each time.
      entry.text = text;
      return entry.pairs;
    }
  const entry = recent[(oldest = (oldest + 1) % MOST_RECENT)]!;
  entry.text = text;
  return (entry.pairs = scan(text));
}

export function pairsIn(text: string): Pairs {
  if (text.length > SHORT) return text.length > LONG ? recentPairs(text) : scan(text);
  for (let i = 0; i < text.length; i++) if (text.charCodeAt(i) >= 0xd800) return scan(text);
  return NO_PAIRS;
}

export function codePointCount(text: string): number {
  return text.length - pairsIn(text).length;
}

/** How many pairs start before a place, in which each pair counts `saved` less than two. */
function pairsBefore(pairs: Pairs, place: number, saved: 0 | 1): number {
  let low = 0;
  for (let high = pairs.length; low < high;) {
    const middle = (low + high) >> 1;
    if (pairs[middle]! - saved * middle < place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The number of the character that starts at a unit offset. */
export function characterAt(pairs: Pairs, unit: number): number {
  return unit - pairsBefore(pairs, unit, 0);
}

/** The unit offset of the character with this number. */
export function unitAt(pairs: Pairs, character: number): number {
  return character + pairsBefore(pairs, character, 1);
}
