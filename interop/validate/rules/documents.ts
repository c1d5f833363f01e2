/** Hands documents to Prolog. */
import {
  arg,
  Blob,
  compound,
  Compound,
  coroutine,
  det,
  domainError,
  eachOf,
  functor,
  functorOf,
  hasFunctor,
  isCompound,
  isVar,
  list,
  mustBeAtom,
  mustBeFileName,
  mustBeInput,
  mustBeList,
  mustBeText,
  nondet,
  Options,
  originalOf,
  solve,
  Str,
  typeError,
  type Builtin,
  type Machine,
  type Solutions,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { RowIndex } from '../../data/index.ts';
import { naming } from '../../markup/index.ts';
import { addTriple, sessionOf } from '../../rdf/index.ts';
import { restOf } from '../documents/bytes.ts';
import type { Problem } from '../documents/content.ts';
import { settled } from '../documents/inputs.ts';
import { readSource } from '../documents/reading.ts';
import type { Source } from '../documents/source.ts';
import { stemOf, syntaxOf } from '../documents/syntaxes.ts';
import { mustBeCsvOptions, type CsvOptions } from '../documents/tables/grid.ts';
import { Row, type Table } from '../documents/tables/table.ts';
import { assignment } from './run.ts';

/** Guesses at what a source takes once it is read. */
const BYTES_PER_CHARACTER = 16;
const BYTES_PER_TABLE = 1 << 19;

class SourceHandle extends Blob {
  readonly source: Source;

  constructor(source: Source) {
    super();
    this.source = source;
    this.burden = source.tables ? BYTES_PER_TABLE : BYTES_PER_CHARACTER * source.lines.text.length;
  }

  get type(): string {
    return 'data_file';
  }
}

const sourceOf = (handle: Term): Source => (handle as SourceHandle).source;

/** Gives a source to Prolog, once its triples are in the store and xpath/3 knows its names. */
export function* deliver(m: Machine, source: Source, handle: Term): Task<boolean> {
  const { graph, names = [] } = source;
  const { run } = assignment(m);
  if (graph !== undefined && !run?.graphs.has(graph.name)) {
    run?.graphs.add(graph.name);
    yield* solve(compound('empty_graph', graph.name), m.runtime.module('validate'));
    const session = sessionOf(m);
    session.change(() => {
      for (const { subject, predicate, object, line } of graph.statements)
        addTriple(m, session, subject, predicate, object, compound(':', graph.name, line));
    });
  }
  const { written } = naming(m);
  for (const [name, namespaces] of names)
    if (run === undefined || !written.has(name)) written.set(name, namespaces);
  return m.unify(handle, new SourceHandle(source));
}

const [ROW, NAMED_ROW, NAMED_TABLE] = [functor('row', 1), functor('row', 2), functor('csv', 2)];

/** A sheet answers to the name of its file too. */
function tablesNamed({ file, tables = [] }: Source, name: Term): Table[] {
  return isVar(name) || name === stemOf(file)
    ? tables
    : tables.filter(({ grid }) => grid.name === name);
}

/** It is written out, as a generator would take a good part of the time that a row's rules do. */
function rowsOf(
  m: Machine,
  tables: Table[],
  name: Term | undefined,
  row: Term,
  keys?: ReadonlySet<Term>,
): Solutions {
  let next = 0;
  let rows: Iterator<Row, void> | undefined;
  const setsName = name !== undefined && isVar(name);
  return {
    next() {
      for (; ; rows = undefined) {
        if (rows === undefined && next === tables.length) return { done: true, value: false };
        const { done, value } = (rows ??= tables[next++]!.rows(keys)).next();
        if (done) continue;
        const isNamed = !setsName || m.unify(name, value.table.grid.name);
        return { done: false, value: isNamed && m.unify(row, value) };
      }
    },
    return: () => (rows?.return?.(), { done: true, value: false }),
  };
}

/** Only a document that asks for them by its form gets rows, or tables with their names. */
function documentsOf(m: Machine, source: Source, document: Term): Solutions | boolean {
  const { documents, tables = [] } = source;
  const form = document instanceof Compound ? document.functor : undefined;
  const [first, second] = [0, 1].map((i) =>
    form && i < form.arity ? arg(document as Compound, i) : undefined,
  );
  if (form === ROW) return rowsOf(m, tables, undefined, first!);
  if (form === NAMED_ROW) return rowsOf(m, tablesNamed(source, first!), first, second!);
  if (form === NAMED_TABLE)
    return eachOf(
      tablesNamed(source, first!),
      (table) =>
        (!isVar(first!) || m.unify(first, table.grid.name)) && m.unify(second!, table.list),
    );
  if (tables.length === 0) return eachOf(documents, (each) => m.unify(document, each));
  if (!isVar(document) && !hasFunctor(document, 'csv', 1)) return false;
  return eachOf(tables, (table) => m.unify(document, compound('csv', table.list)));
}

function csvOptionsOf(given: Term): CsvOptions {
  const options = new Options(given);
  const names = (term: Term): string[] => mustBeList(term).map(mustBeText);
  const csv = {
    delimiter: options.read('delimiter', mustBeText),
    decimal: options.read('decimal', mustBeText) as CsvOptions['decimal'],
    headerRow: options.read('header_row', (term) => Number(mustBeText(term))),
    text: options.read('text', names),
    numbers: options.read('numbers', names),
  };
  mustBeCsvOptions(csv, (message) => domainError('table_option', given, message));
  return csv;
}

function rowOf(m: Machine, term: Term): Row {
  const original = originalOf(m, term);
  if (original instanceof Row) return original;
  const tables = assignment(m).run?.sources.flatMap((source) => source.tables ?? []) ?? [];
  const [row] = tables.flatMap((table) => table.rowsEqualTo(term));
  if (row === undefined) throw typeError('table_row', term);
  return row;
}

export const documentPredicates: Builtin[] = [
  // run_file(?File, ?Document) gives the files that may hold such a document, and reads none.
  nondet('run_file', 2, (m, file, document) => {
    const { run } = assignment(m);
    if (run === undefined) return false;
    if (!isVar(file)) return run.inputsNamed(mustBeText(file)).length > 0;
    const inputs = isCompound(document) ? run.inputsOfKind(functorOf(document).name) : run.inputs;
    return eachOf(inputs, (input) => m.unify(file, input.file));
  }),
  coroutine('run_source', 2, function* (m, file, handle) {
    const run = assignment(m).run!;
    return yield* deliver(m, yield* run.reach(m, run.inputsNamed(mustBeText(file))[0]!), handle);
  }),
  // file_source(+File, +Options, -Syntax, -Source) fails if nothing shows the file's syntax.
  // File may be stdin(Name), since a socket on standard input has no path to open.
  coroutine('file_source', 4, function* (m, name, given, result, handle) {
    const { host } = m.runtime;
    const data = hasFunctor(name, 'stdin', 1)
      ? { file: mustBeText(arg(name, 0)), content: restOf(mustBeInput(m, 'user_input')) }
      : settled(host, mustBeFileName(name));
    const syntax = syntaxOf(host, data);
    if (syntax === undefined) return false;
    const { run } = assignment(m);
    const [input, options] = [{ ...data, syntax }, csvOptionsOf(given)];
    const source = yield* run ? run.reach(m, input, options) : readSource(m, input, options);
    return m.unify(result, syntax) && (yield* deliver(m, source, handle));
  }),
  nondet('source_document', 2, (m, handle, document) => documentsOf(m, sourceOf(handle), document)),
  // source_row(+Source, +Columns, -Table, -Row) may leave out all but a list of columns.
  nondet('source_row', 4, (m, handle, columns, name, row) => {
    const keys = columns === 'all' ? undefined : new Set(mustBeList(columns));
    return rowsOf(m, sourceOf(handle).tables ?? [], name, row, keys);
  }),
  // table_index(+Source, +Name, -Index) and value_index(+Source, -Index) are for library(data/rows).
  nondet('table_index', 3, (m, handle, name, index) =>
    eachOf(tablesNamed(sourceOf(handle), name), (table) =>
      m.unify(index, new RowIndex(table.keep())),
    ),
  ),
  det('value_index', 2, (m, handle, index) => {
    const values = sourceOf(handle).documents.map((document) => arg(document as Compound, 0));
    return m.unify(index, new RowIndex(values));
  }),
  // source_problem(+Source, -Problem) gives problem(Severity, Line, Column, Message); a fault is `fatal`.
  nondet('source_problem', 2, (m, handle, term) => {
    const { fault, problems = [] } = sourceOf(handle);
    return eachOf<Problem>(fault ? [fault] : problems, ({ severity, position, message }) => {
      const parts = [position.line, position.column, new Str(message)];
      return m.unify(term, compound('problem', fault ? 'fatal' : severity, ...parts));
    });
  }),
  // source_table(+Source, -Name, -Keys, -Size) has the keys in the order of the file.
  nondet('source_table', 4, (m, handle, name, keys, size) =>
    eachOf(
      sourceOf(handle).tables ?? [],
      ({ grid, columns, layout }) =>
        m.unify(name, grid.name) &&
        m.unify(keys, list([...columns.keys()])) &&
        m.unify(size, layout.size),
    ),
  ),
  nondet('source_prefix', 3, (m, handle, alias, iri) =>
    eachOf(
      [...(sourceOf(handle).graph?.prefixes ?? [])],
      ([own, uri]) => m.unify(alias, own) && m.unify(iri, uri),
    ),
  ),
  det('file_stem', 2, (m, file, stem) => m.unify(stem, stemOf(mustBeText(file)))),
  nondet('cell_text', 3, (m, term, key, text) => {
    const row = rowOf(m, term);
    const { table } = row;
    const keys = isVar(key) ? [...table.columns.keys()] : [mustBeAtom(key)];
    return eachOf(
      keys,
      (each) =>
        table.columns.has(each) && m.unify(key, each) && m.unify(text, table.textOf(row, each)),
    );
  }),
  det('xml_register_prefix', 2, (m, prefix, uri) => {
    naming(m).prefixes.set(mustBeAtom(prefix), mustBeText(uri));
    return true;
  }),
];
