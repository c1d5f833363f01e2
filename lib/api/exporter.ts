/** Terms to values. It reads cells, so that a large answer is not made into objects twice. */
import { Heap, isListCell, isVariableCell, NIL_CELL, type Cell } from '../engine/machine/heap.ts';
import { Machine } from '../engine/machine/machine.ts';
import type { Runtime } from '../engine/machine/runtime.ts';
import * as terms from '../terms/types.ts';
import { handleFor } from './handles.ts';
import {
  Atom,
  Compound,
  Dict,
  Float,
  PrologString,
  Rational,
  Variable,
  type Value,
} from './values.ts';

const DEEPEST_RECURSION = 200;

/** Sets a property even if it is called `__proto__`. */
export function setOwn(object: Record<string, Value>, key: string, value: Value): void {
  if (key === '__proto__')
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  else object[key] = value;
}

/** Converts the terms of one answer, whose variables and shared parts stay shared. Cycles are no limit. */
export class Exporter {
  private readonly heap: Heap;
  private readonly isExact: boolean;
  private known: Map<Cell, Value> | undefined = undefined;
  /** The containers that were too deep to be filled at once. */
  private putOff: [Cell, Value][] | undefined = undefined;
  private variables = 0;

  constructor(heap: Heap, isExact: boolean) {
    this.heap = heap;
    this.isExact = isExact;
  }

  convert(cell: Cell): Value {
    const value = this.valueOf(cell, 0);
    for (let next; (next = this.putOff?.pop()) !== undefined;) this.fill(next[0], next[1], 0);
    return value;
  }

  private valueOf(cell: Cell, depth: number): Value {
    const atomic = this.heap.atomicOf(cell);
    if (atomic !== undefined) return this.atomicValue(atomic);
    const known = (this.known ??= new Map<Cell, Value>());
    let value = known.get(cell);
    if (value !== undefined) return value;
    known.set(cell, (value = this.shell(cell)));
    if (depth < DEEPEST_RECURSION) this.fill(cell, value, depth + 1);
    else (this.putOff ??= []).push([cell, value]);
    return value;
  }

  private atomicValue(term: terms.Atomic): Value {
    if (typeof term === 'string') {
      if (this.isExact) return new Atom(term);
      return term === 'true' ? true : term === 'false' ? false : term === 'null' ? null : term;
    }
    if (typeof term !== 'object') return term;
    if (term instanceof terms.Str) return this.isExact ? new PrologString(term.text) : term.text;
    if (term instanceof terms.Float) return this.isExact ? new Float(term.value) : term.value;
    if (term instanceof terms.Rational) return new Rational(term.numerator, term.denominator);
    return term === terms.NIL ? [] : handleFor(term);
  }

  /** A variable, or an empty container. */
  private shell(cell: Cell): Value {
    const { heap } = this;
    if (isVariableCell(cell)) return new Variable(`_${++this.variables}`);
    if (isListCell(cell)) return heap.endOfList(cell) === NIL_CELL ? [] : new Compound('[|]', []);
    const { symbol, name } = heap.functorOf(cell);
    if (symbol !== terms.DICT) return new Compound(name, []);
    return this.isExact ? new Dict(null) : {};
  }

  private fill(cell: Cell, shell: Value, depth: number): void {
    const { heap } = this;
    if (Array.isArray(shell))
      for (let rest = cell; rest !== NIL_CELL; rest = heap.tail(rest))
        shell.push(this.valueOf(heap.head(rest), depth));
    else if (isListCell(cell)) this.fillChain(cell, shell as Compound, depth);
    else if (shell instanceof Compound)
      for (let i = 0, arity = heap.arityOf(cell); i < arity; i++)
        shell.args.push(this.valueOf(heap.field(cell, i), depth));
    else if (!isVariableCell(cell)) this.fillDict(cell, shell as Dict, depth);
  }

  private fillDict(cell: Cell, shell: Dict | Record<string, Value>, depth: number): void {
    const { heap } = this;
    // Even the tag may hold the dict.
    if (shell instanceof Dict)
      (shell as { tag: Value }).tag = this.valueOf(heap.field(cell, 0), depth);
    for (let i = 1, arity = heap.arityOf(cell); i < arity; i += 2) {
      const key = heap.atomicOf(heap.field(cell, i + 1)) as string | number;
      const value = this.valueOf(heap.field(cell, i), depth);
      if (shell instanceof Dict) shell.entries.set(key, value);
      else setOwn(shell, String(key), value);
    }
  }

  /** All the cells of a partial or cyclic list at once, so that it is measured only once. */
  private fillChain(first: Cell, shell: Compound, depth: number): void {
    const { heap } = this;
    for (let cell = first, { args } = shell; ;) {
      args.push(this.valueOf(heap.head(cell), depth));
      cell = heap.tail(cell);
      if (!isListCell(cell) || this.known!.has(cell))
        return void args.push(this.valueOf(cell, depth));
      const next = new Compound('[|]', []);
      this.known!.set(cell, next);
      args.push(next);
      args = next.args;
    }
  }
}

/** For a term that no query holds. */
export function exported(runtime: Runtime, term: terms.Term, isExact: boolean): Value {
  const m = new Machine(runtime);
  try {
    const heap = new Heap(m);
    return new Exporter(heap, isExact).convert(heap.cellOf(term));
  } finally {
    m.end();
  }
}
