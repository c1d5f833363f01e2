/** Where complete tables are kept, and which machines may use them. */
import type { Predicate } from '../database/predicate.ts';
import type { Machine } from '../machine/machine.ts';
import { transientState } from '../machine/state.ts';
import { announceAnswers } from './goals.ts';
import type { Table, Tabling } from './table.ts';
import { Variants, type Variant } from './variants.ts';
import { literals } from './well-founded.ts';

type Hiding = Map<Variant, Table>;

/** Those that may have tables. */
export const tablings = transientState(() => new Set<Tabling>());
/** The private tables of each transaction, atomic load and scope. */
const hidings = new WeakMap<object, Hiding>();

/** A thread has tables of its own, unless they are declared `shared`. */
export function variantsOf({ scope }: Machine, tabling: Tabling): Variants {
  if (scope.kind !== 'thread' || tabling.isShared) return tabling.common;
  const known = tabling.ofThreads.get(scope);
  if (known !== undefined) return known;
  const variants = new Variants();
  tabling.ofThreads.set(scope, variants);
  scope.atEnd(() => {
    tabling.ofThreads.delete(scope);
    variants.abolish();
  });
  return variants;
}

/** Whether the table may rest on changes that the machine's transaction alone sees, or does not see. */
function isTentative({ transaction }: Machine, table: Table): boolean {
  return transaction !== undefined && table.newest > transaction.snapshot.generation;
}

/** The complete table that the machine has for a variant. It may be stale. */
export function completeTable(m: Machine, node: Variant): Table | undefined {
  const { transaction, scope, stage } = m;
  const hidden = transaction && hidings.get(transaction.snapshot)?.get(node);
  if (hidden !== undefined) return hidden;
  const table = node.value?.isComplete === true ? node.value : undefined;
  const found = !node.hasBeenHidden
    ? table
    : (hidings.get(scope)?.get(node) ?? (stage && hidings.get(stage)?.get(node)) ?? table);
  return found !== undefined && isTentative(m, found) ? undefined : found;
}

/** The complete tables that the machine has. */
export function completeTables(m: Machine): Table[] {
  return [...tablings(m)]
    .flatMap((tabling) => variantsOf(m, tabling).all())
    .filter((table) => completeTable(m, table.node) === table);
}

function hidingOf(owner: object, atEnd: (action: () => void) => void): Hiding {
  const known = hidings.get(owner);
  if (known !== undefined) return known;
  const hiding: Hiding = new Map();
  hidings.set(owner, hiding);
  atEnd(() => {
    hidings.delete(owner);
    for (const table of hiding.values()) table.abolish();
  });
  return hiding;
}

function hidingFor(m: Machine, table: Table): Hiding | undefined {
  const { transaction, scope, stage } = m;
  if (transaction !== undefined && isTentative(m, table))
    return hidingOf(transaction.snapshot, (action) => transaction.snapshot.endings.push(action));
  if (table.isPersonal) return hidingOf(scope, (action) => scope.atEnd(action));
  return stage?.isOpen ? hidingOf(stage, (action) => stage.endings.push(action)) : undefined;
}

/** Keeps a table that has just been completed, alone or with others, in place of any earlier one. */
export function keepTable(m: Machine, table: Table, isAlone: boolean): void {
  const { node, variants } = table;
  const hiding = (table.hiding = hidingFor(m, table));
  const earlier = hiding === undefined ? node.value : hiding.get(node);
  if (earlier?.isComplete === true) {
    earlier.dependencies?.handOver(table);
    earlier.abolish();
  }
  // A private one that is stale would stand in its way.
  const hidden = completeTable(m, node);
  if (hidden?.hiding !== undefined) hidden.abolish();
  if (hiding === undefined) node.value = table;
  else hiding.set(node, table);
  node.hasBeenHidden ||= hiding !== undefined;
  variants.keep(table, !isAlone || earlier !== undefined);
  if (earlier?.isComplete && earlier.dependencies) announceAnswers(m, earlier, table);
}

/** Abolishes the tables, and those with undefined answers whose conditions name one of them. */
export function abolishWithDependants(m: Machine, tables: Table[]): void {
  const doomed = new Set(tables);
  const dependants = new Map<Table, Table[]>();
  const isUndefined = ({ hasUndefined }: Table): boolean => hasUndefined;
  for (const table of tables.some(isUndefined) ? completeTables(m).filter(isUndefined) : [])
    for (const condition of table.answers.flatMap(({ conditions }) => conditions ?? []))
      for (const { table: source } of literals(condition))
        (dependants.get(source) ?? dependants.set(source, []).get(source)!).push(table);
  for (const table of doomed) {
    table.abolish();
    for (const dependant of dependants.get(table) ?? []) doomed.add(dependant);
  }
}

function abolishEverywhere(tabling: Tabling): void {
  for (const variants of [tabling.common, ...tabling.ofThreads.values()]) variants.abolish();
}

/** Those of other threads too. */
export function abolishAllTables(m: Machine): void {
  tablings(m).forEach(abolishEverywhere);
}

export function untable(predicate: Predicate): void {
  if (predicate.tabling === undefined) return;
  abolishEverywhere(predicate.tabling);
  tablings(predicate.module).delete(predicate.tabling);
  predicate.properties.delete('tabled');
  predicate.tabling = predicate.wrapper = undefined;
  predicate.reconfigure();
}
