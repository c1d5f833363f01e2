/** Values to terms and back. Both ways keep a work list, so depth and cycles are no limit. */
import { dict, dictEntries } from '../terms/dicts.ts';
import { listItems } from '../terms/lists.ts';
import * as terms from '../terms/types.ts';
import type { Term } from '../terms/types.ts';
import {
  Atom,
  Compound,
  Dict,
  Float,
  Handle,
  PrologString,
  Rational,
  Variable,
  type Value,
} from './values.ts';

const blobs = new WeakMap<Handle, terms.Blob>();
const handles = new WeakMap<terms.Blob, Handle>();

function handleFor(blob: terms.Blob): Handle {
  let handle = handles.get(blob);
  if (handle === undefined) {
    handles.set(blob, (handle = new Handle(blob.type)));
    blobs.set(handle, blob);
  }
  return handle;
}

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

/** Converts the terms of one answer, whose variables and shared parts stay shared. */
export class Exporter {
  private readonly isExact: boolean;
  private known: Map<Term, Value> | undefined = undefined;
  private readonly unfinished: (() => void)[] = [];
  private variables = 0;

  constructor(isExact: boolean) {
    this.isExact = isExact;
  }

  convert(term: Term): Value {
    const value = this.start(term);
    for (let finish; (finish = this.unfinished.pop()) !== undefined;) finish();
    return value;
  }

  private start(source: Term): Value {
    const term = terms.deref(source);
    if (typeof term === 'string') {
      if (this.isExact) return new Atom(term);
      return term === 'true' ? true : term === 'false' ? false : term === 'null' ? null : term;
    }
    if (typeof term !== 'object') return term;
    if (term instanceof terms.Str) return this.isExact ? new PrologString(term.text) : term.text;
    if (term instanceof terms.Float) return this.isExact ? new Float(term.value) : term.value;
    if (term instanceof terms.Rational) return new Rational(term.numerator, term.denominator);
    if (term instanceof terms.Blob) return term === terms.NIL ? [] : handleFor(term);
    const known = (this.known ??= new Map());
    if (!known.has(term))
      known.set(
        term,
        term instanceof terms.Var ? new Variable(`_${++this.variables}`) : this.shell(term),
      );
    return known.get(term)!;
  }

  /** The empty container for a compound, which is filled later. */
  private shell(term: terms.Compound | terms.Cons): Value {
    if (term instanceof terms.Cons) {
      const items = listItems(term);
      return items === undefined ? this.cells(term) : this.filled(items);
    }
    if (!terms.isDict(term)) return new Compound(term.functor.name, this.filled(term.args));
    const result = this.isExact ? new Dict(this.start(term.at(0))) : {};
    this.unfinished.push(() => {
      for (const [key, value] of dictEntries(term)) {
        if (result instanceof Dict) result.entries.set(key, this.start(value));
        else setOwn(result, String(key), this.start(value));
      }
    });
    return result;
  }

  private filled(items: readonly Term[]): Value[] {
    const values: Value[] = [];
    this.unfinished.push(() => {
      for (const item of items) values.push(this.start(item));
    });
    return values;
  }

  /** All the cells of a partial or cyclic list at once, so that it is measured only once. */
  private cells(first: terms.Cons): Value {
    for (
      let cell: Term = first;
      cell instanceof terms.Cons && !this.known!.has(cell);
      cell = terms.deref(cell.tail)
    ) {
      this.known!.set(cell, new Compound('[|]', this.filled([cell.head, cell.tail])));
    }
    return this.known!.get(first)!;
  }
}

/** Seconds since 1970, as get_time/1 gives them. */
function timeStamp(date: Date, place: string): Term {
  if (Number.isNaN(date.getTime())) throw new TypeError(`${place} holds an invalid Date`);
  return new terms.Float(date.getTime() / 1000);
}

/** Whether the value is a term as it stands. */
export function isOwnTerm(value: unknown): value is string | number {
  return typeof value === 'string' || (Number.isSafeInteger(value) && !Object.is(value, -0));
}

/** Converts the inputs of one query, or the results of one call. */
export class Importer {
  private known: Map<object, terms.Var> | undefined = undefined;
  private readonly unfinished: [terms.Var, object][] = [];

  /** `place` names the value in an error. */
  convert(value: unknown, place: string): Term {
    const term = this.start(value, place);
    for (let next; (next = this.unfinished.pop()) !== undefined;)
      next[0].ref = this.contents(next[1], place);
    return term;
  }

  private start(value: unknown, place: string): Term {
    if (isOwnTerm(value)) return value;
    if (typeof value === 'number') return new terms.Float(value);
    if (typeof value === 'bigint') return terms.integer(value);
    if (typeof value === 'boolean' || value === null) return String(value);
    if (typeof value !== 'object')
      throw new TypeError(
        `${place} holds ${value === undefined ? 'undefined' : `a ${typeof value}`}, which has no Prolog form`,
      );
    let variable = (this.known ??= new Map()).get(value);
    if (variable === undefined) {
      // A variable that is bound later stands in for a container, which may hold itself.
      this.known.set(value, (variable = new terms.Var()));
      if (!(value instanceof Variable)) this.unfinished.push([variable, value]);
    }
    return variable;
  }

  private contents(value: object, place: string): Term {
    const inner = (item: unknown): Term => this.start(item, place);
    if (Array.isArray(value) || value instanceof Uint8Array)
      return Array.from(value, inner).reduceRight<Term>(
        (tail, head) => new terms.Cons(head, tail),
        terms.NIL,
      );
    if (value instanceof Compound)
      return terms.structure(terms.functor(value.name, value.args.length), value.args.map(inner));
    if (value instanceof Atom) return value.text;
    if (value instanceof PrologString) return new terms.Str(value.text);
    if (value instanceof Float) return new terms.Float(value.value);
    if (value instanceof Rational) return terms.rational(value.numerator, value.denominator);
    if (value instanceof Dict)
      return dict(
        inner(value.tag),
        [...value.entries].map(([key, item]) => [key, inner(item)]),
      );
    if (value instanceof Date) return timeStamp(value, place);
    if (value instanceof Handle && blobs.has(value)) return blobs.get(value)!;
    const kind = Object.prototype.toString.call(value).slice(8, -1);
    if (kind !== 'Object' || value instanceof Handle)
      throw new TypeError(`${place} holds a ${value.constructor.name}, which has no Prolog form`);
    return dict(
      new terms.Var(),
      Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [[key, inner(item)] as const],
      ),
    );
  }
}
