/** Copying terms of any size, cyclic ones included. */
import { BYTES_PER_CELL, meter, noteWork, willAllocate } from './meter.ts';
import {
  AttVar,
  clock,
  Compound,
  Cons,
  deref,
  INLINE_ARITY,
  NIL,
  shallowCopy,
  Var,
  type Term,
} from './types.ts';

const MAX_DEPTH = 400;
/** Memory is checked after each batch of this many compounds. */
const BATCH = 1 << 16;
/** A tree larger than this may be a graph with much sharing, or a cycle. */
const MAX_BATCHES = 32;
const MANY_ARGUMENTS = 64;
/** What a table of copies takes for each entry at the moment that it grows. */
const BYTES_PER_ENTRY = 56;

/** Rebuilds the compounds of a term, with `replace(variable)` for each unbound variable. */
export abstract class Rebuilder {
  private budget = BATCH;
  private batches = 0;
  /** Whether the last term proved to have shared or cyclic parts, which the result keeps. */
  protected metSharing = false;

  protected abstract replace(variable: Var): Term;

  rebuild(term: Term): Term {
    this.budget = BATCH;
    this.batches = 0;
    const result = this.tree(term, 0);
    if (this.budget < 0) return this.graph(term);
    noteWork((BATCH - this.budget) * 2 * BYTES_PER_CELL);
    return result;
  }

  private startsBatch(): boolean {
    if (++this.batches >= MAX_BATCHES) return false;
    willAllocate(BATCH * 2 * BYTES_PER_CELL);
    this.budget = BATCH;
    return true;
  }

  /** The quick way. It gives up, leaving the budget negative, on a deep or huge term. */
  private tree(source: Term, depth: number): Term {
    const term = deref(source);
    if (typeof term !== 'object') return term;
    if (term instanceof Var) return this.replace(term);
    if (depth > MAX_DEPTH) {
      this.budget = -1;
      this.batches = MAX_BATCHES;
    }
    if (term instanceof Compound) {
      if (--this.budget < 0 && !this.startsBatch()) return term;
      if (term.arity > MANY_ARGUMENTS) willAllocate(term.arity * BYTES_PER_CELL);
      const copy = term.shallowCopy();
      for (let i = 0; i < copy.arity; i++) copy.set(i, this.tree(copy.at(i), depth + 1));
      return copy;
    }
    if (!(term instanceof Cons) || (--this.budget < 0 && !this.startsBatch())) return term;
    const first = new Cons(this.tree(term.head, depth + 1), NIL);
    let last = first;
    let rest = deref(term.tail);
    for (
      ;
      rest instanceof Cons && (--this.budget >= 0 || this.startsBatch());
      rest = deref(rest.tail)
    ) {
      last = last.tail = new Cons(this.tree(rest.head, depth + 1), NIL);
    }
    last.tail = this.tree(rest, depth + 1);
    return first;
  }

  /** Calls that share `copies` also keep the parts that their terms share. */
  protected graph(root: Term, copies = new Map<Term, Term>()): Term {
    return rebuild(root, (source, descend) => {
      const term = deref(source);
      if (term instanceof Var) return this.replace(term);
      if (!(term instanceof Compound || term instanceof Cons)) return term;
      const known = copies.get(term);
      if (known !== undefined) {
        this.metSharing = true;
        return known;
      }
      const copy = descend(term);
      copies.set(term, copy);
      noteWork(2 * BYTES_PER_CELL);
      if (copies.size % BATCH === 0) meter.machine?.reserve(copies.size * BYTES_PER_ENTRY);
      return copy;
    });
  }
}

/** Binds each variable to its copy while it works, which is quicker than a table. */
class Copier extends Rebuilder {
  private readonly firstCopy = clock.now;
  private readonly originals: Var[] = [];
  private readonly keepsAttributes: boolean;

  constructor(keepsAttributes: boolean) {
    super();
    this.keepsAttributes = keepsAttributes;
  }

