/** The line and stream readers of library(readutil). */
import {
  det,
  END_OF_FILE,
  mustBeInput,
  NIL,
  readField,
  readText,
  readUntil,
  Str,
  textList,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

function readLineToString(m: Machine, handle: Term, line: Term): boolean {
  const { text, separator } = readField(m, mustBeInput(m, handle), '\n', '\r');
  return m.unify(line, separator === END_OF_FILE && text === '' ? 'end_of_file' : new Str(text));
}

function readLineToCodes(m: Machine, handle: Term, line: Term): boolean {
  const { text, separator } = readUntil(m, mustBeInput(m, handle), '\n');
  if (separator === END_OF_FILE && text === '') return m.unify(line, 'end_of_file');
  const endsInReturn = separator !== END_OF_FILE && text.endsWith('\r');
  return m.unify(line, textList(m, 'codes', endsInReturn ? text.slice(0, -1) : text));
}

function readLineWithTail(m: Machine, handle: Term, line: Term, tail: Term): boolean {
  const { text, separator } = readUntil(m, mustBeInput(m, handle), '\n');
  if (separator !== END_OF_FILE) return m.unify(line, textList(m, 'codes', `${text}\n`, tail));
  return m.unify(line, textList(m, 'codes', text)) && m.unify(tail, NIL);
}

function readStreamToCodes(m: Machine, handle: Term, codes: Term, tail: Term): boolean {
  return m.unify(codes, textList(m, 'codes', readText(m, mustBeInput(m, handle)), tail));
}

export const predicates: Builtin[] = [
  det('read_line_to_string', 2, readLineToString),
  det('read_line_to_codes', 2, readLineToCodes),
  det('read_line_to_codes', 3, readLineWithTail),
  det('read_stream_to_codes', 2, (m, handle, codes) => readStreamToCodes(m, handle, codes, NIL)),
  det('read_stream_to_codes', 3, readStreamToCodes),
];
