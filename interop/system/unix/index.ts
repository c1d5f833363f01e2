/** The foreign part of library(unix). */
import {
  channelInput,
  channelOutput,
  compound,
  describeFailure,
  det,
  formalError,
  list,
  type Builtin,
  type Machine,
  type Pending,
  type Term,
} from '../../../lib/foreign.ts';

const END = new Uint8Array(0);

const done = <Result>(result: Result): Pending<Result> => ({
  isDone: () => true,
  result: () => result,
});

/** Both ends stay within the instance, so that its threads can talk through them. */
function pipe(m: Machine, readEnd: Term, writeEnd: Term): boolean {
  const held: Uint8Array[] = [];
  let deliver: ((bytes: Uint8Array) => void) | undefined;
  let isWritten = false;
  let isAbandoned = false;
  const send = (bytes: Uint8Array): void => {
    if (deliver === undefined) held.push(bytes);
    deliver?.(bytes);
    deliver = undefined;
  };
  const input = channelInput(m, {
    read() {
      if (held.length > 0 || isWritten) return done(held.shift() ?? END);
      const reader = m.runtime.running;
      let arrived: Uint8Array | undefined;
      const settled = new Promise((resolve) => {
        deliver = (bytes) => {
          resolve((arrived = bytes));
          // A reader that waits inside a built-in sees no promise settle.
          reader?.nudge();
        };
      });
      return {
        settled,
        needsEventLoop: true,
        isDone: () => arrived !== undefined,
        result: () => arrived!,
      };
    },
    close: () => void (isAbandoned = true),
    errorFor: (failure) =>
      formalError(compound('io_error', 'read', readEnd), describeFailure(failure)),
  });
  const output = channelOutput(m, {
    write(bytes) {
      if (isAbandoned) throw output.ioError('write', 'Broken pipe');
      send(bytes);
      return done(undefined);
    },
    close() {
      isWritten = true;
      send(END);
    },
  });
  for (const stream of [input, output]) stream.setEncoding('utf8');
  return m.unify(readEnd, input) && m.unify(writeEnd, output);
}

export const predicates: Builtin[] = [
  det('pipe', 2, pipe),
  det('environ', 1, (m, pairs) => {
    const variables = [...m.runtime.host.processes.variables('environ')];
    return m.unify(pairs, list(variables.map(([name, value]) => compound('=', name, value))));
  }),
];
