/** Interrupting a thread with a goal, and waiting for a change of the database. */
import { control, coroutine, det } from '../../engine/machine/builtin.ts';
import { frame } from '../../engine/machine/frames.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { callAtomically } from '../../engine/machine/task.ts';
import { waitForCondition } from '../io/waiting.ts';
import { copyTerm } from '../../terms/copy.ts';
import { existenceError } from '../../terms/errors.ts';
import { list } from '../../terms/lists.ts';
import type { Term } from '../../terms/types.ts';
import { mustBeSeconds } from '../io/clock.ts';
import { keptGoal } from './creating.ts';
import { mustBeThread, selfOf } from './thread.ts';

function signal(m: Machine, name: Term, goal: Term): boolean {
  const thread = mustBeThread(m, name);
  if (thread.scope === undefined || thread.status !== 'running')
    throw existenceError('thread', name);
  thread.signal(keptGoal(m, goal));
  return thread !== selfOf(m) || handleSignals(m);
}

function handleSignals(m: Machine): true {
  m.fiber.machine.scope.poller?.(m);
  return true;
}

/** The qualified terms that unify with the pattern, and the others. */
function split(m: Machine, terms: Term[], pattern: Term): [Term[], Term[]] {
  const fits = (term: Term): boolean => m.probe(() => m.unify(m.context.qualify(pattern), term));
  return [terms.filter(fits), terms.filter((term) => !fits(term))];
}

function shown(m: Machine, goals: Term[]): Term {
  return copyTerm(list(goals.map((goal) => m.context.strip(goal)[1])));
}

export const threadSignals = [
  det('thread_signal', 2, signal, { meta: ['+', 0] }),
  control(
    'sig_atomic',
    1,
    (m, k, goal) =>
      callAtomically(m, goal, m.context, k, (succeeded) =>
        frame(k, () => (handleSignals(m) && succeeded ? k : null)),
      ),
    { meta: [0] },
  ),
  det('sig_pending', 1, (m, goals) => m.unify(goals, shown(m, selfOf(m).signals))),
  det(
    'sig_remove',
    2,
    (m, pattern, goals) => {
      const [removed, kept] = split(m, selfOf(m).signals, pattern);
      selfOf(m).signals = kept;
      return m.unify(goals, shown(m, removed));
    },
    { meta: [':', '-'] },
  ),
  det(
    'sig_block',
    1,
    (m, pattern) => selfOf(m).blockedSignals.push(copyTerm(m.context.qualify(pattern))) > 0,
    { meta: [':'] },
  ),
  det(
    'sig_unblock',
    1,
    (m, pattern) => {
      [, selfOf(m).blockedSignals] = split(m, selfOf(m).blockedSignals, pattern);
      return handleSignals(m);
    },
    { meta: [':'] },
  ),
  det('$generation', 1, (m, generation) => m.unify(generation, m.runtime.generation)),
  det('$next_generation', 0, (m) => ++m.runtime.generation > 0),
  coroutine('$await_generation', 2, function* (m, seen, seconds) {
    yield* waitForCondition(m, () => m.runtime.generation !== seen, mustBeSeconds(seconds) * 1000);
    return true;
  }),
];
