/** The parts of a program that a stage has changed, each in two versions. */
import { ClauseStore } from './clause-store.ts';
import { NEVER, type Clause } from './clause.ts';
import { LocalClauses } from './local-clauses.ts';
import type { Predicate } from './predicate.ts';

/** A part starts out shown. While it is hidden, others may change their version of it. */
export interface Staged {
  hide(): void;
  show(): void;
  /** Makes the hidden changes to the version that is shown. */
  commit(): void;
  discard?(): void;
}

function isSame(a: unknown, b: unknown): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

function differing<Fields extends object>(now: Fields, before: Fields): Partial<Fields> {
  const changed = Object.entries(now).filter(
    ([name, value]) => !isSame(value, before[name as keyof Fields]),
  );
  return Object.fromEntries(changed) as Partial<Fields>;
}

/** Where both versions have changed a field, the stage's wins. */
export class StagedFields<Fields extends object> implements Staged {
  private readonly read: () => Fields;
  private readonly write: (fields: Fields) => void;
  private readonly onOverwrite: ((lost: Partial<Fields>) => void) | undefined;
  private readonly original: Fields;
  private outside: Fields;
  private own: Partial<Fields> = {};

  constructor(
    read: () => Fields,
    write: (fields: Fields) => void,
    onOverwrite?: (lost: Partial<Fields>) => void,
  ) {
    this.read = read;
    this.write = write;
    this.onOverwrite = onOverwrite;
    this.original = this.outside = read();
  }

  hide(): void {
    this.own = differing(this.read(), this.outside);
    if (Object.keys(this.own).length > 0) this.write(this.outside);
  }

  show(): void {
    this.outside = this.read();
    if (Object.keys(this.own).length > 0) this.write({ ...this.outside, ...this.own });
  }

  commit(): void {
    this.onOverwrite?.(differing(this.read(), this.original));
    this.show();
  }
}

export class StagedPredicate implements Staged {
  private readonly predicate: Predicate;
  private readonly declarations: Staged;
  /** Clauses that are born later are the stage's own, until `inherited` is known. */
  private readonly since: number;
  /** The store that it started with, and the clauses of that before the first was removed. */
  private readonly start: ClauseStore;
  private original: Clause[] | undefined = undefined;
  /** The clauses that the stage's store started with, once it has been hidden. */
  private inherited: Set<Clause> | undefined = undefined;
  /** The generation in which each of those was removed. */
  private readonly removed = new Map<Clause, number>();
  /** The store that is not shown. */
  private other: ClauseStore | undefined = undefined;
  /** The outer store, and its version, that `inherited` describes. */
  private base: ClauseStore | undefined = undefined;
  private version = 0;

  constructor(predicate: Predicate) {
    this.predicate = predicate;
    this.start = predicate.sharedClauses;
    this.since = predicate.module.runtime.generation;
    this.declarations = new StagedFields(
      () => predicate.declarations(),
      (declarations) => predicate.redeclare(declarations),
    );
  }

  /** Call this before a clause dies. */
  noteRemoval(clause: Clause, generation: number): void {
    const isInherited = this.inherited?.has(clause) ?? clause.born <= this.since;
    if (!isInherited || this.predicate.localClauses !== undefined) return;
    if (this.inherited === undefined) this.original ??= this.start.held();
    this.removed.set(clause, generation);
  }

  hide(): void {
    for (const clause of this.removed.keys()) clause.died = NEVER;
    const outer = this.other ?? new ClauseStore(this.predicate, this.inheritedClauses());
    this.base = outer;
    this.version = outer.version;
    this.swapIn(outer);
    this.declarations.hide();
  }

  show(): void {
    const outer = this.predicate.sharedClauses;
    const hasMoved = outer !== this.base || outer.version !== this.version;
    const held = hasMoved ? outer.held() : undefined;
    for (const [clause, generation] of this.removed) {
      if (clause.died === NEVER) clause.died = generation;
      else this.removed.delete(clause);
    }
    this.swapIn(held === undefined ? this.other! : this.mergedWith(outer));
    if (held !== undefined) this.inherited = new Set(held);
    this.declarations.show();
  }

  commit(): void {
    const { predicate } = this;
    const { generation, stage } = predicate.module.runtime;
    stage?.keepPredicate(predicate);
    this.declarations.commit();
    for (const clause of this.removed.keys()) predicate.bury(clause, generation);
    const additions = this.additions();
    for (const clause of additions) clause.born = generation;
    const outer = predicate.sharedClauses;
    this.swapIn(additions.length === 0 ? outer : this.mergedWith(outer));
  }

  discard(): void {
    LocalClauses.revert(this.predicate);
    for (const clause of this.additions()) clause.died = clause.born;
  }

  private inheritedClauses(): Set<Clause> {
    const clauses = this.original ?? this.start.held();
    this.original = undefined;
    return (this.inherited = new Set(
      clauses.filter(({ born, isHeld }) => born <= this.since && isHeld),
    ));
  }

  /** While hidden, the stage's own clauses. */
  private additions(): Clause[] {
    return this.other!.held().filter((clause) => !this.inherited!.has(clause));
  }

  /** The outer clauses, with each of the stage's own before the inherited one that it came before. */
  private mergedWith(outer: ClauseStore): ClauseStore {
    const preceding = new Map<Clause, Clause[]>();
    let run: Clause[] = [];
    for (const clause of this.other!.held()) {
      if (!this.inherited!.has(clause)) run.push(clause);
      else if (run.length > 0 && clause.died === NEVER) {
        preceding.set(clause, run);
        run = [];
      }
    }
    const shared = outer.held().flatMap((clause) => [...(preceding.get(clause) ?? []), clause]);
    return new ClauseStore(this.predicate, [...shared, ...run]);
  }

  private swapIn(store: ClauseStore): void {
    const { predicate } = this;
    this.other = predicate.sharedClauses;
    predicate.sharedClauses = store;
    predicate.changedIn = predicate.module.runtime.generation;
    predicate.reconfigure();
    for (const table of predicate.watchedCalls?.dependantsOf() ?? []) table.mark('dirty');
  }
}
