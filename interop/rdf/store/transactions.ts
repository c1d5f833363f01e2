/** Transactions and snapshots. library(semweb/rdf_db) pairs each begin with an end. */
import {
  Blob,
  compound,
  copyTerm,
  det,
  eachOf,
  existenceError,
  expected,
  transientState,
  machineState,
  nondet,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { note } from './monitors.ts';
import { sessionOf, storeOf } from './store.ts';
import type { Savepoint, Transaction, View } from './view.ts';

class Snapshot extends Blob {
  readonly view: View;

  constructor(view: View) {
    super();
    this.view = view;
  }

  get type(): string {
    return 'rdf_snapshot';
  }
}

interface Level {
  readonly outer: Transaction | undefined;
  /** Set if this level shares the log of the one around it. */
  readonly savepoint: Savepoint | undefined;
  readonly discards: boolean;
  readonly snapshots: Snapshot[];
}

const levelsOf = machineState((): Level[] => []);
const snapshotsOf = transientState(() => new Set<Snapshot>());

function mustBeSnapshot(m: Machine, term: Term): Snapshot {
  if (!(term instanceof Snapshot)) throw expected('rdf_snapshot', term);
  if (!snapshotsOf(m).has(term)) throw existenceError('rdf_snapshot', term);
  return term;
}

function deleteSnapshot(m: Machine, snapshot: Snapshot): boolean {
  if (snapshotsOf(m).delete(snapshot)) storeOf(m).pins--;
  return true;
}

function boundary(name: string, nesting: number, identifier: Term): Term {
  return compound('transaction', compound(name, nesting), identifier);
}

/** begin_transaction(+Id, +Snapshot), where Snapshot may also be `true` or `false`. */
const begin = det('begin_transaction', 2, (m, identifier, snapshot) => {
  const session = sessionOf(m);
  const { transaction: outer, identifiers } = session;
  const discards = snapshot !== 'false';
  const base = discards && snapshot !== 'true' ? mustBeSnapshot(m, snapshot).view : session.view;
  const savepoint = discards ? undefined : outer?.mark();
  if (savepoint === undefined) session.transaction = session.store.begin(base);
  levelsOf(m).push({ outer, savepoint, discards, snapshots: [] });
  note(session, () => boundary('begin', identifiers.length, identifier));
  identifiers.push(copyTerm(identifier));
  return true;
});

/** end_transaction(+Commits) */
const end = det('end_transaction', 1, (m, commits) => {
  const session = sessionOf(m);
  const transaction = session.transaction!;
  const { outer, savepoint, discards, snapshots } = levelsOf(m).pop()!;
  const identifier = session.identifiers.pop()!;
  note(session, () => boundary('end', session.identifiers.length, identifier));
  for (const snapshot of snapshots) deleteSnapshot(m, snapshot);
  session.transaction = outer;
  if (savepoint === undefined) session.finish(transaction, commits === 'true' && !discards);
  else if (commits !== 'true') transaction.rollBackTo(savepoint);
  return true;
});

export const transactionPredicates: Builtin[] = [
  begin,
  end,
  det('transaction_depth', 1, (m, depth) => m.unify(depth, levelsOf(m).length)),
  nondet('rdf_active_transaction', 1, (m, identifier) =>
    eachOf(sessionOf(m).identifiers.toReversed(), (open) => m.unify(identifier, open)),
  ),
  det('rdf_snapshot', 1, (m, handle) => {
    const snapshot = new Snapshot(sessionOf(m).view);
    snapshotsOf(m).add(snapshot);
    storeOf(m).pins++;
    levelsOf(m).at(-1)?.snapshots.push(snapshot);
    return m.unify(handle, snapshot);
  }),
  det('rdf_delete_snapshot', 1, (m, handle) => deleteSnapshot(m, mustBeSnapshot(m, handle))),
  nondet('rdf_current_snapshot', 1, (m, handle) =>
    eachOf([...snapshotsOf(m)], (snapshot) => m.unify(handle, snapshot)),
  ),
  det('rdf_generation', 1, (m, result) => {
    const { generation, transaction } = sessionOf(m).view;
    const committed = generation - 1;
    return m.unify(
      result,
      transaction ? compound('+', committed, transaction.log.length) : committed,
    );
  }),
];
