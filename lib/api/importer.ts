/** Values to terms. Depth and cycles are no limit. */
import { dict, takeDict } from '../terms/dicts.ts';
import { list } from '../terms/lists.ts';
import * as terms from '../terms/types.ts';
import type { Term } from '../terms/types.ts';
import { blobOf } from './handles.ts';
import { Atom, Compound, Dict, Float, Handle, PrologString, Rational, Variable } from './values.ts';

const DEEPEST_RECURSION = 200;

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
  /** The containers that were too deep to be converted at once. */
  private putOff: [terms.Var, object][] | undefined = undefined;
  private place = '';

  /** `place` names the value in an error. */
  convert(value: unknown, place: string): Term {
    this.place = place;
    const term = this.termOf(value, 0);
    for (let next; (next = this.putOff?.pop()) !== undefined;)
      next[0].ref = this.contents(next[1], 0);
    return term;
  }

  private termOf(value: unknown, depth: number): Term {
    if (isOwnTerm(value)) return value;
    if (typeof value === 'number') return new terms.Float(value);
    if (typeof value === 'bigint') return terms.integer(value);
    if (typeof value === 'boolean' || value === null) return String(value);
    if (typeof value !== 'object')
      throw this.refusal(value === undefined ? 'undefined' : `a ${typeof value}`);
    let variable = (this.known ??= new Map()).get(value);
    if (variable !== undefined) return variable;
    // A variable that is bound later stands in for a container, which may hold itself.
    this.known.set(value, (variable = new terms.Var()));
    if (value instanceof Variable) return variable;
    if (depth < DEEPEST_RECURSION) return (variable.ref = this.contents(value, depth + 1));
    (this.putOff ??= []).push([variable, value]);
    return variable;
  }

  private contents(value: object, depth: number): Term {
    if (Array.isArray(value) || value instanceof Uint8Array)
      return list(this.termsOf(value, depth));
    const isPlain = Object.getPrototypeOf(value) === Object.prototype;
    if (isPlain && !(Symbol.toStringTag in value)) return this.record(value, depth);
    if (value instanceof Compound)
      return terms.structure(
        terms.functor(value.name, value.args.length),
        this.termsOf(value.args, depth),
      );
    if (value instanceof Atom) return value.text;
    if (value instanceof PrologString) return new terms.Str(value.text);
    if (value instanceof Float) return new terms.Float(value.value);
    if (value instanceof Rational) return terms.rational(value.numerator, value.denominator);
    if (value instanceof Dict)
      return dict(
        this.termOf(value.tag, depth),
        [...value.entries].map(([key, item]) => [key, this.termOf(item, depth)]),
      );
    if (value instanceof Date) return timeStamp(value, this.place);
    const blob = value instanceof Handle ? blobOf(value) : undefined;
    if (blob !== undefined) return blob;
    if (Object.prototype.toString.call(value) !== '[object Object]' || value instanceof Handle)
      throw this.refusal(`a ${value.constructor.name}`);
    return this.record(value, depth);
  }

  private termsOf(values: ArrayLike<unknown>, depth: number): Term[] {
    const items = new Array<Term>(values.length);
    for (let i = 0; i < items.length; i++) items[i] = this.termOf(values[i], depth);
    return items;
  }

  private record(value: object, depth: number): Term {
    const items: Term[] = [];
    for (const key of Object.keys(value)) {
      const item = (value as Record<string, unknown>)[key];
      if (item !== undefined) items.push(key, this.termOf(item, depth));
    }
    return takeDict(new terms.Var(), items);
  }

  private refusal(what: string): TypeError {
    return new TypeError(`${this.place} holds ${what}, which has no Prolog form`);
  }
}
