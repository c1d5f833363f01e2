/** The line and stream readers of library(readutil). */
import {
  END_OF_FILE,
  NIL,
  inputPredicate,
  readField,
  readText,
  readUntil,
  Str,
  textList,
  type Builtin,
  type InputStream,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

function readLineToString(m: Machine, input: InputStream, line: Term): boolean {
  const { text, separator } = readField(m, input, '\n', '\r');
  return m.unify(line, separator === END_OF_FILE && text === '' ? 'end_of_file' : new Str(text));
}

function readLineToCodes(m: Machine, input: InputStream, line: Term): boolean {
  const { text, separator } = readUntil(m, input, '\n');
  if (separator === END_OF_FILE && text === '') return m.unify(line, 'end_of_file');
  const endsInReturn = separator !== END_OF_FILE && text.endsWith('\r');
  return m.unify(line, textList(m, 'codes', endsInReturn ? text.slice(0, -1) : text));
}

function readLineWithTail(m: Machine, input: InputStream, line: Term, tail: Term): boolean {
  const { text, separator } = readUntil(m, input, '\n');
  if (separator !== END_OF_FILE) return m.unify(line, textList(m, 'codes', `${text}\n`, tail));
  return m.unify(line, textList(m, 'codes', text)) && m.unify(tail, NIL);
}

function readStreamToCodes(m: Machine, input: InputStream, codes: Term, tail: Term): boolean {
  return m.unify(codes, textList(m, 'codes', readText(m, input), tail));
}

const hasLine = (input: InputStream): boolean => input.hasLine;

export const predicates: Builtin[] = [
  inputPredicate('read_line_to_string', 2, readLineToString, hasLine),
  inputPredicate('read_line_to_codes', 2, readLineToCodes, hasLine),
  inputPredicate('read_line_to_codes', 3, readLineWithTail, hasLine),
  inputPredicate('read_stream_to_codes', 2, (m, input, codes) =>
    readStreamToCodes(m, input, codes, NIL),
  ),
  inputPredicate('read_stream_to_codes', 3, readStreamToCodes),
];
