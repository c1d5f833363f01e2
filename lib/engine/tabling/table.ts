/** Tables and their answers. The answers are rows in the kernel, and get objects only where those are needed. */
import * as layout from '../../kernel/tabling/layout.ts';
import { list } from '../../terms/lists.ts';
import { Blob, type Term } from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import type { Predicate } from '../database/predicate.ts';
import type { Machine } from '../machine/machine.ts';
import type { Scope } from '../scheduler/scope.ts';
import type { Consumer } from './consumer.ts';
import type { Dependencies } from './dependencies.ts';
import type { Rivals } from './modes.ts';
import type { Restraints } from './restraints.ts';
import { mustFit, readRow, Stored } from './stored.ts';
import type { Variant, Variants } from './variants.ts';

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

export class Table extends Blob {
  readonly tabling: Tabling;
  readonly variants: Variants;
  readonly node: Variant;
  /** The number of values in an answer. */
  readonly width: number;
  /** The address of its answers, or 0 once they have been given up. */
  rows: number;
  isComplete = false;
  /** Whether it is complete, and has an answer that is neither true nor false. */
  hasUndefined = false;
  /** Set for a table with upkeep. */
  dependencies: Dependencies | undefined = undefined;
  /** The latest generation in which any dynamic predicate that it read had changed. */
  newest = 0;
  /** Whether it read what only its query may see, such as a thread_local predicate. */
  isPersonal = false;
  /** Where it is kept in place of its node, if others must not use it. */
  hiding: Map<Variant, Table> | undefined = undefined;
  /** Whether the call that made it has yet to have its answers. */
  isOwed = true;
  private copies: Answer[] | undefined = undefined;
  private readonly core: Core;
  /** The rest is for an incomplete table. These are the answers that were conditional when added, by number. */
  doubts: Map<number, Answer> | undefined = undefined;
  /** For the keys of a moded table that have an undefined answer, by the number of the newest. */
  rivals: Map<number, Rivals> | undefined = undefined;
  /** The goals that it has suspended, and those of them that have had every answer. */
  consumers: Consumer[] | undefined = undefined;
  idle: Consumer[] | undefined = undefined;
  /** The place on the stack of incomplete tables. */
  position = 0;
  /** Whether it takes no more answers: a restraint has stopped it, or it has been abandoned. */
  isFull = false;

  constructor(core: Core, tabling: Tabling, variants: Variants, node: Variant, rows: number) {
    super();
    this.core = core;
    this.tabling = tabling;
    this.variants = variants;
    this.node = node;
    this.width = core.word(rows + layout.ROWS_WIDTH) >> 2;
    this.rows = rows;
  }

  get type(): string {
    return 'trie';
  }

  get goal(): Stored {
    return this.variants.goalOf(this);
  }

  /** Of its answers. While it is incomplete, that includes the dead ones. */
  get count(): number {
    return this.rows === 0
      ? (this.copies?.length ?? 0)
      : this.core.word(this.rows + layout.ROWS_COUNT);
  }

  /** Those of a complete table. */
  get answers(): Answer[] {
    return (this.copies ??= Array.from({ length: this.count }, (_, i) => new Answer(this.read(i))));
  }

  get isTrue(): boolean {
    if (this.hasUndefined) return this.answers.some(holds);
    const { count, doubts } = this;
    return doubts === undefined
      ? count > 0
      : count > doubts.size || [...doubts.values()].some(holds);
  }

  /** Whether each answer so far has been found false. */
  get isFalse(): boolean {
    const { count, doubts } = this;
    return (
      count === (doubts?.size ?? 0) && [...(doubts?.values() ?? [])].every(({ isDead }) => isDead)
    );
  }

  /** A ground goal that holds can gain nothing more. */
  get isDecided(): boolean {
    return this.width === 0 && this.isTrue;
  }

  get isFinished(): boolean {
    return this.isFull || this.isDecided;
  }

