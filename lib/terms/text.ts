/** Terms as text, and text as lists. Characters are code points. */
import { expected } from './checks.ts';
import { instantiationError, typeError } from './errors.ts';
import { list, listItems, skipList } from './lists.ts';
import { BYTES_PER_CELL, meter, willAllocate } from './meter.ts';
import {
  Cons,
  Float,
  isNumber,
  NIL,
  Rational,
  Str,
  Var,
  type Numeric,
  type Cells,
  type Term,
} from './types.ts';

/** The shortest text that reads back as the same float. */
export function floatText(value: number): string {
  if (Number.isNaN(value)) return '1.5NaN';
  if (!Number.isFinite(value)) return value > 0 ? '1.0Inf' : '-1.0Inf';
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const size = Math.abs(value);
  if (size >= 1e-4 && (size < 1e15 || !Number.isInteger(value)))
    return Number.isInteger(value) ? `${value}.0` : String(value);
  const [digits, exponent] = value.toExponential().split('e') as [string, string];
  return `${digits.includes('.') ? digits : `${digits}.0`}e${exponent}`;
}

export function numberText(value: Numeric): string {
  if (value instanceof Float) return floatText(value.value);
  return value instanceof Rational ? `${value.numerator}r${value.denominator}` : String(value);
}

export function isChar(term: Term | undefined): term is string {
  return (
    typeof term === 'string' &&
    (term.length === 1 || (term.length === 2 && term.codePointAt(0)! > 0xffff))
  );
}

export function isCode(term: Term | undefined): term is number {
  return typeof term === 'number' && term >= 0 && term <= 0x10ffff;
}

/** The text of an atom, string or number, else undefined. `[]` is two characters. */
export function atomicText(term: Term): string | undefined {
  if (typeof term === 'string') return term;
  if (term instanceof Str) return term.text;
  if (term === NIL) return '[]';
  return isNumber(term) ? numberText(term) : undefined;
}

/** The text of a list of codes or of characters, else undefined. */
export function listText(term: Term): string | undefined {
  const direct = term instanceof Cons ? meter.machine?.textOfView(term) : undefined;
  if (direct !== undefined) return direct;
  const items = listItems(term);
  if (items?.every(isCode)) return textFromCodes(items);
  return items?.every(isChar) ? items.join('') : undefined;
}

/** The text of an atom, string, number, code list or character list, else undefined. */
export function textOf(term: Term): string | undefined {
  return term === NIL || term instanceof Cons ? listText(term) : atomicText(term);
}

export function mustBeText(term: Term): string {
  const text = textOf(term);
  if (text !== undefined) return text;
  const isPartial =
    skipList(term).tail instanceof Var || listItems(term)?.some((item) => item instanceof Var);
  throw isPartial ? instantiationError() : expected('text', term);
}

/** Text, which here a number is not. */
export function mustBeCharacters(term: Term): string {
  if (isNumber(term)) throw typeError('text', term);
  return mustBeText(term);
}

const CODES_PER_CALL = 8192;

export function textFromCodes(codes: readonly number[]): string {
  if (codes.length <= CODES_PER_CALL) return String.fromCodePoint(...codes);
  let text = '';
  for (let i = 0; i < codes.length; i += CODES_PER_CALL)
    text += String.fromCodePoint(...codes.slice(i, i + CODES_PER_CALL));
  return text;
}

export function codeList(text: string, tail: Term = NIL): Term {
  willAllocate(text.length * BYTES_PER_CELL);
  let result = tail;
  for (let i = text.length - 1; i >= 0; i--) {
    let code = text.charCodeAt(i);
    if (code >= 0xdc00 && i > 0 && text.codePointAt(i - 1)! > 0xffff) code = text.codePointAt(--i)!;
    result = new Cons(code, result);
  }
  return result;
}

export function charList(text: string, tail: Term = NIL): Term {
  willAllocate(text.length * BYTES_PER_CELL);
  return list(Array.from(text), tail);
}

/** Stands behind a variable for a list of codes or characters, whose objects are made only if it is read. */
export class PendingList implements Cells {
  readonly text: string;
  readonly isOfCodes: boolean;
  readonly tail: Term;

  constructor(text: string, isOfCodes: boolean, tail: Term) {
    this.text = text;
    this.isOfCodes = isOfCodes;
    this.tail = tail;
  }

  bindingOf(variable: Var): Term {
    return (variable.value = (this.isOfCodes ? codeList : charList)(this.text, this.tail));
  }

  attributesOf(): undefined {}

  ageOf(): undefined {}
}

/** For a result. It must be dereferenced to be read. */
export function pendingList(text: string, isOfCodes: boolean, tail: Term): Term {
  if (text === '') return tail;
  const variable = new Var();
  variable.cells = new PendingList(text, isOfCodes, tail);
  return variable;
}

/** A copy that does not keep alive the document from which `text` was sliced. */
export function detach(text: string): string {
  // V8 copies slices shorter than 13 characters. Joining copies the others, into one object.
  return text.length < 13 ? text : [text[0], text.slice(1)].join('');
}

/** V8 compares property names by address, and other strings by content. */
export function internalize(text: string): string {
  // An object without a prototype is a table, so V8 makes no hidden class for the name.
  return Object.keys({ __proto__: null, [text]: true })[0]!;
}
