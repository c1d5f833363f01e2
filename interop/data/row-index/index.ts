/** The rows of a data file at the prompt: finding them by the value in a column, and summing a column up. */
import {
  arg,
  atomicText,
  Blob,
  compound,
  Cons,
  det,
  eachOf,
  Float,
  isCompound,
  isDict,
  isInteger,
  list,
  NIL,
  nondet,
  type Builtin,
  type Compound,
  type Term,
} from '../../../lib/foreign.ts';

const DATE = /^\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d.*)?$/;

function valueIn(row: Term, key: Term): Term | undefined {
  if (!isDict(row)) return undefined;
  for (let i = 2; i < row.arity; i += 2) if (arg(row, i) === key) return arg(row, i - 1);
  return undefined;
}

/** Values that unify have the same one. Others may too, since the caller still compares them. */
const keyOf = (value: Term): unknown => (typeof value === 'object' ? atomicText(value) : value);

function typeOf(value: Term | undefined): string {
  if (value === undefined || value === '' || value === 'null') return 'empty';
  if (isInteger(value)) return 'integer';
  if (value instanceof Float) return 'decimal';
  if (value === 'true' || value === 'false') return 'boolean';
  if (value === NIL || value instanceof Cons) return 'list';
  if (isCompound(value)) return 'object';
  return DATE.test(atomicText(value) ?? '') ? 'date' : 'text';
}

/** It keeps the rows as they are, so they must not come from Prolog. */
export class RowIndex extends Blob {
  readonly rows: Term[];
  private readonly columns = new Map<Term, Map<unknown, Term[]>>();

  constructor(rows: Term[]) {
    super();
    this.rows = rows;
  }

  get type(): string {
    return 'row_index';
  }

  /** Made when a column is first searched. */
  rowsWith(key: Term, value: Term): Term[] {
    let column = this.columns.get(key);
    if (column === undefined) {
      this.columns.set(key, (column = new Map()));
      for (const row of this.rows) {
        const cell = valueIn(row, key);
        if (cell === undefined) continue;
        const alike = column.get(keyOf(cell));
        if (alike === undefined) column.set(keyOf(cell), [row]);
        else alike.push(row);
      }
    }
    return column.get(keyOf(value)) ?? [];
  }
}

function keysIn(rows: Term[]): Term[] {
  const keys = new Set<Term>();
  for (const row of rows.filter(isDict) as Compound[])
    for (let i = 2; i < row.arity; i += 2) keys.add(arg(row, i));
  return [...keys];
}

export const predicates: Builtin[] = [
  det('indexed_keys', 2, (m, index, keys) => m.unify(keys, list(keysIn((index as RowIndex).rows)))),
  nondet('indexed_row', 2, (m, index, row) =>
    eachOf((index as RowIndex).rows, (each) => m.unify(row, each)),
  ),
  nondet('indexed_row', 4, (m, index, key, value, row) =>
    eachOf((index as RowIndex).rowsWith(key, value), (each) => m.unify(row, each)),
  ),
  // column_types(+Index, +Key, -Counts) gives Type-Count, the commonest first.
  det('column_types', 3, (m, index, key, result) => {
    const counts = new Map<string, number>();
    for (const row of (index as RowIndex).rows) {
      const type = typeOf(valueIn(row, key));
      counts.set(type, (counts.get(type) ?? 0) + 1);
    }
    const pairs = [...counts].sort(([, a], [, b]) => b - a);
    return m.unify(result, list(pairs.map(([type, count]) => compound('-', type, count))));
  }),
];
