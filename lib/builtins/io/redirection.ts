/** The current input and output. */
import { coroutine, det, leaf } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { solve, type Task } from '../../engine/machine/task.ts';
import type { Stream } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput, mustBeStream } from '../../streams/table.ts';
import { Var, type Term } from '../../terms/types.ts';
import { openSink } from './sinks.ts';

function isCurrent(m: Machine, handle: Term, current: Stream): boolean {
  return handle instanceof Var ? m.unify(handle, current) : mustBeStream(m, handle) === current;
}

function* withOutputTo(m: Machine, target: Term, goal: Term): Task<boolean> {
  const sink = openSink(m, target);
  const previous = m.output;
  m.output = sink.stream;
  try {
    return (yield* solve(goal, m.context)) && sink.finish();
  } finally {
    m.output = previous.isClosed ? m.runtime.streams.userOutput : previous;
    sink.release();
  }
}

export const redirection = [
  leaf('current_input', 1, (m, handle) => isCurrent(m, handle, m.input)),
  leaf('current_output', 1, (m, handle) => isCurrent(m, handle, m.output)),
  det('set_input', 1, (m, handle) => {
    m.input = mustBeInput(m, handle);
    return true;
  }),
  det('set_output', 1, (m, handle) => {
    m.output = mustBeOutput(m, handle);
    return true;
  }),
  coroutine('with_output_to', 2, withOutputTo, { meta: ['?', 0] }),
];
