/** see/1, tell/1 and their kin. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import type { OpenMode } from '../../platform/platform.ts';
import { closeStream } from '../../streams/open.ts';
import { Stream } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput, StreamPair } from '../../streams/table.ts';
import type { Term } from '../../terms/types.ts';
import { openSource } from './opening.ts';

/** For each stream made current here: the name that opened it, and the stream to go back to. */
const switches = instanceState(() => new WeakMap<Stream, { name?: Term; previous: Stream }>());

function current(m: Machine, isInput: boolean): Stream {
  return isInput ? m.input : m.output;
}

function userStream(m: Machine, isInput: boolean): Stream {
  return isInput ? m.runtime.streams.userInput : m.runtime.streams.userOutput;
}

function makeCurrent(m: Machine, isInput: boolean, stream: Term): void {
  if (isInput) m.input = mustBeInput(m, stream);
  else m.output = mustBeOutput(m, stream);
}

function switcher(name: string, mode: OpenMode): Builtin {
  const isInput = mode === 'read';
  return det(name, 1, (m, source) => {
    const { aliases, open } = m.runtime.streams;
    const isHandle =
      source instanceof Stream || source instanceof StreamPair || aliases.has(source as string);
    const opened = [...open].find(
      (stream) => switches(m).get(stream)?.name === source && (stream.mode === 'read') === isInput,
    );
    const known = source === 'user' ? userStream(m, isInput) : isHandle ? source : opened;
    const previous = current(m, isInput);
    makeCurrent(m, isInput, known ?? openSource(m, source, mode, {}));
    if (known === undefined) switches(m).set(current(m, isInput), { name: source, previous });
    return true;
  });
}

function finisher(name: string, isInput: boolean): Builtin {
  return det(name, 0, (m) => {
    const stream = current(m, isInput);
    const previous = switches(m).get(stream)?.previous;
    makeCurrent(m, isInput, previous?.isClosed === false ? previous : userStream(m, isInput));
    closeStream(m, stream);
    return true;
  });
}

function reporter(name: string, isInput: boolean): Builtin {
  return det(name, 1, (m, handle) => {
    const stream = current(m, isInput);
    return m.unify(handle, stream === userStream(m, isInput) ? 'user' : stream);
  });
}

export const edinburgh = [
  switcher('see', 'read'),
  switcher('tell', 'write'),
  switcher('append', 'append'),
  finisher('seen', true),
  finisher('told', false),
  reporter('seeing', true),
  reporter('telling', false),
];
