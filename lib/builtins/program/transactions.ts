/** Changes to the dynamic database that take effect together, or not at all. */
import { coroutine, det } from '../../engine/machine/builtin.ts';
import { NEVER, type Clause } from '../../engine/database/clause.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { machineState } from '../../engine/machine/runtime.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import { Transaction } from '../../engine/database/transaction.ts';
import { list } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { compound, hasFunctor, type Term } from '../../terms/types.ts';
import { relation } from './solutions.ts';

const openGoals = machineState((): Term[] => []);

function* isolated(m: Machine, goal: Term, commits: boolean): Task<boolean> {
  const transaction = new Transaction(m);
  let succeeded = false;
  openGoals(m).push(m.context.qualify(goal));
  try {
    succeeded = yield* solve(goal, m.context);
    return succeeded;
  } finally {
    openGoals(m).pop();
    if (succeeded && commits) transaction.commit();
    else transaction.rollBack();
  }
}

/** A clause that was both added and removed is no update. */
function updates({ changes }: Transaction): Term[] {
  const net = new Map<Clause, string>();
  for (const { clause, draft } of changes)
    if (!net.delete(clause)) net.set(clause, draft.died === NEVER ? 'asserted' : 'erased');
  return Array.from(net, ([clause, change]) => compound(change, clause));
}

export const transactions = [
  coroutine('transaction', 1, (m, goal) => isolated(m, goal, true), { meta: [0] }),
  coroutine(
    'transaction',
    2,
    (m, goal, options) => {
      // It only orders change events, and none are sent.
      new Options(options).boolean('bulk');
      return isolated(m, goal, true);
    },
    { meta: [0, '+'] },
  ),
  coroutine(
    'transaction',
    3,
    (m, goal, check, mutex) =>
      isolated(
        m,
        compound(',', compound('once', goal), compound('with_mutex', mutex, check)),
        true,
      ),
    { meta: [0, 0, '+'] },
  ),
  coroutine('snapshot', 1, (m, goal) => isolated(m, goal, false), { meta: [0] }),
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
  det(
    'transaction_updates',
    1,
    (m, found) => m.transaction !== undefined && m.unify(found, list(updates(m.transaction))),
  ),
];
