/** Built-ins that take a stream as an optional first argument. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { runTaskNow } from '../../engine/machine/task.ts';
import { printStreamWarning } from '../../loader/messages.ts';
import type { InputStream } from '../../streams/input.ts';
import type { OutputStream } from '../../streams/output.ts';
import type { Stream } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput } from '../../streams/table.ts';
import { permissionError } from '../../terms/errors.ts';
import { type Term } from '../../terms/types.ts';
import { patiently } from './patience.ts';

/** Defines `name(Value)` on the current input and `name(Stream, Value)`. */
export function onInput(
  name: string,
  run: (m: Machine, input: InputStream, value: Term) => boolean,
): Builtin[] {
  const runFed: typeof run = (m, input, value) => patiently(m, input, () => run(m, input, value));
  return [
    det(name, 1, (m, value) => (m.input.feed === undefined ? run : runFed)(m, m.input, value)),
    det(name, 2, (m, stream, value) => {
      const input = mustBeInput(m, stream);
      return input.feed === undefined ? run(m, input, value) : runFed(m, input, value);
    }),
  ];
}

/** Defines `name(Value)` on the current output and `name(Stream, Value)`. */
export function onOutput(
  name: string,
  run: (m: Machine, output: OutputStream, value: Term) => void,
): Builtin[] {
  return [
    det(name, 1, (m, value) => {
      run(m, m.output, value);
      return true;
    }),
    det(name, 2, (m, stream, value) => {
      run(m, mustBeOutput(m, stream), value);
      return true;
    }),
  ];
}

/** Bytes may pass through a text stream only if each is a character. */
export function mustCarryBytes(stream: Stream): void {
  if (stream.isBinary || stream.encoding === 'octet' || stream.encoding === 'iso_latin_1') return;
  throw permissionError(stream.mode === 'read' ? 'input' : 'output', 'text_stream', stream);
}

/** Prints the stream's complaint about malformed input, if it has one. */
export function reportWarning(m: Machine, input: InputStream): void {
  if (input.warning !== undefined) runTaskNow(m, printStreamWarning(m, input));
}
