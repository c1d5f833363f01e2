/** Changes to the database that other machines see only once they are committed. */
import { NEVER, type Clause } from './clause.ts';
import type { Machine } from '../machine/machine.ts';

interface Lifetime {
  readonly born: number;
  readonly died: number;
}

/** A clause's lifetime as one machine sees it inside its transaction. */
export class Draft implements Lifetime {
  readonly machine: Machine;
  readonly born: number;
  readonly died: number;
  /** The clause's draft before this one, of this machine or another. */
  earlier: Draft | undefined;

  constructor(machine: Machine, born: number, died: number, earlier: Draft | undefined) {
    this.machine = machine;
    this.born = born;
    this.died = died;
    this.earlier = earlier;
  }

  viewFor(m: Machine, clause: Clause): Lifetime {
    if (this.machine === m && clause.died === NEVER) return this;
    return this.earlier?.viewFor(m, clause) ?? clause;
  }
}

export class Transaction {
  readonly outer: Transaction | undefined;
  readonly changes: { clause: Clause; draft: Draft }[] = [];
  private readonly machine: Machine;

  /** Opens a transaction on the machine, inside its current one if any. */
  constructor(machine: Machine) {
    this.machine = machine;
    this.outer = machine.transaction;
    machine.transaction = this;
  }

  record(clause: Clause, born: number, died: number): void {
    clause.draft = new Draft(this.machine, born, died, clause.draft);
    this.changes.push({ clause, draft: clause.draft });
  }

  commit(): void {
    this.machine.transaction = this.outer;
    const generation = ++this.machine.runtime.generation;
    for (const change of this.changes) {
      const { clause, draft } = change;
      if (this.outer !== undefined) {
        this.outer.changes.push(change);
        continue;
      }
      removeDraft(clause, draft);
      if (draft.died === NEVER) clause.born = generation;
      else clause.predicate.bury(clause, generation);
    }
  }

  rollBack(): void {
    this.machine.transaction = this.outer;
    const generation = ++this.machine.runtime.generation;
    for (const { clause, draft } of this.changes.toReversed()) {
      removeDraft(clause, draft);
      if (draft.died === NEVER) clause.predicate.bury(clause, generation);
      clause.predicate.changed(this.machine, clause);
    }
  }
}

function removeDraft(clause: Clause, draft: Draft): void {
  if (clause.draft === draft) clause.draft = draft.earlier;
  for (let later = clause.draft; later !== undefined; later = later.earlier) {
    if (later.earlier === draft) later.earlier = draft.earlier;
  }
}
