/** Changes to the dynamic database that other machines see only once they are committed. */
import { NODE_CLAUSE, NODE_NEXT } from '../../kernel/database/layout.ts';
import { formalError } from '../../terms/errors.ts';
import { compound, type Term } from '../../terms/types.ts';
import { NEVER, type Clause } from './clause.ts';
import type { Machine } from '../machine/machine.ts';
import type { Runtime } from '../machine/runtime.ts';

/** The database as a transaction and those nested in it see it: as it was, with their changes. */
export class Snapshot {
  /** What others do to dynamic predicates after this generation is not seen. */
  generation: number;
  /** The generation in which it erased each clause that others still have. */
  readonly erased = new Map<Clause, number>();
  /** Spans of later generations that are seen all the same, as when a library was loaded. */
  readonly admitted: [from: number, to: number][] = [];
  /** What to do when the view changes other than by its own steps: at a roll-back, or at its end. */
  readonly endings: (() => void)[] = [];
  /** By the first node of a run of erased clauses, its last, as found in a generation. */
  readonly skips = new Map<number, { last: number; generation: number }>();
  private sweepCount = 0;

  constructor(generation: number) {
    this.generation = generation;
  }

  sees(clause: Clause, generation: number): boolean {
    const { author, born } = clause;
    if (born > generation || (author === undefined ? this.misses(clause, born) : author !== this))
      return false;
    return !this.hasLost(clause, generation);
  }

  /** The first node from `start` on whose clause has not been erased. Without this a queue is quadratic. */
  pastErased({ core, records }: Runtime, start: number, generation: number): number {
    const isLost = (node: number): boolean =>
      node !== 0 && this.hasLost(records.clauseAt(core.word(node + NODE_CLAUSE)), generation);
    if (!isLost(start)) return start;
    if (this.sweepCount !== core.sweepCount) this.skips.clear();
    this.sweepCount = core.sweepCount;
    const skip = this.skips.get(start);
    let last = skip !== undefined && skip.generation <= generation ? skip.last : start;
    while (isLost(core.word(last + NODE_NEXT))) last = core.word(last + NODE_NEXT);
    if (last !== start) this.skips.set(start, { last, generation });
    return core.word(last + NODE_NEXT);
  }

  private hasLost(clause: Clause, generation: number): boolean {
    const { author, died } = clause;
    if (died !== NEVER && died <= generation && (author === this || !this.misses(clause, died)))
      return true;
    return (this.erased.get(clause) ?? Infinity) <= generation;
  }

  private misses({ predicate }: Clause, change: number): boolean {
    return (
      change > this.generation &&
      predicate.isDynamic &&
      !this.admitted.some(([from, to]) => from < change && change <= to)
    );
  }
}

/** The open snapshots, and the dead clauses that stay in their stores for them. */
export class Snapshots {
  /** Oldest first. */
  readonly open: Snapshot[] = [];
  private readonly lingering: Clause[] = [];

  /** Keeps a clause that has just died, if a snapshot may still see it. */
  retains(clause: Clause): boolean {
    const newest = this.open.at(-1);
    if (newest === undefined || clause.author !== undefined || !clause.predicate.isDynamic)
      return false;
    return clause.born <= newest.generation && this.lingering.push(clause) > 0;
  }

  close(snapshot: Snapshot): void {
    this.open.splice(this.open.indexOf(snapshot), 1);
    this.release(this.open[0]?.generation ?? Infinity);
  }

  /** Lets go of the clauses that died up to a generation. */
  release(generation: number): void {
    const { lingering } = this;
    const needed = lingering.findIndex(({ died }) => died > generation);
    for (const clause of lingering.splice(0, needed < 0 ? lingering.length : needed)) {
      if (!clause.lingers) continue;
      clause.lingers = false;
      if (clause.died !== NEVER) clause.predicate.clauses.noteDeath(clause);
    }
  }
}

