/** A key for several arguments at once, for clauses that no single one tells apart. */
import { Compound, Cons, deref, Str, Var, type Term } from '../../terms/types.ts';
import { Slot } from './template.ts';

const MOST_ARGUMENTS = 30;
/** Only the start of a large term counts, and the end of a long name. */
const MOST_NODES = 48;
const MOST_UNITS = 16;

function mixed(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x85ebca6b);
  return (product ^ (product >>> 13)) & 0x3fffffff;
}

function textHash(text: string): number {
  let hash = text.length;
  for (let i = Math.max(0, text.length - MOST_UNITS); i < text.length; i++)
    hash = mixed(hash, text.charCodeAt(i));
  return hash;
}

/** Terms that unify have the same hash, if both have one. A variable near the start leaves none. */
function hashOf(root: Term): number | undefined {
  const pending = [root];
  let hash = 1;
  for (let nodes = 0; nodes < MOST_NODES && pending.length > 0; nodes++) {
    const term = deref(pending.pop()!);
    if (term instanceof Var || term instanceof Slot) return undefined;
    if (typeof term === 'number') hash = mixed(hash, term);
    else if (typeof term === 'string') hash = mixed(hash, textHash(term));
    else if (term instanceof Str) hash = mixed(hash, textHash(term.text));
    else if (term instanceof Cons) pending.push(term.tail, term.head);
    else if (term instanceof Compound) {
      hash = mixed(hash, term.functor.hash);
      for (let i = Math.min(term.arity, MOST_NODES) - 1; i >= 0; i--) pending.push(term.at(i));
    }
    hash = mixed(hash, nodes);
  }
  return hash;
}

/** A bit for each argument that has a hash; 0 if that tells no more than the key of one would. */
export function hashedPositions(args: readonly Term[], arity: number): number {
  let positions = 0;
  let weight = 0;
  for (let i = 0; i < arity && i < MOST_ARGUMENTS; i++) {
    const term = args[i]!;
    const isNested = term instanceof Cons || term instanceof Compound;
    if (isNested ? hashOf(term) === undefined : term instanceof Var) continue;
    positions |= 1 << i;
    weight += isNested ? 2 : 1;
  }
  return weight > 1 ? positions : 0;
}

export function jointHash(args: readonly Term[], positions: number): number | undefined {
  let hash = 0;
  for (let i = 0; positions >> i !== 0; i++) {
    const own = (positions >> i) & 1 ? hashOf(args[i]!) : 0;
    if (own === undefined) return undefined;
    hash = mixed(hash + i, own);
  }
  return hash;
}
