/** Running goals for the command, each as a query of its own. */
import { receiveSignals } from '../builtins/io/signals.ts';
import { watchCalls } from '../interactive/debugger/tracer.ts';
import { Query } from '../engine/machine/query.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import { backtraceLines } from '../loader/messages.ts';
import { toThrown } from '../terms/errors.ts';
import { list } from '../terms/lists.ts';
import { compound, type Term } from '../terms/types.ts';

/** It leaves the goal's variables unbound. The debugger sees only the user's own goals. */
export async function runOnce(runtime: Runtime, goal: Term, isWatched = false): Promise<boolean> {
  const query = new Query(runtime, goal);
  receiveSignals(query.machine);
  if (isWatched && runtime.flags.get('debug') === 'true') watchCalls(query.machine);
  const succeeded = await query.nextAsync();
  query.close({ keepsBindings: false });
  return succeeded;
}

export async function report(
  runtime: Runtime,
  kind: string,
  message: Term,
  more: Term[] = [],
): Promise<void> {
  await runOnce(
    runtime,
    compound(':', 'system', compound('$print_message', kind, message, list(more))),
  );
}

/** Halts with `status`, or as halt/0 does, even if a hook tries to cancel that. */
export async function finish(runtime: Runtime, status?: number): Promise<never> {
  const goal = status === undefined ? 'halt' : compound('halt', status);
  for (;;) await runOnce(runtime, goal);
}

/** Runs a goal that must succeed: failure ends the program with status 1, and an exception with 2. */
export async function runRequired(runtime: Runtime, goal: () => Term, label: Term): Promise<void> {
  let outcome: Term = 'failed';
  let more: Term[] = [];
  try {
    if (await runOnce(runtime, goal(), true)) return;
  } catch (exception) {
    outcome = compound('goal_raised', toThrown(exception).ball);
    more = backtraceLines(exception);
  }
  await report(runtime, 'error', compound('init_goal', outcome, '-', label), more);
  await finish(runtime, outcome === 'failed' ? 1 : 2);
}
