/** Tables, their answers, and the goals that wait for them. */
import { Blob, type Term } from '../../terms/types.ts';
import type { Rebuild } from '../machine/continuation.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Scope } from '../scheduler/scope.ts';
import type { Dependencies } from './dependencies.ts';
import { Interner } from './interning.ts';
import type { Restraints } from './restraints.ts';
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
  /** Whether, and how, its tables follow changes to the dynamic predicates that they called. */
  readonly upkeep: 'incremental' | 'monotonic' | 'lazy' | undefined;
  readonly restraints: Restraints | undefined;
  /** Whether threads use the common tables too. */
  readonly isShared: boolean;
  /** The tables of the host's queries, or of the command's main thread. */
  readonly common: Variants;
  readonly ofThreads: Map<Scope, Variants>;
}

/** The tables of one predicate. */
export class Variants {
  /** A node holds the table that all may use, or an incomplete one of some machine. */
  root = new TrieNode<Table>();
  /** The complete ones, private or not. */
  readonly tables = new Set<Table>();
  /** The ground arguments of their goals, which are keys of the trie. */
  interner = new Interner();

  abolish(): void {
    for (const table of this.tables) table.abolish();
    this.root = new TrieNode();
    this.interner = new Interner();
  }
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

export class Table extends Blob {
  readonly tabling: Tabling;
  readonly variants: Variants;
  readonly node: TrieNode<Table>;
  readonly goal: Stored;
  /** The number of values in an answer. */
  readonly width: number;
  answers: Answer[] = [];
  /** Set for a table with upkeep. */
  dependencies: Dependencies | undefined = undefined;
  /** The latest generation in which any dynamic predicate that it read had changed. */
  newest = 0;
  /** Whether it read what only its query may see, such as a thread_local predicate. */
  isPersonal = false;
  /** Where it is kept in place of its node, if others must not use it. */
  hiding: Map<TrieNode<Table>, Table> | undefined = undefined;
  /** The rest is dropped on completion. */
  known: TrieNode<Answer> | undefined = new TrieNode();
  consumers = NO_CONSUMERS;
  /** The place on the stack of incomplete tables. */
  position = 0;
  /** Whether a restraint has stopped it from taking more answers. */
  isFull = false;
  /** The nodes of a moded table that have an undefined answer too. */
  doubtful: TrieNode<Answer>[] | undefined = undefined;
  isQueued = false;
  nextConsumer = 0;

  constructor(
    tabling: Tabling,
    variants: Variants,
    node: TrieNode<Table>,
    args: readonly Term[],
    width: number,
  ) {
    super();
    this.tabling = tabling;
    this.variants = variants;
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

  /** A ground goal that holds can gain nothing more. */
  get isDecided(): boolean {
    return this.width === 0 && this.isTrue;
  }

  get isFinished(): boolean {
    return this.isFull || this.isDecided;
  }

  /** Takes over what another table's answers rest on. */
  restOn(other: Table): void {
    if (other.newest > this.newest) this.newest = other.newest;
    this.isPersonal ||= other.isPersonal;
  }

  abolish(): void {
    if (this.node.value === this) this.node.value = undefined;
    if (this.hiding?.get(this.node) === this) this.hiding.delete(this.node);
    this.variants.tables.delete(this);
    this.dependencies?.discard();
  }
}
