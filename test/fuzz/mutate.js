// Seeded mutation of text.
const ODD_PIECES = [
  ...Array.from('\0\r\n\t\\"\'`%&;#<>[]{}()|.,:=?*+-^$@!/_0é\u0085\u2028\ufeff\uffff🌳'),
  '-1',
  '1e999',
  '4294967296',
  '99999999999999999999',
  '\\uD800',
  '\\x110000\\',
  '&#xD800;',
  '__proto__',
  'constructor',
  'toString',
];
const LONGEST_INPUT = 20_000;

/** A function that gives integers below its argument. */
export function seededRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (bound) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % bound;
  };
}

/** One of the samples, with a few pieces dropped, repeated, or replaced by others. */
export function mutated(samples, below) {
  const pick = (items) => items[below(items.length)];
  const pieceOf = (text) => {
    const start = below(text.length);
    return text.slice(start, start + 1 + below(30));
  };
  let text = pick(samples);
  for (let edits = 1 + below(1 + below(6)); edits > 0; edits--) {
    const start = below(text.length + 1);
    const end = start + below(pick([1, 2, 4, 20]));
    const replacement = pick([
      () => '',
      () => pick(ODD_PIECES),
      () => String.fromCharCode(below(256)),
      () => pieceOf(pick(samples)),
      () => text.slice(start, end).repeat(pick([2, 2, 3, 20, 1500])),
    ])();
    text = text.slice(0, start) + replacement + (below(25) === 0 ? '' : text.slice(end));
  }
  return text.slice(0, LONGEST_INPUT).toWellFormed();
}
