/** Writing characters and bytes one at a time. */
import { evaluate } from '../../engine/arithmetic/evaluate.ts';
import { det, leaf, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { OutputStream } from '../../streams/output.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { expected } from '../../terms/checks.ts';
import { typeError } from '../../terms/errors.ts';
import { isChar, isCode } from '../../terms/text.ts';
import { isInteger, Str, type Term } from '../../terms/types.ts';
import { mustCarryBytes, onOutput, send } from './stream-argument.ts';

/** The code of a character given as a code, an atom or a string. */
export function mustBeCharacter(term: Term): number {
  if (isCode(term)) return term;
  const char = term instanceof Str ? term.text : term;
  if (isChar(char)) return char.codePointAt(0)!;
  throw expected('character', term);
}

function putCharacter(m: Machine, output: OutputStream, char: Term): void {
  send(m, output, isChar(char) ? char : String.fromCodePoint(mustBeCharacter(char)));
}

function putByte(_: Machine, output: OutputStream, byte: Term): void {
  if (typeof byte !== 'number' || byte < 0 || byte > 255) throw expected('byte', byte);
  mustCarryBytes(output);
  output.putByte(byte);
}

const SPACES_PER_WRITE = 1 << 16;

function tab(m: Machine, output: OutputStream, expression: Term): void {
  const count = evaluate(m, expression);
  if (!isInteger(count)) throw typeError('integer_expression', expression);
  for (let left = Number(count); left > 0; left -= SPACES_PER_WRITE) {
    output.write(' '.repeat(Math.min(left, SPACES_PER_WRITE)));
    if (left > SPACES_PER_WRITE) m.poll();
  }
}

function action(
  kind: typeof det,
  name: string,
  run: (m: Machine, output: OutputStream) => void,
): Builtin[] {
  return [
    kind(name, 0, (m) => (run(m, m.output), true)),
    kind(name, 1, (m, stream) => (run(m, mustBeOutput(m, stream)), true)),
  ];
}

export const characterOutput = [
  ...action(leaf, 'nl', (m, output) => send(m, output, '\n')),
  ...action(det, 'flush_output', (_, output) => output.flush()),
  ...onOutput(leaf, 'put_char', putCharacter),
  ...onOutput(leaf, 'put_code', putCharacter),
  ...onOutput(leaf, 'put', putCharacter),
  ...onOutput(det, 'put_byte', putByte),
  ...onOutput(det, 'tab', tab),
  det('ttyflush', 0, (m) => {
    m.runtime.streams.userOutput.flush();
    return true;
  }),
];
