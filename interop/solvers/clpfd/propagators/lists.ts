/** element/3, tuples_in/2 and lex_chain/1. */
import { Blob, compound, deref, isInteger, list, type Term } from '../../../../lib/foreign.ts';
import { add, type Bound } from '../bounds.ts';
import { fromValues, union, type Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import {
  domainOf,
  isFixed,
  maxOf,
  MEMO,
  minOf,
  ON_BOUNDS,
  ON_CHANGE,
  Rule,
  type Propagator,
} from '../variables.ts';

/** The operands are the index, the value, and then the items. */
class Element extends Rule {
  run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    if (!store.within(operands[0]!, 1, operands.length - 2)) return false;
    const index = deref(operands[0]!);
    const value = operands[1]!;
    if (isInteger(index))
      return store.retire(self) && store.equate(value, operands[Number(index) + 1]!);
    const wanted = domainOf(value);
    const positions: Bound[] = [];
    const known: Bound[] = [];
    const open: Domain[] = [];
    for (const position of domainOf(index).values()) {
      const item = deref(operands[Number(position) + 1]!);
      if (isInteger(item) ? !wanted.has(item) : !wanted.intersects(domainOf(item))) continue;
      positions.push(position);
      if (isInteger(item)) known.push(item);
      else open.push(domainOf(item));
    }
    if (open.length === 0 && isFixed(value)) store.retire(self);
    const offered = open.length === 0 ? fromValues(known) : union([...open, fromValues(known)]);
    return store.restrict(index, fromValues(positions)) && store.restrict(value, offered);
  }

  goal([index, value, ...items]: Term[]): Term {
    return compound('element', index!, list(items), value!);
  }
}

const ELEMENT = new Element(ON_CHANGE);

export function postElement(store: Store, index: Term, items: Term[], value: Term): boolean {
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

/** The memo holds the rows that the tuple can still be. */
class Table extends Rule {
  run(store: Store, tuple: Term[], self: Propagator): boolean {
    const before = (self[MEMO] as Rows).rows;
    const terms = tuple.map(deref);
    const domains = terms.map(domainOf);
    const firstPlaces = terms.map((term) => terms.indexOf(term));
    const rows = before.filter((row) => {
      for (let i = 0; i < row.length; i++)
        if (!domains[i]!.has(row[i]!) || row[i] !== row[firstPlaces[i]!]) return false;
      return true;
    });
    if (rows.length === 0) return false;
    if (terms.filter((term) => !isInteger(term)).length <= 1) store.retire(self);
    else if (rows.length < before.length) store.assign(self, MEMO, new Rows(rows));
    return terms.every((term, i) => {
      if (isInteger(term)) return true;
      const column = new Set<Bound>();
      for (const row of rows) column.add(row[i]!);
      return column.size === domains[i]!.size || store.restrict(term, fromValues(column));
    });
  }

  goal(tuple: Term[], _: unknown, self: Propagator): Term {
    const rows = (self[MEMO] as Rows).rows.map((row) => list(row));
    return compound('tuples_in', list([list(tuple)]), list(rows));
  }
}

const TABLE = new Table(ON_CHANGE, true);

export function postTuple(store: Store, tuple: Term[], relation: Bound[][]): boolean {
  return store.post(TABLE, tuple, new Rows(relation.filter((row) => row.length === tuple.length)));
}

/** The operands are two lists of one length, the first of which is not after the second. */
class Lexical extends Rule {
  run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    const length = operands.length / 2;
    let first = 0;
    while (first < length && deref(operands[first]!) === deref(operands[length + first]!)) first++;
    if (first === length) return store.retire(self);
    const [x, y] = [operands[first]!, operands[length + first]!];
    // If the rest is bound to be in the wrong order, the first open place must decide.
    let gap = 0;
    for (let i = first + 1; i < length && gap === 0; i++) {
      const [low, high] = [minOf(operands[i]!), maxOf(operands[length + i]!)];
      if (low < high) break;
      if (low > high) gap = 1;
    }
    if (!store.within(x, -Infinity, add(maxOf(y), -gap))) return false;
    if (!store.within(y, add(minOf(x), gap), Infinity)) return false;
    return maxOf(x) >= minOf(y) || store.retire(self);
  }

  goal(operands: readonly Term[]): Term {
    const length = operands.length / 2;
    const lists = [operands.slice(0, length), operands.slice(length)];
    return compound('lex_chain', list(lists.map((items) => list(items))));
  }
}

export const LEXICAL = new Lexical(ON_BOUNDS);
