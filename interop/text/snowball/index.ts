/** The Snowball stemmers. */
import { det, transientState, mustBeAtom, mustBeText, type Builtin } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';

const stemmers = transientState(() => new Map<string, { stem(word: string): string }>());

export const predicates: Builtin[] = [
  det('stem', 3, (m, algorithm, word, stem) => {
    const [made, name] = [stemmers(m), mustBeAtom(algorithm)];
    if (!made.has(name)) made.set(name, packages.snowball().newStemmer(name));
    return m.unify(stem, made.get(name)!.stem(mustBeText(word)));
  }),
];
