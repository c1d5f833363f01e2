import { compareTerms } from './compare.ts';
import { formalError } from './errors.ts';
import { arg, compound, Compound, compoundOf, DICT, functor, type Term } from './types.ts';

export type DictKey = string | number;

/** Builds a dict. A repeated key is a `duplicate_key` error. */
export function dict(tag: Term, entries: Iterable<readonly [DictKey, Term]>): Compound {
  const args = [tag];
  for (const [key, value] of [...entries].sort((a, b) => compareTerms(a[0], b[0]))) {
    if (args.length > 1 && args.at(-1) === key) throw formalError(compound('duplicate_key', key));
    args.push(value, key);
  }
  return compoundOf(functor(DICT, args.length), args);
}

/** The keys and dereferenced values, in the standard order of the keys. */
export function dictEntries(term: Compound): [DictKey, Term][] {
  const entries: [DictKey, Term][] = [];
  for (let i = 1; i < term.arity; i += 2) entries.push([arg(term, i + 1) as DictKey, arg(term, i)]);
  return entries;
}
