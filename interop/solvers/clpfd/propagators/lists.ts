/** element/3, tuples_in/2 and lex_chain/1. */
import { Blob, compound, list, type Term } from '../../../../lib/foreign.ts';
import { add, type Bound } from '../bounds.ts';
import { fromValues, union, type Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import { ON_BOUNDS, ON_CHANGE, Rule, type Operand, type Propagator } from '../rule.ts';

/** The operands are the index, the value, and then the items. */
class Element extends Rule {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    if (!store.within(operands[0]!, 1, operands.length - 2)) return false;
    const index = operands[0]!;
    const chosen = store.valueOf(index);
    const value = operands[1]!;
    if (chosen !== undefined)
      return store.retire(self) && store.equate(value, operands[Number(chosen) + 1]!);
    const wanted = store.domainOf(value);
    const positions: Bound[] = [];
    const known: Bound[] = [];
    const open: Domain[] = [];
    for (const position of store.domainOf(index).values()) {
      const item = operands[Number(position) + 1]!;
      const fixed = store.valueOf(item);
      if (fixed !== undefined ? !wanted.has(fixed) : !wanted.intersects(store.domainOf(item)))
        continue;
      positions.push(position);
      if (fixed !== undefined) known.push(fixed);
      else open.push(store.domainOf(item));
    }
    if (open.length === 0 && store.isFixed(value)) store.retire(self);
    const offered = open.length === 0 ? fromValues(known) : union([...open, fromValues(known)]);
    return store.restrict(index, fromValues(positions)) && store.restrict(value, offered);
  }

  goal([index, value, ...items]: Term[]): Term {
    return compound('element', index!, list(items), value!);
  }
}

const ELEMENT = new Element(ON_CHANGE);

export function postElement(
  store: Store,
  index: Operand,
  items: Operand[],
  value: Operand,
): boolean {
  return store.post(ELEMENT, [index, value, ...items]);
}

class Rows extends Blob {
  readonly rows: Bound[][];

  constructor(rows: Bound[][]) {
    super();
    this.rows = rows;
  }

  get type(): string {
    return 'fd_rows';
  }
}

function rowsOf(store: Store, self: Propagator): Bound[][] {
  return (store.heap.blobOf(store.memoOf(self)) as Rows).rows;
}

/** The memo holds the rows that the tuple can still be. */
class Table extends Rule {
  run(store: Store, tuple: readonly Operand[], self: Propagator): boolean {
    const before = rowsOf(store, self);
    const domains = tuple.map((operand) => store.domainOf(operand));
    const firstPlaces = tuple.map((operand) => tuple.indexOf(operand));
    const rows = before.filter((row) => {
      for (let i = 0; i < row.length; i++)
        if (!domains[i]!.has(row[i]!) || row[i] !== row[firstPlaces[i]!]) return false;
      return true;
    });
    if (rows.length === 0) return false;
    if (domains.filter(({ min, max }) => min !== max).length <= 1) store.retire(self);
    else if (rows.length < before.length) store.remember(self, store.heap.blob(new Rows(rows)));
    return tuple.every((operand, i) => {
      if (domains[i]!.size === 1) return true;
      const column = new Set<Bound>();
      for (const row of rows) column.add(row[i]!);
      return column.size === domains[i]!.size || store.restrict(operand, fromValues(column));
    });
  }

  goal(tuple: Term[], _: unknown, store: Store, self: Propagator): Term {
    const rows = rowsOf(store, self).map((row) => list(row));
    return compound('tuples_in', list([list(tuple)]), list(rows));
  }
}

const TABLE = new Table(ON_CHANGE, true);

export function postTuple(store: Store, tuple: Term[], relation: Bound[][]): boolean {
  const rows = new Rows(relation.filter((row) => row.length === tuple.length));
  return store.post(
    TABLE,
    tuple.map((term) => store.operand(term)),
    store.heap.blob(rows),
  );
}

/** The operands are two lists of one length, the first of which is not after the second. */
class Lexical extends Rule {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const length = operands.length / 2;
    let first = 0;
    while (first < length && store.areSame(operands[first]!, operands[length + first]!)) first++;
    if (first === length) return store.retire(self);
    const [x, y] = [operands[first]!, operands[length + first]!];
    // If the rest is bound to be in the wrong order, the first open place must decide.
    let gap = 0;
    for (let i = first + 1; i < length && gap === 0; i++) {
      const [low, high] = [store.minOf(operands[i]!), store.maxOf(operands[length + i]!)];
      if (low < high) break;
      if (low > high) gap = 1;
    }
    if (!store.within(x, -Infinity, add(store.maxOf(y), -gap))) return false;
    if (!store.within(y, add(store.minOf(x), gap), Infinity)) return false;
    return store.maxOf(x) >= store.minOf(y) || store.retire(self);
  }

  goal(operands: readonly Term[]): Term {
    const length = operands.length / 2;
    const lists = [operands.slice(0, length), operands.slice(length)];
    return compound('lex_chain', list(lists.map((items) => list(items))));
  }
}

export const LEXICAL = new Lexical(ON_BOUNDS);
