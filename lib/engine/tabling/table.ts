/** Tables, their answers, and the goals that wait for them. */
import { Blob, type Term } from '../../terms/types.ts';
import type { Rebuild } from '../machine/continuation.ts';
import type { Machine } from '../machine/machine.ts';
import type { Predicate } from '../database/predicate.ts';
import { instanceState } from '../machine/runtime.ts';
import { Stored } from './stored.ts';
import { TrieNode } from './variant-trie.ts';

/** A list of literals whose truth is not yet known: an answer, or with none the table's negation. */
export interface Delay {
  readonly table: Table;
  readonly answer: Answer | undefined;
  readonly rest: Delay | null;
}

/** Values for the variables of a table's goal. */
export class Answer extends Stored {
  /** The answer holds if all of one of these lists do; undefined if it simply holds. */
  conditions: Delay[] | undefined = undefined;
  /** Replaced by a better answer of a moded table, or found false. */
  isDead = false;
}

/** A suspended derivation for `target`, resumed with each answer of the table that it called. */
export interface Consumer {
  readonly target: Table;
  /** The called goal's variables, the target's, and the terms of each frame, in that order. */
  readonly state: Stored;
  readonly frames: { readonly rebuild: Rebuild; readonly size: number }[];
  readonly delays: Delay | null;
  /** How many of the answers it has had. */
  seen: number;
}

/** How the answers that differ only in one argument are combined. */
export type Mode = { readonly position: number } & (
  | { readonly kind: 'first' | 'last' | 'min' | 'max' | 'sum' }
  | { readonly kind: 'lattice' | 'po'; readonly goal: Term }
);

export interface Tabling {
  readonly predicate: Predicate;
  readonly modes: readonly Mode[];
  readonly isIncremental: boolean;
  /** The tables by variant, and those of them that are complete. */
  variants: TrieNode<Table>;
  readonly tables: Set<Table>;
}

/** Tables that depend on each other, and so complete together. */
export class Component {
  /** Where its tables start on the stack of incomplete ones. */
  readonly base: number;
  /** Tables with a consumer that has not had every answer. */
  readonly queue: Table[] = [];
  /** Negations that wait for the component to run dry. */
  readonly negations: { readonly table: Table; readonly consumer: Consumer }[] = [];

  constructor(base: number) {
    this.base = base;
  }
}

export const NO_CONSUMERS: Consumer[] = [];
const NO_READS = new Set<Predicate>();

export class Table extends Blob {
  readonly tabling: Tabling;
  readonly node: TrieNode<Table>;
  readonly goal: Stored;
  /** The number of values in an answer. */
  readonly width: number;
  answers: Answer[] = [];
  /** The rest is dropped on completion. */
  known: TrieNode<Answer> | undefined = new TrieNode();
  consumers = NO_CONSUMERS;
  /** The place on the stack of incomplete tables. */
  position = 0;
  isQueued = false;
  nextConsumer = 0;
  /** The dynamic predicates that the evaluation may have called, and the generation it saw. */
  reads: ReadonlySet<Predicate> = NO_READS;
  generation = 0;

  constructor(tabling: Tabling, node: TrieNode<Table>, args: readonly Term[], width: number) {
    super();
    this.tabling = tabling;
    this.node = node;
    this.goal = new Stored(args);
    this.width = width;
  }

  get type(): string {
    return 'trie';
  }

  get isComplete(): boolean {
    return this.known === undefined;
  }

  get isTrue(): boolean {
    return this.answers.some((answer) => answer.conditions === undefined);
  }

  get isStale(): boolean {
    if (!this.tabling.isIncremental || !this.isComplete) return false;
    for (const read of this.reads)
      if (read.changedIn > this.generation && read.properties.has('incremental')) return true;
    return false;
  }

  abolish(): void {
    if (this.node.value === this) this.node.value = undefined;
    this.tabling.tables.delete(this);
  }
}

/** Those that have been declared, and may have tables. */
export const tablings: (m: Pick<Machine, 'runtime'>) => Set<Tabling> = instanceState(
  () => new Set<Tabling>(),
);

export function abolishAllTables(m: Machine): void {
  tablings(m).forEach(abolishTables);
}

export function untable(predicate: Predicate): void {
  if (predicate.tabling === undefined) return;
  abolishTables(predicate.tabling);
  predicate.properties.delete('tabled');
  predicate.tabling = predicate.wrapper = undefined;
  predicate.reconfigure();
}

export function abolishTables(tabling: Tabling): void {
  tabling.variants = new TrieNode();
  tabling.tables.clear();
}
