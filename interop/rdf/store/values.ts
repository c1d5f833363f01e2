/** The values of literals as JSON. Stored files hold this form: see docs/rdf.md before changing it. */
import {
  argsOf,
  deref,
  expected,
  Float,
  functor,
  functorOf,
  integer,
  isCompound,
  NIL,
  rational,
  Rational,
  Str,
  structure,
  type Term,
} from '../../../lib/foreign.ts';

type Item = string | number | null | [tag: string, text: string, arity?: number];
/** An atom, a small integer, or the items of any other term in postfix order. */
export type Encoded = string | number | Item[];

function encodeAtomic(term: Term): Item {
  if (typeof term === 'string' || typeof term === 'number') return term;
  if (term === NIL) return null;
  if (typeof term === 'bigint') return ['i', String(term)];
  if (term instanceof Str) return ['s', term.text];
  if (term instanceof Float) return ['f', Object.is(term.value, -0) ? '-0' : String(term.value)];
  if (term instanceof Rational) return ['r', `${term.numerator}/${term.denominator}`];
  throw expected('rdf_literal', term);
}

export function encodeValue(value: Term): Encoded {
  if (typeof value === 'string' || typeof value === 'number') return value;
  const items: Item[] = [];
  for (const stack: Term[] = [value]; stack.length > 0;) {
    const term = deref(stack.pop()!);
    if (isCompound(term)) {
      const { name, arity } = functorOf(term);
      items.push(['c', name, arity]);
      for (const inner of argsOf(term)) stack.push(inner);
    } else items.push(encodeAtomic(term));
  }
  return items.reverse();
}

export function decodeValue(encoded: Encoded): Term {
  if (!Array.isArray(encoded)) return encoded;
  const stack: Term[] = [];
  for (const item of encoded) {
    if (!Array.isArray(item)) {
      stack.push(item ?? NIL);
      continue;
    }
    const [tag, text, arity = 0] = item;
    if (tag === 'c')
      stack.push(structure(functor(text, arity), stack.splice(stack.length - arity)));
    else if (tag === 's') stack.push(new Str(text));
    else if (tag === 'f') stack.push(new Float(Number(text)));
    else if (tag === 'i') stack.push(integer(BigInt(text)));
    else stack.push(rational(...(text.split('/').map(BigInt) as [bigint, bigint])));
  }
  return stack[0]!;
}
