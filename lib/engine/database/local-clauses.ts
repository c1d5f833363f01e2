/** The clauses of thread_local predicates. */
import type { Scope } from '../scheduler/scope.ts';
import { ClauseStore, type Clauses } from './clause-store.ts';
import type { Clause } from './clause.ts';
import type { Predicate } from './predicate.ts';

function copyOf(clause: Clause): Clause {
  return Object.assign(clause.copyFor(clause.predicate), { born: clause.born });
}

/**
 * The clauses that one scope has for a predicate. A query reads those that earlier queries left,
 * and copies them when it first changes them. If it is the only query, it borrows them instead,
 * until a second one starts.
 */
export class LocalClauses {
  readonly store: ClauseStore;
  /** Whether the query has called retractall/1, which is meant for what others leave too. */
  isSwept = false;
  private readonly predicate: Predicate;
  /** Once a query has had them: the living clauses, with numbers that give their order. */
  private ranks: Map<Clause, number> | undefined = undefined;
  private lastRank = 0;
  /** Only queries that were opened later than this many can have been left these clauses. */
  readonly madeAfter: number;
  /** What a query has changed. */
  private readonly added = new Set<Clause>();
  private readonly removed = new Map<Clause, number>();
  private isInQuery = false;
  /** For the query that made this a copy: the counterparts of the clauses that it may have found. */
  readonly copies = new Map<Clause, Clause>();

  constructor(predicate: Predicate, originals: [Clause, number][] = []) {
    this.predicate = predicate;
    this.store = new ClauseStore(predicate);
    this.madeAfter = predicate.module.runtime.scopes.opened;
    for (const [clause] of originals.sort(([, a], [, b]) => a - b)) {
      const copy = copyOf(clause);
      this.copies.set(clause, copy);
      this.add(copy, true);
    }
  }

  /** Those that the running scope may change. */
  static of(predicate: Predicate): LocalClauses {
    const { scope, scopes } = predicate.module.runtime;
    const own = scope.clauses.getOwn(predicate);
    if (own !== undefined) return own;
    const left = scope.clauses.get(predicate);
    const mayBorrow = scopes.mayBorrow(scope) && scopes.root.clauses.get(predicate) === left;
    const local = (mayBorrow ? left : left?.copy()) ?? new LocalClauses(predicate);
    if (scope.kind === 'query') local.enterQuery();
    scope.clauses.set(predicate, local);
    predicate.withdrawStore();
    return local;
  }

  /** Undoes what the running query has done to them, for a load that has failed. */
  static revert(predicate: Predicate): void {
    const { scope, scopes } = predicate.module.runtime;
    const own = scope.clauses.getOwn(predicate);
    if (own?.isInQuery !== true) return;
    own.endLoan(scopes.root);
    scope.clauses.set(predicate, scopes.root.clauses.get(predicate)?.copy());
    predicate.withdrawStore();
  }

  enterQuery(): void {
    this.isInQuery = true;
    if (this.ranks !== undefined) return;
    this.ranks = new Map(this.living());
    this.lastRank = this.ranks.size;
  }

  /** Whether the kernel may change them without a word. Only a query keeps track of its changes. */
  opensToKernel(): boolean {
    if (!this.isInQuery) this.ranks = undefined;
    return !this.isInQuery;
  }

  add(clause: Clause, atEnd: boolean): void {
    this.store.add(clause, atEnd);
    this.ranks?.set(clause, atEnd ? ++this.lastRank : -++this.lastRank);
    if (this.isInQuery) this.added.add(clause);
  }

  noteDeath(clause: Clause): void {
    // A reference lets one thread erase another's clause, which then stays in that store, dead.
    if (!this.store.has(clause)) return;
    const rank = this.ranks?.get(clause);
    this.ranks?.delete(clause);
    this.store.noteDeath(clause);
    if (this.isInQuery && !this.added.delete(clause)) this.removed.set(clause, rank!);
  }

  /** If these clauses are borrowed, gives `root` a copy of them as they were. */
  endLoan(root: Scope): void {
    const { predicate, added, removed } = this;
    if (root.clauses.get(predicate) !== this) return;
    const kept = this.living().filter(([clause]) => !added.has(clause));
    const original = new LocalClauses(predicate, [...kept, ...removed]);
    original.copies.clear();
    root.clauses.set(predicate, original);
  }

  /** A query that only added clauses adds them to what is left. Any other replaces that. */
  leaveTo(root: Scope): void {
    const { predicate, added, removed } = this;
    const left = root.clauses.get(predicate);
    if (left === undefined || left === this || this.isSwept || removed.size > 0)
      root.clauses.set(predicate, this);
    else if (added.size > 0) {
      const merged = left.copy();
      for (const clause of added) merged.add(copyOf(clause), this.ranks!.get(clause)! > 0);
      merged.copies.clear();
      root.clauses.set(predicate, merged);
    }
    this.isInQuery = this.isSwept = false;
    this.copies.clear();
    added.clear();
    removed.clear();
    const kept = root.clauses.get(predicate);
    if (kept !== this) this.free();
    if (
      kept !== left &&
      left !== undefined &&
      left.madeAfter >= predicate.module.runtime.scopes.newestOpen
    )
      left.free();
  }

  /** For when no scope can see them any more. */
  free(): void {
    this.predicate.withdrawStore();
    this.store.free();
  }

  private living(): [Clause, number][] {
    return this.store.living().map((clause, i) => [clause, this.ranks?.get(clause) ?? i + 1]);
  }

  copy(): LocalClauses {
    return new LocalClauses(this.predicate, this.living());
  }
}

/** Stands for the store of whichever scope is running. */
export class LocalStore implements Clauses {
  private readonly predicate: Predicate;
  private readonly empty: ClauseStore;

  constructor(predicate: Predicate) {
    this.predicate = predicate;
    this.empty = new ClauseStore(predicate);
  }

  get visible(): ClauseStore {
    const { predicate } = this;
    return predicate.module.runtime.scope.clauses.get(predicate)?.store ?? this.empty;
  }

  /** Whether the kernel may add to, and remove from, what the running scope reads. */
  opensToKernel(): boolean {
    const { scope } = this.predicate.module.runtime;
    return scope.kind !== 'query' && scope.clauses.getOwn(this.predicate)?.opensToKernel() === true;
  }

  get size(): number {
    return this.visible.size;
  }

  add(clause: Clause, atEnd: boolean): void {
    this.local.add(clause, atEnd);
    this.predicate.readyAddress();
  }

  noteDeath(clause: Clause): void {
    this.local.noteDeath(clause);
    this.predicate.readyAddress();
  }

  /** The clause to erase, for one that the running scope has found. */
  own(clause: Clause): Clause {
    return this.local.copies.get(clause) ?? clause;
  }

  private get local(): LocalClauses {
    return LocalClauses.of(this.predicate);
  }
}

/** The clauses that the predicate has so far go to the running scope. */
export function makeThreadLocal(predicate: Predicate): void {
  predicate.edit().properties.add('thread_local');
  if (predicate.localClauses !== undefined) return;
  const store = (predicate.localClauses = new LocalStore(predicate));
  for (const clause of predicate.sharedClauses.living()) store.add(copyOf(clause), true);
  predicate.reconfigure();
}

/** retractall/1 calls this. */
export function noteSweep(predicate: Predicate): void {
  if (predicate.localClauses === undefined) return;
  const local = LocalClauses.of(predicate);
  local.isSwept = predicate.module.runtime.scope.kind === 'query';
  predicate.readyAddress();
}