  protected replace(variable: Var): Term {
    if (variable.cells === undefined && variable.stamp >= this.firstCopy) return variable;
    const copy =
      this.keepsAttributes && variable instanceof AttVar
        ? new AttVar(variable.attributes)
        : new Var();
    this.originals.push(variable);
    return (variable.ref = copy);
  }

  copy(term: Term): Term {
    try {
      const result = this.rebuild(term);
      // Constraint solvers share mutable terms between the attributes of several variables.
      let copies: Map<Term, Term> | undefined;
      for (const { ref } of this.originals) {
        if (ref instanceof AttVar)
          ref.attributes = this.graph(ref.attributes, (copies ??= new Map()));
      }
      return result;
    } finally {
      for (const variable of this.originals) variable.ref = undefined;
    }
  }
}

const SHALLOW = 5;

const FEW_VARIABLES = 8;

function renamed(variable: Var, pairs: Var[] | undefined): Var | undefined {
  if (pairs === undefined || variable instanceof AttVar) return undefined;
  for (let i = 0; i < pairs.length; i += 2) if (pairs[i] === variable) return pairs[i + 1];
  if (pairs.length === 2 * FEW_VARIABLES) return undefined;
  const copy = new Var();
  pairs.push(variable, copy);
  return copy;
}

/**
 * The copy of a small term, such as most solutions and balls; undefined for any other. It may have
 * variables only if `pairs` is given, which takes each and its copy.
 */
function copySmall(source: Term, depth: number, pairs?: Var[]): Term | undefined {
  const term = deref(source);
  if (typeof term !== 'object') return term;
  if (term instanceof Var) return renamed(term, pairs);
  if (depth > SHALLOW) return undefined;
  if (term instanceof Cons) {
    const head = copyPart(term.head, depth, pairs);
    const tail = head === undefined ? head : copyPart(term.tail, depth, pairs);
    return tail === undefined ? tail : new Cons(head!, tail);
  }
  if (!(term instanceof Compound)) return term;
  const { arity } = term;
  if (arity > INLINE_ARITY) return undefined;
  const copy = new Compound(term.functor, term.first, term.second, term.third, term.fourth);
  for (let i = 0; i < arity; i++) {
    const original = term.narrowAt(i);
    if (typeof original !== 'object') continue;
    const part = copyPart(original, depth, pairs);
    if (part === undefined) return part;
    copy.setNarrow(i, part);
  }
  return copy;
}

/** Spares a call for each atom and integer. */
function copyPart(source: Term, depth: number, pairs: Var[] | undefined): Term | undefined {
  const term = deref(source);
  return typeof term === 'object' ? copySmall(term, depth + 1, pairs) : term;
}

/** A copy with fresh variables, attributes included. It shares no compound with the original. */
export function copyTerm(term: Term): Term {
  const value = deref(term);
  if (typeof value !== 'object') return value;
  return copySmall(value, 0, []) ?? new Copier(true).copy(term);
}

export function copyWithoutAttributes(term: Term): Term {
  return new Copier(false).copy(term);
}

/**
 * Builds a term of any depth from what `replace` gives for each part. `descend` copies a compound,
 * whose arguments are replaced later.
 */
export function rebuild(
  root: Term,
  replace: (part: Term, descend: (term: Compound | Cons) => Term) => Term,
): Term {
  const unfinished: (Compound | Cons)[] = [];
  const descend = (term: Compound | Cons): Term => {
    const copy = shallowCopy(term);
    unfinished.push(copy);
    return copy;
  };
  const result = replace(root, descend);
  for (let copy = unfinished.pop(); copy !== undefined; copy = unfinished.pop()) {
    if (copy instanceof Cons)
      [copy.head, copy.tail] = [replace(copy.head, descend), replace(copy.tail, descend)];
    else for (let i = 0; i < copy.arity; i++) copy.set(i, replace(copy.at(i), descend));
  }
  return result;
}
