/** The foreign part of library(csv). Options arrive as csv_options/2 compiles them. */
import {
  arg,
  argsOf,
  atomicText,
  breathe,
  compound,
  coroutine,
  deref,
  det,
  domainError,
  expected,
  functor,
  hasFunctor,
  inputPredicate,
  isCompound,
  LongList,
  mustBeAtom,
  mustBeInput,
  mustBeList,
  mustBeSmallInteger,
  mustBeText,
  openSink,
  patientTask,
  Str,
  structure,
  TextInput,
  type Builtin,
  type Compound,
  type Functor,
  type InputStream,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { CsvReader, type Dialect } from './reader.ts';

const ROWS_PER_POLL = 1024;

interface Settings extends Dialect {
  /** That of the latest row. */
  row: Functor;
  arity: Term;
  readonly matchArity: boolean;
  readonly header: Term;
}

function settingsOf(options: Term): Settings {
  if (!hasFunctor(options, 'csv_options', 9)) throw expected('csv_options', options);
  const flag = (index: number): boolean => arg(options as Compound, index) === 'true';
  return {
    separator: mustBeSmallInteger(arg(options, 0)),
    strip: flag(1),
    ignoreQuotes: flag(2),
    convert: flag(3),
    case: arg(options, 4) as Dialect['case'],
    row: functor(mustBeAtom(arg(options, 5)), 0),
    arity: arg(options, 6),
    matchArity: flag(7),
    header: arg(options, 8),
  };
}

/** Passes over empty lines where they could only be an error. */
function hasRow(reader: CsvReader, { arity, matchArity }: Settings): boolean {
  const width = deref(arity);
  if (matchArity && typeof width === 'number' && width > 1) reader.skipEmptyLines();
  return !reader.isAtEnd;
}

/** The next row, or undefined if it is malformed. The first row fixes an open arity. */
function nextRow(m: Machine, reader: CsvReader, settings: Settings): Term | undefined {
  const fields = reader.record();
  if (fields === undefined) return undefined;
  if (fields.length !== settings.row.arity)
    settings.row = functor(settings.row.name, fields.length);
  if (typeof settings.arity === 'object' && m.unify(settings.arity, fields.length))
    settings.arity = fields.length;
  if (settings.arity !== fields.length && settings.matchArity) {
    reader.commit();
    const { line, column } = reader.input;
    const place = `in the row that ends on line ${column === 0 ? line - 1 : line}`;
    throw domainError(compound('row_arity', deref(settings.arity)), fields.length, place);
  }
  return structure(settings.row, fields);
}

function* readRows(m: Machine, input: InputStream, result: Term, options: Term): Task<boolean> {
  const settings = settingsOf(options);
  const reader = new CsvReader(m, input, settings);
  if (typeof settings.header === 'string') reader.skipHeader(settings.header);
  const rows = new LongList(m);
  for (let count = 1; hasRow(reader, settings); count++) {
    const row = nextRow(m, reader, settings);
    if (row === undefined) return false;
    rows.add(row);
    if (count % ROWS_PER_POLL === 0) yield* breathe(m);
  }
  return m.unify(result, rows.finish());
}

function fieldText(field: Term, separator: string): string {
  const text = atomicText(field);
  if (text === undefined) throw expected('number', field);
  const needsQuotes =
    text.includes(separator) ||
    ((typeof field === 'string' || field instanceof Str) && /["\n\r]/.test(text));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

function rowText(row: Term, separator: string): string {
  if (typeof row === 'string') return '\r\n';
  if (!isCompound(row)) throw expected('compound', row);
  const fields = argsOf(row);
  let text = '';
  for (let i = 0; i < fields.length; i++)
    text += (i > 0 ? separator : '') + fieldText(deref(fields[i]!), separator);
  return `${text}\r\n`;
}

export const predicates: Builtin[] = [
  coroutine('read_rows', 3, (m, stream, rows, options) => {
    const input = mustBeInput(m, stream);
    return patientTask(m, input, () => readRows(m, input, rows, options));
  }),
  coroutine('parse_rows', 3, (m, text, rows, options) =>
    readRows(m, new TextInput(mustBeText(text)), rows, options),
  ),
  inputPredicate('read_row', 3, (m, input, result, options) => {
    const settings = settingsOf(options);
    const reader = new CsvReader(m, input, settings);
    const row = hasRow(reader, settings) ? nextRow(m, reader, settings) : 'end_of_file';
    reader.commit();
    return row !== undefined && m.unify(result, row);
  }),
  inputPredicate('skip_header', 2, (m, input, options) => {
    const settings = settingsOf(options);
    const reader = new CsvReader(m, input, settings);
    if (typeof settings.header === 'string') reader.skipHeader(settings.header);
    reader.commit();
    return true;
  }),
  det('write_rows', 3, (m, target, rows, options) => {
    const separator = String.fromCodePoint(settingsOf(options).separator);
    const sink = openSink(m, target);
    try {
      let text = '';
      let count = 0;
      for (const row of mustBeList(rows)) {
        text += rowText(row, separator);
        if (++count % ROWS_PER_POLL !== 0) continue;
        sink.stream.write(text);
        text = '';
        m.poll();
      }
      sink.stream.write(text);
      return sink.finish();
    } finally {
      sink.release();
    }
  }),
];
