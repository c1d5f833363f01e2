/** Built-ins that take a stream as an optional first argument. */
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { runTaskNow } from '../../engine/machine/task.ts';
import { printStreamWarning } from '../../loader/messages.ts';
import type { InputStream } from '../../streams/input.ts';
import type { OutputStream } from '../../streams/output.ts';
import type { Stream } from '../../streams/stream.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { permissionError } from '../../terms/errors.ts';
import { type Term } from '../../terms/types.ts';
import { inputPredicate, patiently } from './patience.ts';

/** Defines `name(Value)` on the current input and `name(Stream, Value)`. See `inputPredicate`. */
export function onInput(
  name: string,
  run: (m: Machine, input: InputStream, value: Term) => boolean,
  isAtHand: (input: InputStream) => boolean = () => false,
): Builtin[] {
  return [
    det(name, 1, (m, value) => patiently(m, m.input, () => run(m, m.input, value)), {
      shortcut: (m, value) => (isAtHand(m.input) ? run(m, m.input, value) : undefined),
    }),
    inputPredicate(name, 2, run, isAtHand),
  ];
}

/** Defines `name(Value)` on the current output and `name(Stream, Value)`. A `leaf` must use `send`. */
export function onOutput(
  kind: typeof det,
  name: string,
  run: (m: Machine, output: OutputStream, value: Term) => void,
): Builtin[] {
  return [
    kind(name, 1, (m, value) => (run(m, m.output, value), true)),
    kind(name, 2, (m, stream, value) => (run(m, mustBeOutput(m, stream), value), true)),
  ];
}

/** Writes a built-in's text, last of all that it does. A shortcut leaves the device to the driver. */
export function send(m: Machine, output: OutputStream, text: string): void {
  if (!m.isInKernel || output.buffers(text)) output.write(text);
  else m.runtime.shortcuts.leave(() => output.write(text));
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
