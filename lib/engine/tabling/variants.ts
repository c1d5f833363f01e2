/** The goals that one predicate has tables for. They are rows in the kernel. */
import { PREDICATE_GOALS } from '../../kernel/database/layout.ts';
import { SCANNED } from '../../kernel/memory/registers.ts';
import { ROWS_MODED, ROWS_NEWEST, ROWS_POOL, UNFIT } from '../../kernel/tabling/layout.ts';
import { existenceError } from '../../terms/errors.ts';
import type { Term } from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import type { Predicate } from '../database/predicate.ts';
import { loadArguments } from '../machine/calls.ts';
import type { Machine } from '../machine/machine.ts';
import { withoutModed } from './modes.ts';
import { mustFit, readRow, Stored } from './stored.ts';
import { Table, type Tabling } from './table.ts';

export class Variant {
  /** The table that all may use, or an incomplete one of some machine. */
  value: Table | undefined = undefined;
  /** Whether some machine may have a private table in place of that. */
  hasBeenHidden = false;
  /** How many machines are filling a table for it. */
  openCount = 0;
  goal: Stored | undefined = undefined;
  /** The number of its row. */
  readonly index: number;

  constructor(index: number) {
    this.index = index;
  }
}

export class Variants {
  /** The complete tables that have objects, private or not. */
  private readonly tables = new Set<Table>();
  /** By row. A goal that the kernel can answer by itself has none until the host asks for it. */
  private nodes: (Variant | undefined)[] = [];
  /** These are set together, at the first call. */
  private rows = 0;
  private tabling!: Tabling;
  private core!: Core;

  locate(m: Machine, tabling: Tabling, args: readonly Term[]): Variant {
    if (this.rows === 0) this.makeRows(m.core, tabling);
    loadArguments(m, args);
    const index = m.core.kernel.locateGoal(this.rows);
    if (index === UNFIT) mustFit(index, withoutModed(args, tabling.modes));
    return this.nodeAt(index);
  }

  /** The complete tables, private or not. */
  all(): Table[] {
    for (let index = 0; index < this.nodes.length; index++) this.nodeAt(index);
    return [...this.tables];
  }

  /** For a table that has just been completed. Unless `isNamed`, nothing else holds on to it. */
  keep(table: Table, isNamed: boolean): void {
    const { node } = table;
    if (this.publish(node) && !isNamed && node.openCount === 0) this.nodes[node.index] = undefined;
    else this.tables.add(table);
  }

  drop(table: Table): void {
    this.tables.delete(table);
    this.publish(table.node);
  }

  /** Right after `locate`: a list of the terms that an answer is for. */
  outputs({ views }: Machine): Term {
    return views.unreadTerm(this.core.kernel.outputsOfGoal(this.rows));
  }

  /** The length of the latest such list. */
  get outputCount(): number {
    return this.core.kernel.countOfOutputs();
  }

  goalOf(table: Table): Stored {
    if (table.node.goal === undefined && !this.has(table.node))
      throw existenceError('table', table);
    return this.copyGoal(table.node);
  }

  /** Lets the kernel look among these goals by itself, until the predicate is next declared. */
  offerTo(predicate: Predicate): void {
    predicate.module.runtime.core.setWord(predicate.address + PREDICATE_GOALS, this.rows);
  }

  /** A table that is incomplete goes on, but no later call finds it. */
  abolish(): void {
    const { core, nodes, rows, tabling } = this;
    for (let index = 0; index < nodes.length; index++) {
      const node = nodes[index];
      if (node !== undefined && node.openCount > 0) this.copyGoal(node);
      if (node === undefined && this.answersAt(index) !== 0)
        core.kernel.retireRows(this.answersAt(index));
    }
    for (const table of this.tables) table.abolish();
    if (rows === 0) return;
    core.setWord(tabling.predicate.address + PREDICATE_GOALS, 0);
    core.kernel.closePool(core.word(rows + ROWS_POOL));
    core.kernel.retireRows(rows);
    this.rows = 0;
    this.nodes = [];
  }

  /** Tells the kernel whether it may answer a goal by itself, and gives that. */
  private publish(node: Variant): boolean {
    if (!this.has(node)) return false;
    const { core } = this;
    const table = node.hasBeenHidden ? undefined : node.value;
    const isPlain = table?.isComplete === true && !table.hasUndefined && !table.dependencies;
    if (isPlain) core.setDouble(table.rows + ROWS_NEWEST, table.newest);
    core.setWord(core.kernel.rowAt(this.rows, node.index), isPlain ? table.rows : 0);
    return isPlain;
  }

  private answersAt(index: number): number {
    return this.core.word(this.core.kernel.rowAt(this.rows, index));
  }

  private nodeAt(index: number): Variant {
    const { core, nodes } = this;
    if (nodes[index] !== undefined) return nodes[index];
    const rows = index < nodes.length ? this.answersAt(index) : 0;
    const node = (nodes[index] = new Variant(index));
    if (rows === 0) return node;
    const table = (node.value = new Table(core, this.tabling, this, node, rows));
    table.isComplete = true;
    table.isOwed = false;
    table.newest = core.double(rows + ROWS_NEWEST);
    this.tables.add(table);
    return node;
  }

  private has(node: Variant): boolean {
    return this.nodes[node.index] === node;
  }

  private copyGoal(node: Variant): Stored {
    const { core, rows, tabling } = this;
    return (node.goal ??= new Stored(withoutModed(readRow(core, rows, node.index), tabling.modes)));
  }

  private makeRows(core: Core, tabling: Tabling): void {
    const { arity } = tabling.predicate.functor;
    const rows = core.kernel.makeRows(core.kernel.makePool(), arity, arity);
    const moded = tabling.modes.length === 0 ? 0 : core.kernel.allocate(4 * arity, SCANNED);
    for (const { position } of tabling.modes) core.setWord(moded + 4 * position, 1);
    core.setWord(rows + ROWS_MODED, moded);
    this.core = core;
    this.rows = rows;
    this.tabling = tabling;
  }
}
