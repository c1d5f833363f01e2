/** Writing characters and bytes one at a time. */
import { evaluate } from '../../engine/arithmetic/evaluate.ts';
import { det, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { OutputStream } from '../../streams/output.ts';
import { mustBeOutput } from '../../streams/table.ts';
import { expected } from '../../terms/checks.ts';
import { typeError } from '../../terms/errors.ts';
import { isChar, isCode } from '../../terms/text.ts';
import { isInteger, Str, type Term } from '../../terms/types.ts';
import { mustCarryBytes, onOutput } from './stream-argument.ts';

/** The code of a character given as a code, an atom or a string. */
export function mustBeCharacter(term: Term): number {
  if (isCode(term)) return term;
  const char = term instanceof Str ? term.text : term;
  if (isChar(char)) return char.codePointAt(0)!;
  throw expected('character', term);
}

function putCharacter(_: Machine, output: OutputStream, char: Term): void {
  output.write(isChar(char) ? char : String.fromCodePoint(mustBeCharacter(char)));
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

function action(name: string, run: (output: OutputStream) => void): Builtin[] {
  return [
    det(name, 0, (m) => {
      run(m.output);
      return true;
    }),
    det(name, 1, (m, stream) => {
      run(mustBeOutput(m, stream));
      return true;
    }),
  ];
}

export const characterOutput = [
  ...action('nl', (output) => output.write('\n')),
  ...action('flush_output', (output) => output.flush()),
  ...onOutput('put_char', putCharacter),
  ...onOutput('put_code', putCharacter),
  ...onOutput('put', putCharacter),
  ...onOutput('put_byte', putByte),
  ...onOutput('tab', tab),
  det('ttyflush', 0, (m) => {
    m.runtime.streams.userOutput.flush();
    return true;
  }),
];
