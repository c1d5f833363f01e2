/** The clauses of a predicate, with hash indexes made on demand for any argument. */
import { numberText } from '../../terms/text.ts';
import {
  Compound,
  Cons,
  CONS,
  deref,
  Float,
  Rational,
  sameBoxed,
  Str,
  Var,
  type Term,
} from '../../terms/types.ts';
import { hashedPositions, jointHash } from './argument-hash.ts';
import { DERIVED, NEVER, type Clause } from './clause.ts';
import { KeyMap } from './key-map.ts';
import type { Machine } from '../machine/machine.ts';
import { Slot } from './template.ts';

/** A place in a chain. Cells are never unlinked, so a running goal keeps its view. */
export class Cell {
  readonly clause: Clause;
  next: Cell | null;

  constructor(clause: Clause, next: Cell | null) {
    this.clause = clause;
    this.next = next;
  }
}

class Chain {
  first: Cell | null = null;
  last: Cell | null = null;
  live = 0;
  dead = 0;

  add(clause: Clause, atEnd: boolean): void {
    this.live++;
    if (this.first === null) this.first = this.last = new Cell(clause, null);
    else if (atEnd) this.last = this.last!.next = new Cell(clause, null);
    else this.first = new Cell(clause, this.first);
  }

  /** Notes that one clause has died. A mostly dead chain is replaced by a fresh one. */
  noteDeath(): void {
    this.live--;
    this.dead++;
    while (this.first !== null && !this.first.clause.isHeld) {
      this.first = this.first.next;
      this.dead--;
    }
    if (this.first === null) this.last = null;
    if (this.dead <= this.live + 2) return;
    let cell = this.first;
    this.first = this.last = null;
    this.live = this.dead = 0;
    for (; cell !== null; cell = cell.next) if (cell.clause.isHeld) this.add(cell.clause, true);
  }
}

/** Equal terms have equal keys. A variable has none. */
export function keyOf(term: Term): unknown {
  if (typeof term !== 'object') return term;
  if (term instanceof Compound) return term.functor;
  if (term instanceof Cons) return CONS;
  if (term instanceof Var || term instanceof Slot) return undefined;
  if (term instanceof Str) return term.text;
  if (term instanceof Float) return term.value;
  return term instanceof Rational ? numberText(term) : term;
}

/** The way to an argument, or to an argument of an argument. */
type Path = readonly number[];

function termAt(args: readonly Term[], path: Path): Term | undefined {
  let term: Term | undefined = deref(args[path[0]!]!);
  for (let i = 1; i < path.length; i++) {
    const at: number = path[i]!;
    const inner: Term | undefined =
      term instanceof Compound
        ? at < term.arity
          ? term.at(at)
          : undefined
        : term instanceof Cons
          ? at === 0
            ? term.head
            : term.tail
          : undefined;
    if (inner === undefined) return undefined;
    term = deref(inner);
  }
  return term;
}

type KeyFor = (clause: Clause) => unknown;

function keyAt(path: Path): KeyFor {
  return ({ args }) => {
    const term = termAt(args, path);
    return term === undefined ? undefined : keyOf(term);
  };
}

class Index {
  /** Empty for an index on several arguments. */
  readonly path: Path;
  private readonly keyFor: KeyFor;
  private readonly chains = new KeyMap<Chain>();
  /** The clauses without a key here. They are in every other chain too. */
  private readonly open = new Chain();
  /** The indexes on the arguments of this argument. */
  readonly inner: Place[] = [];

  constructor(path: Path, keyFor: KeyFor, all: Chain) {
    this.path = path;
    this.keyFor = keyFor;
    for (let cell = all.first; cell !== null; cell = cell.next) {
      if (cell.clause.isHeld) this.add(cell.clause, true);
    }
  }

  chainFor(key: unknown): Chain {
    return this.chains.get(key) ?? this.open;
  }

  add(clause: Clause, atEnd: boolean): void {
    const key = this.keyFor(clause);
    if (key === undefined) {
      this.open.add(clause, atEnd);
      this.chains.forEach((chain) => chain.add(clause, atEnd));
      return;
    }
    let chain = this.chains.get(key);
    if (chain === undefined) {
      this.chains.add(key, (chain = new Chain()));
      for (let cell = this.open.first; cell !== null; cell = cell.next) {
        if (cell.clause.isHeld) chain.add(cell.clause, true);
      }
    }
    chain.add(clause, atEnd);
  }

  noteDeath(clause: Clause): void {
    const key = this.keyFor(clause);
    if (key === undefined) {
      this.open.noteDeath();
      this.chains.forEach((chain) => chain.noteDeath());
      return;
    }
    const chain = this.chains.get(key)!;
    chain.noteDeath();
    if (chain.live === this.open.live) this.chains.delete(key);
  }
}

/** An index, or the clause count from which one that was refused is worth another look. */
type Place = Index | number | undefined;

/** A chain this short is quicker to scan than to narrow further. */
const SHORT_CHAIN = 8;
/** One longer than this is worth an index on several arguments. */
const LONG_CHAIN = 32;
const MAX_JOINT_INDEXES = 6;
const MAX_INDEX_DEPTH = 4;
const MAX_INNER_ARGUMENTS = 4;
/** Clauses without a key are copied into every chain, so many of them make an index too big. */
const MAX_OPEN_COPIES = 1 << 20;

export class ClauseStore {
  private readonly all = new Chain();
  private readonly byArgument: Place[] = [];
  /** By the bits of their arguments. */
  private joint: Map<number, Place> | undefined = undefined;
  private readonly indexes: Index[] = [];

  /** Whether any clause has had a body. */
  hasRules = false;
  /** Counts its changes. */
  version = 0;

