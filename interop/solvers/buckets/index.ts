/** Hashing for library(nb_set) and library(hashtable). Variants hash alike. */
import {
  Blob,
  Compound,
  Cons,
  deref,
  det,
  expected,
  Float,
  Rational,
  Str,
  Var,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

/** Ends the walk of a cyclic term. */
const MAX_STEPS = 1 << 16;

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(start: number, text: string): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

function hashOf(root: Term): number {
  let hash = 1;
  const stack = [root];
  for (let steps = 0; stack.length > 0 && steps < MAX_STEPS; steps++) {
    const term = deref(stack.pop()!);
    if (typeof term === 'number') hash = mix(mix(hash, term), term / 2 ** 32);
    else if (typeof term === 'string') hash = mixText(hash, term);
    else if (typeof term === 'bigint') hash = mix(hash, Number(term % 2147483647n));
    else if (term instanceof Cons) stack.push(term.tail, term.head);
    else if (term instanceof Compound) {
      hash = mixText(hash, term.functor.name);
      for (const child of term.args) stack.push(child);
    } else if (term instanceof Str) hash = mixText(hash, term.text);
    else if (term instanceof Float) hash = mixText(hash, String(term.value));
    else if (term instanceof Rational) stack.push(term.numerator, term.denominator);
    else if (term instanceof Blob) hash = mix(hash, term.id);
    else if (term instanceof Var) hash = mix(hash, -1);
  }
  return hash >>> 0;
}

export const predicates: Builtin[] = [
  /** bucket(+Key, +Buckets, -Index, -Bucket): the argument of Buckets that Key belongs in. */
  det(
    'bucket',
    4,
    (m, key, buckets, index, bucket) => {
      if (!(buckets instanceof Compound) || buckets.arity === 0)
        throw expected('compound', buckets);
      const place = hashOf(key) % buckets.arity;
      return m.unify(index, place + 1) && m.unify(bucket, buckets.at(place));
    },
    { pure: true },
  ),
];
