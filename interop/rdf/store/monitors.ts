/** rdf_monitor/2: Prolog goals that hear of each change once it is committed. */
import {
  copyTerm,
  arg,
  compareTerms,
  compound,
  det,
  domainError,
  hasFunctor,
  instanceState,
  mustBeList,
  type Compound,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { ANY, Cursor } from './cursor.ts';
import { graphTerm } from './patterns.ts';
import { storeOf, type Session } from './store.ts';
import { OBJECT, PREDICATE, SUBJECT, type Table } from './table.ts';
import type { Transaction, View } from './view.ts';

const EVENTS = [
  'assert',
  'retract',
  'update',
  'new_literal',
  'old_literal',
  'transaction',
  'load',
  'rehash',
];

const monitorsOf = instanceState((): { goal: Term; events: Set<string> }[] => []);

export function eventFor(name: string, table: Table, row: number, ...more: Term[]): Term {
  const triple = [SUBJECT, PREDICATE, OBJECT].map((place) =>
    table.nodes.term(table.get(row, place)),
  );
  return compound(name, ...triple, graphTerm(table, row), ...more);
}

/** Keeps an event for the monitors, in place of the changes since the log's position `from`. */
export function note({ store, transaction }: Session, event: () => Term, from?: number): void {
  if (store.monitor === undefined || transaction === undefined) return;
  const position = from ?? transaction.log.length;
  transaction.notes.push({
    position,
    event: copyTerm(event()),
    span: transaction.log.length - position,
  });
}

function* eventsOf({ log, notes, base }: Transaction, after: View): Generator<Term> {
  const { table } = base;
  const isUsed = (view: View, node: number): boolean =>
    new Cursor(view, ANY, ANY, node, ANY, false).next() !== 0;
  const seen = new Set<number>();
  for (let position = 0, noted = 0, silentUntil = 0; position <= log.length; position++) {
    for (; notes[noted]?.position === position; noted++) {
      silentUntil = position + notes[noted]!.span;
      yield notes[noted]!.event;
    }
    const entry = log[position];
    if (entry === undefined) return;
    const object = table.get(Math.abs(entry), OBJECT);
    if (table.nodes.isLiteral(object) && seen.size < seen.add(object).size) {
      const isNew = isUsed(after, object);
      if (isNew !== isUsed(base, object))
        yield compound(isNew ? 'new_literal' : 'old_literal', table.nodes.term(object));
    }
    if (position >= silentUntil)
      yield eventFor(entry > 0 ? 'assert' : 'retract', table, Math.abs(entry));
  }
}

function broadcast(m: Machine, transaction: Transaction): void {
  for (const event of eventsOf(transaction, storeOf(m).view))
    for (const { goal, events } of monitorsOf(m))
      if (events.has((event as Compound).functor.name))
        m.once(compound('\\+', compound('call', copyTerm(goal), event)));
}

export const monitor = det(
  'rdf_monitor',
  2,
  (m, closure, mask) => {
    const events = new Set(EVENTS);
    for (const item of mustBeList(mask)) {
      const includes = hasFunctor(item, '+', 1);
      if (!includes && !hasFunctor(item, '-', 1)) throw domainError('rdf_monitor_mask', item);
      const named = arg(item, 0);
      for (const event of EVENTS.filter((name) => named === 'all' || named === name)) {
        if (includes) events.add(event);
        else events.delete(event);
      }
    }
    const goal = copyTerm(compound(':', m.context.name, closure));
    const known = monitorsOf(m).find((other) => compareTerms(other.goal, goal) === 0);
    if (known === undefined) monitorsOf(m).push({ goal, events });
    else known.events = events;
    storeOf(m).monitor = broadcast;
    return true;
  },
  { meta: [1, '+'] },
);