  /** The number of clauses, counting those of open transactions. */
  get size(): number {
    return this.all.live;
  }

  get first(): Cell | null {
    return this.all.first;
  }

  /** For each index, the places of the argument that it is on, and of those around that. */
  get indexedPaths(): Path[] {
    return this.indexes.map(({ path }) => path).filter((path) => path.length > 0);
  }

  static of(clauses: Iterable<Clause>): ClauseStore {
    const store = new ClauseStore();
    for (const clause of clauses) store.add(clause, true);
    return store;
  }

  /** The clauses that some machine may see. */
  held(): Clause[] {
    const clauses: Clause[] = [];
    for (let cell = this.first; cell !== null; cell = cell.next)
      if (cell.clause.isHeld) clauses.push(cell.clause);
    return clauses;
  }

  /** The clauses that have not died, for a static predicate. */
  living(): Clause[] {
    return this.held().filter(({ died }) => died === NEVER);
  }

  add(clause: Clause, atEnd: boolean): void {
    this.version++;
    this.all.add(clause, atEnd);
    if (clause.rule !== undefined) this.hasRules = true;
    for (const index of this.indexes) index.add(clause, atEnd);
  }

  /** Call this once the clause is no longer held. */
  noteDeath(clause: Clause): void {
    this.version++;
    this.all.noteDeath();
    for (const index of this.indexes) index.noteDeath(clause);
  }

  /** The start of a short chain that holds every clause that could match the dereferenced `args`. */
  candidates(args: Term[], arity: number): Cell | null {
    let best = this.all;
    for (let i = 0; i < arity && best.live > SHORT_CHAIN; i++)
      best = this.narrow(best, args[i]!, this.byArgument, i, undefined);
    return (best.live > LONG_CHAIN ? this.narrowJointly(best, args, arity) : best).first;
  }

  private narrowJointly(best: Chain, args: Term[], arity: number): Chain {
    const positions = hashedPositions(args, arity);
    if (positions === 0) return best;
    const joint = (this.joint ??= new Map<number, Place>());
    let index = joint.get(positions);
    if (this.isDue(index) && (index !== undefined || joint.size < MAX_JOINT_INDEXES))
      joint.set(
        positions,
        (index = this.createIndex([], (each) => jointHash(each.args, positions))),
      );
    const chain = typeof index === 'object' ? index.chainFor(jointHash(args, positions)) : best;
    return chain.live < best.live ? chain : best;
  }

  private isDue(place: Place): boolean {
    return typeof place !== 'object' && this.size >= (place ?? 0);
  }

  private narrow(
    best: Chain,
    term: Term,
    siblings: Place[],
    position: number,
    parent: Index | undefined,
  ): Chain {
    const key = keyOf(term);
    if (key === undefined) return best;
    let index = siblings[position];
    if (this.isDue(index)) {
      const path = [...(parent?.path ?? []), position];
      index = siblings[position] = this.createIndex(path, keyAt(path));
    }
    if (typeof index !== 'object') return best;
    const chain = index.chainFor(key);
    if (chain.live < best.live) best = chain;
    if (best.live <= SHORT_CHAIN || index.path.length === MAX_INDEX_DEPTH) return best;
    const inner =
      term instanceof Compound ? term.args : term instanceof Cons ? [term.head, term.tail] : [];
    for (let i = 0; i < inner.length && i < MAX_INNER_ARGUMENTS && best.live > SHORT_CHAIN; i++) {
      best = this.narrow(best, deref(inner[i]!), index.inner, i, index);
    }
    return best;
  }

  private createIndex(path: Path, keyFor: KeyFor): Place {
    let open = 0;
    for (let cell = this.all.first; cell !== null; cell = cell.next)
      if (keyFor(cell.clause) === undefined) open++;
    if (open * 2 > this.size || open * this.size > MAX_OPEN_COPIES + 4 * this.size)
      return 2 * this.size;
    const index = new Index(path, keyFor, this.all);
    this.indexes.push(index);
    return index;
  }
}

function mayUnify(template: Term, term: Term): boolean {
  if (typeof template === 'string')
    return typeof term === 'string' ? template === term : term instanceof Var;
  if (typeof template === 'number')
    return typeof term === 'number' ? template === term : term instanceof Var;
  if (template instanceof Slot || term instanceof Var) return true;
  if (template instanceof Compound)
    return term instanceof Compound && term.functor === template.functor;
  return template instanceof Cons
    ? term instanceof Cons
    : template === term || sameBoxed(template, term);
}

/** Also compares the first elements of lists, which tell the rules of a grammar apart. */
function mayUnifyDeeply(template: Term, term: Term): boolean {
  return template instanceof Cons && term instanceof Cons
    ? mayUnify(template.head, deref(term.head))
    : mayUnify(template, term);
}

/** The first cell from `start` on whose clause is visible and fits the dereferenced `args` at a glance. */
export function nextCandidate(
  m: Machine,
  start: Cell | null,
  args: Term[],
  generation: number,
): Cell | null {
  if (m.transaction !== undefined) start = m.transaction.snapshot.pastErased(start, generation);
  search: for (let cell = start; cell !== null; cell = cell.next) {
    const { clause } = cell;
    const templates = clause.args;
    // Clauses as written leave their choice points, as in SWI-Prolog.
    const isDerived = clause.born === DERIVED;
    for (let i = 0; i < templates.length; i++) {
      const template = templates[i]!;
      if (!(isDerived ? mayUnifyDeeply(template, args[i]!) : mayUnify(template, args[i]!)))
        continue search;
    }
    if (clause.isVisible(m, generation)) return cell;
  }
  return null;
}
