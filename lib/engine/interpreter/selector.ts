/** Picks the clauses of a small static predicate that may fit a call, as a bit mask. */
import { Compound, Cons, sameBoxed, Var, type Functor, type Term } from '../../terms/types.ts';
import type { Clause } from '../database/clause.ts';
import { patternsOf, type Pattern } from './pattern.ts';
import { Slot } from '../database/template.ts';

/** The mask must stay a small integer. Longer predicates use hash indexes. */
export const MOST_CLAUSES = 29;

/** The clauses that have one key at some place. Chains of these are short, and V8 walks them quickly. */
class Case<Key> {
  readonly key: Key;
  mask = 0;
  readonly next: Case<Key> | null;

  constructor(key: Key, next: Case<Key> | null) {
    this.key = key;
    this.next = next;
  }
}

function withBit<Key>(first: Case<Key> | null, key: Key, bit: number): Case<Key> {
  let found = first;
  while (found !== null && found.key !== key) found = found.next;
  (found ??= first = new Case(key, first)).mask |= bit;
  return first!;
}

/** What the clauses have at one place. */
class Switch {
  readonly position: number;
  readonly next: Switch | null;
  private open = 0;
  private lists = 0;
  private atoms: Case<string> | null = null;
  private integers: Case<number> | null = null;
  private functors: Case<Functor> | null = null;
  private others: Case<Term> | null = null;
  /** The first elements of the lists, which tell the rules of a grammar apart. */
  private heads: Switch | null = null;

  /** A clause that does not reach the place has no key. `position` is -1 inside a list. */
  constructor(keys: readonly (Term | undefined)[], position: number, next: Switch | null) {
    this.position = position;
    this.next = next;
    for (let i = 0; i < keys.length; i++) {
      const key = keys[i];
      const bit = 1 << i;
      if (!isKey(key)) this.open |= bit;
      else if (typeof key === 'string') this.atoms = withBit(this.atoms, key, bit);
      else if (typeof key === 'number') this.integers = withBit(this.integers, key, bit);
      else if (key instanceof Cons) this.lists |= bit;
      else if (key instanceof Compound) this.functors = withBit(this.functors, key.functor, bit);
      else this.others = withBit(this.others, key, bit);
    }
    if (position < 0) return;
    const heads = keys.map((key) => (key instanceof Cons ? key.head : undefined));
    if (heads.some(isKey)) this.heads = new Switch(heads, -1, null);
  }

  maskFor(source: Term): number {
    const { open } = this;
    let term = source;
    for (; term instanceof Var; term = term.ref) if (term.ref === undefined) return -1;
    if (typeof term === 'string') {
      for (let each = this.atoms; each !== null; each = each.next)
        if (each.key === term) return open | each.mask;
    } else if (typeof term === 'number') {
      for (let each = this.integers; each !== null; each = each.next)
        if (each.key === term) return open | each.mask;
    } else if (term instanceof Cons) {
      return open | (this.heads === null ? this.lists : this.lists & this.heads.maskFor(term.head));
    } else if (term instanceof Compound) {
      for (let each = this.functors; each !== null; each = each.next)
        if (each.key === term.functor) return open | each.mask;
    } else return open | this.maskForOther(term);
    return open;
  }

  private maskForOther(term: Term): number {
    let mask = 0;
    for (let each = this.others; each !== null; each = each.next)
      if (each.key === term || sameBoxed(each.key, term)) mask |= each.mask;
    return mask;
  }
}

function isKey(term: Term | undefined): term is Term {
  return term !== undefined && !(term instanceof Slot);
}

export class Selector {
  readonly clauses: readonly Clause[];
  /** The heads of the facts among them. */
  readonly heads: readonly (Pattern | null)[];
  private readonly all: number;
  private readonly first: Switch | null = null;

  constructor(clauses: readonly Clause[], arity: number) {
    this.clauses = clauses;
    this.heads = clauses.map(({ rule, args }) => (rule === undefined ? patternsOf(args) : null));
    this.all = (1 << clauses.length) - 1;
    for (let position = arity - 1; position >= 0; position--) {
      const keys = clauses.map(({ args }) => args[position]);
      if (keys.some(isKey)) this.first = new Switch(keys, position, this.first);
    }
  }

  /** The arguments need not be dereferenced. */
  select(args: readonly Term[]): number {
    let mask = this.all;
    for (let each = this.first; each !== null && (mask & (mask - 1)) !== 0; each = each.next)
      mask &= each.maskFor(args[each.position]!);
    return mask;
  }
}
