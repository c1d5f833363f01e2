/** Unique keys, and references to the columns of other tables. */
import {
  arg,
  argsOf,
  atomicText,
  compound,
  coroutine,
  det,
  errorIn,
  existenceError,
  Float,
  hasFunctor,
  instantiationError,
  isDict,
  isCompound,
  isVar,
  deref,
  functorOf,
  leaf,
  list,
  listItems,
  mustBeText,
  originalOf,
  Str,
  Var,
  type Builtin,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import type { Source } from '../documents/source.ts';
import { folderOf, mayHold, stemOf, syntaxOf, type Input } from '../documents/syntaxes.ts';
import { Row } from '../documents/tables/table.ts';
import { KeyIndex } from './key-index.ts';
import { assignment, ruleName, type Run } from './run.ts';

/** Keys are compared by their text, so that 7 in a table is "7" in JSON. */
function keyText(key: Term): string {
  if (typeof key === 'string') return key;
  if (typeof key === 'number') return String(key);
  if (key instanceof Float) return String(key.value);
  if (isVar(key)) throw instantiationError();
  if (!isCompound(key)) return atomicText(key) ?? '[]';
  const parts = listItems(key) ?? [functorOf(key).name, ...argsOf(key).map(deref)];
  return parts.length === 1 ? keyText(parts[0]!) : JSON.stringify(parts.map(keyText));
}

/** The value of a dict for a key. Rows have few, so a scan is quickest. */
function valueIn(record: Term, key: Term): Term | undefined {
  if (!isDict(record)) return undefined;
  for (let i = 2; i < record.arity; i += 2) if (arg(record, i) === key) return arg(record, i - 1);
  return undefined;
}

/** The text of a record's values for these keys. Undefined if one is missing. */
function keyIn(record: Term, names: readonly Term[]): string | undefined {
  const values = names.map((name) => valueIn(record, name));
  if (values.includes(undefined)) return undefined;
  return values.length === 1 ? keyText(values[0]!) : keyText(list(values as Term[]));
}

/** The files that may hold a table: those of the run by that name, the nearest first; else a path. */
function inputsCalled(m: Machine, run: Run, name: string): Input[] {
  const named = run.inputs.filter(
    ({ file }) => stemOf(file) === name || `/${file}`.endsWith(`/${name}`),
  );
  const nearby = named.filter(({ file }) => folderOf(file) === folderOf(run.current!.file));
  if (named.length > 0) return nearby.length > 0 ? nearby : named;
  const { host } = m.runtime;
  const syntax = host.status(name)?.isFile ? syntaxOf(host, { file: name }) : undefined;
  return syntax === undefined ? [] : [{ file: name, syntax }];
}

function* recordsIn({ tables = [], documents }: Source, sheet?: string): Generator<Term, void> {
  for (const table of tables)
    if (sheet === undefined || table.grid.name === sheet) yield* table.rows();
  for (const document of documents) {
    if (!hasFunctor(document, 'json', 1)) continue;
    const value = arg(document, 0);
    yield* listItems(value) ?? [value];
  }
}

/** The index, or why there is none. */
function* indexOf(m: Machine, run: Run, table: string, columns: Term): Task<KeyIndex | string> {
  const named = inputsCalled(m, run, table);
  const sheet = named.length === 0 ? table : undefined;
  const workbooks = run.inputs.filter(({ syntax }) => syntax === 'xlsx');
  const sources: Source[] = [];
  for (const input of sheet === undefined ? named : workbooks) {
    if (!mayHold(input.syntax, 'row') && !mayHold(input.syntax, 'json')) continue;
    const source = yield* run.reach(m, input);
    if (sheet === undefined || source.tables?.some(({ grid }) => grid.name === sheet))
      sources.push(source);
  }
  if (sources.length === 0) throw existenceError('table', table);
  const [index, names] = [new KeyIndex(), listItems(columns) ?? [columns]];
  let [records, keys] = [0, 0];
  for (const source of sources) {
    if (source.fault !== undefined) return `${source.file} cannot be read`;
    for (const record of recordsIn(source, sheet)) {
      const key = keyIn(record, names);
      records++;
      if (key !== undefined) keys += Number(index.add(key, 0) === undefined);
    }
  }
  return records > 0 && keys === 0 ? `${table} has no column ${keyText(columns)}` : index;
}

function runOf(m: Machine): Run {
  const { run } = assignment(m);
  if (run?.current === undefined) throw existenceError('validation', 'in_column/3');
  return run;
}

export const keyPredicates: Builtin[] = [
  // earlier_use(+Where, +Key, -Line) notes the key, and fails if it is new.
  det('earlier_use', 3, (m, where, key, line) => {
    const { run } = assignment(m);
    if (run?.current === undefined) return false;
    const isMember = hasFunctor(where, '/', 2);
    const part = originalOf(m, isMember ? arg(where, 0) : where);
    const index = run.uniqueKeys(
      ruleName(m.runtime, run.rule),
      isMember ? keyText(arg(where, 1)) : '',
    );
    const own = part instanceof Row ? part.line : run.locate(m, where, 'unique')[1].line;
    const earlier = index.add(keyText(key), own);
    return earlier !== undefined && m.unify(line, earlier);
  }),
  // new_in_column(+Row, +Column) notes the row's value there, and fails unless it is new.
  leaf('new_in_column', 2, (m, record, column) => {
    const { run } = assignment(m);
    const [row, value] = [originalOf(m, record), valueIn(record, column)];
    if (!(row instanceof Row) || value === undefined || run?.current === undefined) return false;
    const index = run.uniqueKeys(ruleName(m.runtime, run.rule), column as string);
    return index.add(keyText(value), row.line) === undefined;
  }),
  // indexed_value(+Value, +Table, +Columns, -IsThere) fails if the index has yet to be made.
  leaf('indexed_value', 4, (m, value, table, columns, isThere) => {
    const index = runOf(m).references.get(mustBeText(table))?.get(keyText(columns));
    if (typeof index === 'string') throw errorIn(compound('unreadable', new Str(index)), new Var());
    return index !== undefined && m.unify(isThere, String(index.has(keyText(value))));
  }),
  coroutine('index_column', 2, function* (m, name, columns) {
    const [run, table] = [runOf(m), mustBeText(name)];
    const index = yield* indexOf(m, run, table, columns);
    const { references } = run;
    references.set(table, (references.get(table) ?? new Map()).set(keyText(columns), index));
    return true;
  }),
];
