/** The measure of Stoilos, Stamou and Kollias, "A String Metric for Ontology Alignment" (2005). */
import {
  det,
  Float,
  mustBeNonNegative,
  mustBeText,
  Options,
  type Builtin,
  type Machine,
} from '../../../lib/foreign.ts';

/** The weight of the paper's Hamacher product. */
const P = 0.6;
const LONGEST_PREFIX = 4;

/** Takes the longest shared run out of both, and gives its length. */
function removeSharedRun(m: Machine, a: string[], b: string[]): number {
  let [best, inA, inB] = [0, 0, 0];
  for (let i = 0; a.length - i > best; i++) {
    m.poll();
    // As in the authors' program, the search goes on after a run, and not within it.
    for (let j = b.indexOf(a[i]!); j >= 0 && b.length - j > best; j = b.indexOf(a[i]!, j)) {
      const start = j;
      while (j < b.length && a[i + j - start] === b[j]) j++;
      if (j - start > best) [best, inA, inB] = [j - start, i, start];
    }
  }
  a.splice(inA, best);
  b.splice(inB, best);
  return best;
}

function similarity(m: Machine, a: string[], b: string[], threshold: number): number {
  const [lengthA, lengthB] = [a.length, b.length];
  let prefix = 0;
  while (prefix < Math.min(LONGEST_PREFIX, lengthA) && a[prefix] === b[prefix]) prefix++;
  let shared = 0;
  for (let run; (run = removeSharedRun(m, a, b)) > threshold;) shared += run;
  const commonality = (2 * shared) / (lengthA + lengthB);
  const [restA, restB] = [(lengthA - shared) / lengthA, (lengthB - shared) / lengthB];
  const product = restA * restB;
  const difference = product / (P + (1 - P) * (restA + restB - product));
  return commonality - difference + prefix * 0.1 * (1 - commonality);
}

export const predicates: Builtin[] = [
  det('similarity', 4, (m, first, second, optionList, result) => {
    const options = new Options(optionList);
    const [a, b] = [first, second]
      .map(mustBeText)
      .map((text) =>
        options.boolean('normalize') ? text.toLowerCase().replace(/[._ ]/g, '') : text,
      )
      .map((text) => Array.from(text)) as [string[], string[]];
    if (a.length === 0 || b.length === 0)
      return m.unify(result, new Float(Number(a.length === b.length)));
    const value = similarity(m, a, b, options.read('substring_threshold', mustBeNonNegative) ?? 2);
    return m.unify(result, new Float(options.boolean('zero_to_one') ? (value + 1) / 2 : value));
  }),
];