  /** The values of an answer, with new variables. */
  read(index: number): Term[] {
    return readRow(this.core, this.rows, index);
  }

  /** The number of the newest answer that has these values, apart from the moded ones; or else `NO_ROW`. */
  find(m: Machine, values: readonly Term[]): number {
    return mustFit(this.core.kernel.findKey(this.rows, m.cell(list(values))), values);
  }

  /** The moded values of an answer, on the machine's heap. They share variables with `key` as with its own. */
  modedValues(m: Machine, index: number, key: readonly Term[]): Term[] {
    const { core } = this;
    m.select();
    const cells = core.kernel.valuesOf(this.rows, index);
    const values: Term[] = [];
    for (let i = 0; i < this.width; i++) values.push(m.views.term(core.word(cells + 4 * i), 0));
    key.forEach((term, i) => m.unifyFreely(values[i]!, term));
    return values.slice(key.length);
  }

  isVariantOf(m: Machine, index: number, values: readonly Term[]): boolean {
    this.prepare(m, values);
    return Boolean(this.core.kernel.isSameAnswer(this.rows, index));
  }

  private prepare(m: Machine, values: readonly Term[]): void {
    mustFit(this.core.kernel.findAnswer(this.rows, m.cell(list(values))), values);
  }

  /** Gives the answer's number. */
  add(m: Machine, values: readonly Term[], conditions: Delay[] | undefined): number {
    const { core, rows } = this;
    this.prepare(m, values);
    if (conditions === undefined) return core.kernel.addAnswer(rows, layout.HOLDS);
    const index = core.kernel.addAnswer(rows, layout.IS_CONDITIONAL);
    const answer = new Answer(this.read(index));
    answer.conditions = conditions;
    (this.doubts ??= new Map()).set(index, answer);
    core.setWord(rows + layout.ROWS_RULE, layout.ASK_HOST);
    return index;
  }

  remove(index: number): void {
    const answer = this.doubts?.get(index);
    if (answer !== undefined) answer.isDead = true;
    this.core.setWord(this.core.kernel.rowAt(this.rows, index), layout.IS_DEAD);
  }

  /** Keeps the answers that are true or undefined. Their conditions have been settled. */
  complete(): void {
    const { core, doubts, rows } = this;
    for (const [index, answer] of doubts ?? []) {
      if (answer.isDead) this.remove(index);
      else this.hasUndefined ||= !holds(answer);
    }
    if (this.hasUndefined)
      this.copies = Array.from({ length: this.count }, (_, i) => i)
        .filter((i) => core.word(core.kernel.rowAt(rows, i)) !== layout.IS_DEAD)
        .map((i) => doubts!.get(i) ?? new Answer(this.read(i)));
    core.kernel.sealRows(rows);
    this.doubts = this.rivals = undefined;
    this.isComplete = true;
  }

  /** Takes over what another table's answers rest on. */
  restOn(other: Table): void {
    if (other.newest > this.newest) this.newest = other.newest;
    this.isPersonal ||= other.isPersonal;
  }

  abolish(): void {
    const { node, variants } = this;
    if (node.value === this) node.value = undefined;
    if (this.hiding?.get(node) === this) this.hiding.delete(node);
    variants.drop(this);
    this.release();
  }

  /** Gives up its rows. It first copies what conditions, dependants, listeners and its caller may yet ask for. */
  release(): void {
    if (this.rows === 0) return;
    if (this.hasUndefined || this.doubts !== undefined || this.dependencies !== undefined)
      this.variants.goalOf(this);
    if (this.isComplete && (this.isOwed || this.tabling.predicate.listeners !== undefined))
      this.copies = this.answers;
    this.dependencies?.discard();
    this.core.kernel.retireRows(this.rows);
    this.rows = 0;
    this.doubts = this.rivals = undefined;
    this.isFull = true;
  }
}

function holds({ conditions }: Answer): boolean {
  return conditions === undefined;
}
