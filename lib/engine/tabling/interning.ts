/**
 * One copy of each ground term. A tabled grammar meets every tail of its input, and these then
 * share their cells instead of each being copied.
 */
import {
  Blob,
  Compound,
  compoundOf,
  Cons,
  CONS,
  deref,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, pollAtStep, UNWATCHED_STEPS } from '../../terms/walk.ts';
import { TrieNode } from './variant-trie.ts';

const MAX_DEPTH = 100;

/** Stands for a ground term, as one key of a trie. Nothing may change the term. */
export class Interned extends Blob {
  readonly term: Term;
  /** The terms that have this one as their last argument. */
  readonly node: TrieNode<Interned>;

  constructor(term: Term, node: TrieNode<Interned>) {
    super();
    this.term = term;
    this.node = node;
  }

  get type(): string {
    return 'interned';
  }
}

export function plain(term: Term): Term {
  return term instanceof Interned ? term.term : term;
}

export class Interner {
  private readonly root = new TrieNode<Interned>();
  private steps = 0;

  /** The terms with each ground compound replaced by what stands for it. The same array if none is. */
  internAll(terms: Term[]): Term[] {
    let result = terms;
    for (let i = 0; i < terms.length; i++) {
      const term = deref(terms[i]!);
      const interned =
        term instanceof Cons || term instanceof Compound ? this.intern(term, 0) : undefined;
      if (interned !== undefined)
        (result = result === terms ? terms.slice() : result)[i] = interned;
    }
    return result;
  }

  /** Undefined for a term that has variables, or is nested too deeply. */
  private intern(term: Term, depth: number): Term | undefined {
    if (typeof term !== 'object') return term;
    if (term instanceof Var || depth > MAX_DEPTH) return undefined;
    pollAtStep(++this.steps);
    if (term instanceof Cons) return this.internList(term, depth + 1);
    if (!(term instanceof Compound)) return term;
    const args: Term[] = [];
    for (let i = 0; i < term.arity; i++) {
      const argument = this.intern(deref(term.at(i)), depth + 1);
      if (argument === undefined) return undefined;
      args.push(argument);
    }
    const node = this.nodeOf(args.at(-1) ?? 0)
      .child(term.functor)
      .locate(args, [], args.length - 1);
    return (node.value ??= new Interned(compoundOf(term.functor, args.map(plain)), node));
  }

  private internList(list: Cons, depth: number): Term | undefined {
    const items: Term[] = [];
    let rest: Term = list;
    for (; rest instanceof Cons; rest = deref(rest.tail)) {
      const item = this.intern(deref(rest.head), depth);
      if (item === undefined || (items.push(item) === UNWATCHED_STEPS && isCyclic(list)))
        return undefined;
    }
    let tail = this.intern(rest, depth);
    for (let i = items.length - 1; i >= 0 && tail !== undefined; i--) {
      const item = items[i]!;
      const node = this.nodeOf(tail).child(CONS).pass(item);
      tail = node.value ??= new Interned(new Cons(plain(item), plain(tail)), node);
    }
    return tail;
  }

  private nodeOf(last: Term): TrieNode<Interned> {
    return last instanceof Interned ? last.node : this.root.pass(last);
  }
}
