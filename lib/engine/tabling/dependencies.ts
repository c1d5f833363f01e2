/**
 * What an incremental or monotonic table rests on. A change marks the tables that it may affect,
 * and those are brought up to date when they are next called.
 */
import type { Snapshot } from '../database/transaction.ts';
import type { Machine } from '../machine/machine.ts';
import type { Answer, Table } from './table.ts';
import { TrieNode } from './variant-trie.ts';

/**
 * `suspect`: a table that it called is not valid, but may turn out the same. `checking`: that is
 * being found out. `grown`: a monotonic table has only had clauses added. `dirty`: it must be
 * evaluated again.
 */
export type Status = 'valid' | 'suspect' | 'checking' | 'grown' | 'dirty';

export class Dependencies {
  readonly table: Table;
  status: Status = 'valid';
  /** The tables that it called, in order. */
  readonly sources: Dependencies[] = [];
  readonly dependants = new Set<Dependencies>();
  /** The sets, of tables and of calls, that have it as a dependant. */
  readonly memberships: Set<Dependencies>[] = [];
  /** The later evaluation that gave the same answers. */
  successor: Dependencies | undefined = undefined;
  /** The open transaction whose additions alone have made it `grown`. */
  private grownBy: Snapshot | undefined = undefined;

  constructor(table: Table) {
    this.table = table;
  }

  /** Returns false if it was a member already. */
  join(dependants: Set<Dependencies>): boolean {
    return dependants.size < dependants.add(this).size && this.memberships.push(dependants) > 0;
  }

  dependOn(source: Dependencies): void {
    if (source === this) return;
    if (this.join(source.dependants)) this.sources.push(source);
    if (source.status !== 'valid') this.mark('suspect');
  }

  sourceAt(index: number): Dependencies | undefined {
    let source = this.sources[index];
    while (source?.successor !== undefined) source = this.sources[index] = source.successor;
    return source;
  }

  /** A clause that it may have used has been added. */
  noteAddition(m: Machine): void {
    const { status, table } = this;
    const snapshot = m.transaction?.snapshot;
    if (table.tabling.upkeep === 'incremental' || status === 'dirty') return this.mark('dirty');
    if (status === 'grown' && this.grownBy === snapshot) return;
    this.mark('grown');
    if (status === 'grown' || snapshot === undefined) return;
    this.grownBy = snapshot;
    // If it commits, its changes are reported once more.
    snapshot.endings.push(() => {
      if (this.grownBy === snapshot && m.transaction === undefined) this.status = 'suspect';
    });
  }

  mark(status: 'suspect' | 'grown' | 'dirty'): void {
    const reached = this.status === 'valid' ? [this as Dependencies] : [];
    if (status !== 'suspect') this.grownBy = undefined;
    if (status !== 'suspect' || this.status === 'valid') this.status = status;
    for (let next = reached.pop(); next !== undefined; next = reached.pop()) {
      for (const dependant of next.dependants) {
        if (dependant.status === 'checking') dependant.status = 'dirty';
        if (dependant.status !== 'valid') continue;
        dependant.status = 'suspect';
        reached.push(dependant);
      }
    }
  }

  /** Whether it holds, as far as can be told without evaluating anything. */
  isValid(): boolean {
    return this.causes().length === 0;
  }

  /** Whether all that keeps it from being valid is additions to monotonic tables that are not lazy. */
  restsOnlyOnGrowth(): boolean {
    return this.causes().every(
      ({ status, table }) => status === 'grown' && table.tabling.upkeep === 'monotonic',
    );
  }

  /** The tables that it rests on, itself included, which must be evaluated again. */
  private causes(): Dependencies[] {
    const reached = new Set<Dependencies>([this]);
    for (const each of reached)
      if (each.status !== 'valid')
        for (let i = 0; i < each.sources.length; i++) reached.add(each.sourceAt(i)!);
    return [...reached].filter(({ status }) => status !== 'valid' && status !== 'suspect');
  }

  /** If the new evaluation has the same answers, the tables that called this one still hold. */
  handOver(later: Table): void {
    if (later.dependencies === undefined || !haveSameAnswers(this.table, later)) return;
    const successor = (this.successor = later.dependencies);
    for (const dependant of this.dependants) dependant.join(successor.dependants);
    this.dependants.clear();
  }

  discard(): void {
    this.mark('dirty');
    for (const dependants of this.memberships.splice(0)) dependants.delete(this);
    for (const dependant of this.dependants) dependant.mark('dirty');
    this.sources.length = 0;
  }
}

/** Undefined answers count as changed, since their conditions name the earlier tables. */
function haveSameAnswers(before: Table, after: Table): boolean {
  if (before.count !== after.count || before.hasUndefined || after.hasUndefined) return false;
  return newAnswers(before.answers, after.answers).length === 0;
}

export function newAnswers(before: Answer[], after: Answer[]): Answer[] {
  const known = new TrieNode<Answer>();
  for (const answer of before) known.locate(answer.instantiate(), []).value = answer;
  return after.filter((answer) => known.locate(answer.instantiate(), []).value === undefined);
}
