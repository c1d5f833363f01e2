/** dwim_match/2,3: names that differ by one slip of the hand. */
import { det } from '../../engine/machine/builtin.ts';
import { mustBeText } from '../../terms/text.ts';

/** What is left of two sequences without their common start and end. */
function cores(a: string[], b: string[]): [string[], string[]] {
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [a.slice(start, a.length - end), b.slice(start, b.length - end)];
}

function isSwap([a, b]: [string[], string[]]): boolean {
  return a.length === 2 && b.length === 2 && a[0] === b[1] && a[1] === b[0];
}

function words(name: string): string[] {
  return name.split(/[_-]|(?<=\p{Ll})(?=\p{Lu})/u).map((word) => word.toLowerCase());
}

function difference(first: string, second: string): string | undefined {
  if (first === second) return 'equal';
  const shorter = Math.min(first.length, second.length);
  if (shorter < 3) return undefined;
  const [a, b] = cores(Array.from(first), Array.from(second));
  if (a.length === 1 && b.length === 1) return 'mismatched_char';
  if (isSwap([a, b])) return 'transposed_char';
  if (a.length + b.length === 1) return 'inserted_char';
  const [these, those] = [words(first), words(second)];
  if (these.length < 2 && those.length < 2) return undefined;
  if (these.join('') === those.join('')) return 'separated';
  return isSwap(cores(these, those)) ? 'transposed_word' : undefined;
}

export const similarity = [
  det('dwim_match', 2, (_, a, b) => difference(mustBeText(a), mustBeText(b)) !== undefined),
  det('dwim_match', 3, (m, a, b, kind) => {
    const found = difference(mustBeText(a), mustBeText(b));
    return found !== undefined && m.unify(kind, found);
  }),
];
