/** Changes to the dynamic database that take effect together, or not at all. */
import { coroutine, det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { machineState } from '../../engine/machine/runtime.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { goalFunctor } from '../../engine/database/clause.ts';
import { Transaction } from '../../engine/database/transaction.ts';
import { list } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { compound, functor, hasFunctor, type Term } from '../../terms/types.ts';
import { relation } from './solutions.ts';

const COMMIT = '$commit_transaction';
const CATCH_UP = '$catch_up_transaction';
const BEFORE_COMMIT = functor('$before_commit', 0);
const openGoals = machineState((): Term[] => []);

/** Runs `goal` in a transaction. `ending` says whether to commit it, or is a goal that may. */
function* isolated(m: Machine, goal: Term, ending: Term | boolean, isBulk = false): Task<boolean> {
  const { context } = m;
  const transaction = new Transaction(m, isBulk);
  openGoals(m).push(context.qualify(goal));
  try {
    if (!(yield* solve(goal, context))) return false;
    return typeof ending === 'boolean' ? !ending || commit(m) : yield* solve(ending, context);
  } finally {
    openGoals(m).pop();
    if (m.transaction === transaction) transaction.rollBack();
  }
}

/** The check sees all that others have committed, and the mutex keeps it so until the commit. */
function checkedCommit(check: Term, mutex: Term): Term {
  const checked = compound(',', compound('call', check), COMMIT);
  return compound('with_mutex', mutex, compound(',', CATCH_UP, checked));
}

/** The hook `'$before_commit'/0` can still refuse an outermost transaction, by throwing. */
function commit(m: Machine): boolean {
  const { transaction } = m;
  const { system } = m.runtime;
  if (transaction !== undefined && transaction.outer === undefined) {
    transaction.mustNotConflict();
    if (transaction.changes.size > 0 && system.lookup(BEFORE_COMMIT)?.clauses.size)
      m.once(BEFORE_COMMIT.name, system);
  }
  transaction?.commit();
  return true;
}

/** Calls a goal once, outside the caller's transaction, and lets no other query run meanwhile. */
function indivisibly(m: Machine, goal: Term): boolean {
  const { runtime, transaction } = m;
  const from = runtime.generation;
  m.transaction = undefined;
  try {
    return m.once(goal);
  } finally {
    m.transaction = transaction;
    if (runtime.generation > from) transaction?.snapshot.admitted.push([from, runtime.generation]);
  }
}

export const transactions = [
  coroutine('transaction', 1, (m, goal) => isolated(m, goal, true), { meta: [0] }),
  coroutine(
    'transaction',
    2,
    (m, goal, options) => isolated(m, goal, true, new Options(options).boolean('bulk')),
    { meta: [0, '+'] },
  ),
  coroutine(
    'transaction',
    3,
    (m, goal, check, mutex) => isolated(m, goal, checkedCommit(check, mutex)),
    { meta: [0, 0, '+'] },
  ),
  coroutine('snapshot', 1, (m, goal) => isolated(m, goal, false), { meta: [0] }),
  det(CATCH_UP, 0, ({ transaction }) => {
    transaction?.catchUp();
    return true;
  }),
  det(COMMIT, 0, commit),
  det('$in_transaction', 0, (m) => m.transaction !== undefined),
  det('$indivisibly', 1, indivisibly, { meta: [0] }),
  relation(
    'current_transaction',
    1,
    (m, goal) => {
      const isQualified = hasFunctor(goal, ':', 2);
      return openGoals(m)
        .toReversed()
        .map((open) => {
          const [module, plain] = m.context.strip(open);
          return [module === m.context && !isQualified ? plain : open];
        });
    },
    { meta: [':'] },
  ),
  // For a library that keeps a cache, and so cannot afford predicate_property/2 each time.
  det('$changed_in', 2, (m, given, generation) => {
    const [module, head] = m.context.strip(given);
    return m.unify(generation, module.lookup(goalFunctor(head))?.changedIn ?? 0);
  }),
  det('transaction_updates', 1, (m, found) => {
    if (m.transaction === undefined) return false;
    const updates = Array.from(m.transaction.changes, ([clause, kind]) => compound(kind, clause));
    return m.unify(found, list(updates));
  }),
];
