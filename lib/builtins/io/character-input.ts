/** Reading characters and bytes one at a time. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { InputStream } from '../../streams/input.ts';
import { END_OF_FILE } from '../../streams/stream.ts';
import { mustBeNonNegative } from '../../terms/checks.ts';
import { Str, Var, type Term } from '../../terms/types.ts';
import { mustBeCharacter } from './character-output.ts';
import { patiently, inputPredicate } from './patience.ts';
import { mustCarryBytes, onInput, reportWarning } from './stream-argument.ts';

function getCode(m: Machine, input: InputStream): number {
  const code = input.getCode();
  if (input.warning !== undefined) reportWarning(m, input);
  return code;
}

/** A mismatch with something that is no character at all is a type error. */
function unifyRead(m: Machine, given: Term, read: Term): boolean {
  if (given instanceof Var) return m.unify(given, read);
  if (given === read) return true;
  if (given !== END_OF_FILE && given !== 'end_of_file') mustBeCharacter(given);
  return false;
}

function charOf(code: number): string {
  if (code === END_OF_FILE) return 'end_of_file';
  return code > 0xffff ? String.fromCodePoint(code) : String.fromCharCode(code);
}

function getVisible(m: Machine, input: InputStream, code: Term): boolean {
  let read = getCode(m, input);
  while (read !== END_OF_FILE && read <= 32) read = getCode(m, input);
  return m.unify(code, read);
}

function skipPast(m: Machine, input: InputStream, char: Term): boolean {
  const wanted = String.fromCodePoint(mustBeCharacter(char));
  for (;;) {
    const at = input.peekChunk().indexOf(wanted);
    if (at >= 0) input.skip(at + wanted.length);
    if (at >= 0 || input.readChunk() === '') return true;
    m.poll();
  }
}

function isAtEnd(input: InputStream): boolean {
  return input.peekCode() === END_OF_FILE;
}

function ofBytes(input: InputStream): InputStream {
  mustCarryBytes(input);
  return input;
}

const hasCode = (input: InputStream): boolean => input.hasCode;
const hasByte = (input: InputStream): boolean => input.hasPending;

export const characterInput = [
  ...onInput(
    'get_char',
    (m, input, char) => unifyRead(m, char, charOf(getCode(m, input))),
    hasCode,
  ),
  ...onInput(
    'peek_char',
    (m, input, char) => unifyRead(m, char, charOf(input.peekCode())),
    hasCode,
  ),
  ...onInput('get_code', (m, input, code) => unifyRead(m, code, getCode(m, input)), hasCode),
  ...onInput('get0', (m, input, code) => unifyRead(m, code, getCode(m, input)), hasCode),
  ...onInput('peek_code', (m, input, code) => unifyRead(m, code, input.peekCode()), hasCode),
  ...onInput('get_byte', (m, input, byte) => unifyRead(m, byte, ofBytes(input).getByte()), hasByte),
  ...onInput(
    'peek_byte',
    (m, input, byte) => unifyRead(m, byte, ofBytes(input).peekByte()),
    hasByte,
  ),
  ...onInput('get', getVisible),
  ...onInput('skip', skipPast),
  inputPredicate('peek_string', 3, (m, input, length, text) =>
    m.unify(text, new Str(input.peekText(mustBeNonNegative(length)))),
  ),
  det('at_end_of_stream', 0, (m) => patiently(m, m.input, () => isAtEnd(m.input))),
  inputPredicate('at_end_of_stream', 1, (_, input) => isAtEnd(input), hasCode),
];