export type Change = 'asserta' | 'assertz' | 'erased';

export class Transaction {
  readonly outer: Transaction | undefined;
  readonly snapshot: Snapshot;
  /** In order. A clause that was both added and removed is no change. */
  readonly changes = new Map<Clause, Change>();
  /** Whether listeners hear of its changes only once they are committed. */
  readonly isBulk: boolean;
  private readonly machine: Machine;
  private readonly snapshots: Snapshots;

  /** Opens a transaction on the machine, inside its current one if any. */
  constructor(m: Machine, isBulk = false) {
    this.machine = m;
    this.outer = m.transaction;
    this.isBulk = isBulk || this.outer?.isBulk === true;
    this.snapshots = m.runtime.snapshots;
    this.snapshot = this.outer?.snapshot ?? new Snapshot(m.runtime.generation);
    if (this.outer === undefined) this.snapshots.open.push(this.snapshot);
    m.transaction = this;
  }

  add(clause: Clause, atEnd: boolean): void {
    clause.author = this.snapshot;
    this.changes.set(clause, atEnd ? 'assertz' : 'asserta');
  }

  erase(clause: Clause, generation: number): void {
    if (this.changes.delete(clause)) {
      this.snapshot.erased.delete(clause);
      return clause.predicate.bury(clause, generation);
    }
    clause.contest();
    this.changes.set(clause, 'erased');
    this.snapshot.erased.set(clause, generation);
  }

  /** From now on, also sees what others have committed since it began. */
  catchUp(): void {
    const { snapshot, snapshots } = this;
    if (this.outer !== undefined) return;
    snapshots.close(snapshot);
    snapshot.generation = this.machine.runtime.generation;
    snapshots.open.push(snapshot);
    this.forgetDerived();
  }

  /** Refuses to replace a clause that someone else has removed meanwhile, which would lose an update. */
  mustNotConflict(): void {
    const contested = new Set<unknown>();
    for (const { died, predicate } of this.snapshot.erased.keys())
      if (died !== NEVER) contested.add(predicate);
    if (contested.size === 0) return;
    for (const [{ predicate }, change] of this.changes)
      if (change !== 'erased' && contested.has(predicate))
        throw formalError(compound('transaction_error', 'conflict', predicate.indicator));
  }

  commit(): void {
    const { machine, outer } = this;
    const generation = this.leave();
    for (const [clause, change] of this.changes) {
      if (outer !== undefined) {
        if (change !== 'erased') outer.add(clause, change === 'assertz');
        else outer.erase(clause, this.snapshot.erased.get(clause)!);
        continue;
      }
      if (change === 'erased') clause.predicate.bury(clause, generation);
      else {
        clause.author = undefined;
        clause.born = generation;
      }
      clause.predicate.changed(machine, clause);
    }
    if (this.isBulk && outer?.isBulk !== true) this.announce((action) => action);
  }

  rollBack(): void {
    const generation = this.leave();
    for (const [clause, change] of this.changes) {
      if (change !== 'erased') clause.predicate.bury(clause, generation);
      else this.snapshot.erased.delete(clause);
      clause.predicate.discardDerived();
    }
    if (this.changes.size > 0) this.forgetDerived();
    if (!this.isBulk) this.announce((action) => compound('rollback', action));
  }

  private announce(event: (action: string) => Term): void {
    for (const [clause, change] of this.changes)
      clause.predicate.listeners?.tell(
        this.machine,
        event(change === 'erased' ? 'retract' : change),
        clause,
      );
  }

  private leave(): number {
    this.machine.transaction = this.outer;
    if (this.outer === undefined) {
      this.snapshots.close(this.snapshot);
      this.forgetDerived();
    }
    return ++this.machine.runtime.generation;
  }

  private forgetDerived(): void {
    this.snapshot.skips.clear();
    for (const action of this.snapshot.endings.splice(0)) action();
  }
}
