/** Between atoms, strings, numbers and lists of characters. */
import { det, leaf, type Builtin } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { decodeBytes } from '../../streams/byte-input.ts';
import { encodeText, mustBeEncoding } from '../../streams/encodings.ts';
import { parseNumber } from '../../syntax/lexer.ts';
import { expected, mustBeInteger, mustBeSmallInteger } from '../../terms/checks.ts';
import {
  domainError,
  instantiationError,
  representationError,
  syntaxError,
  typeError,
} from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import {
  atomicText,
  isChar,
  isCode,
  listText,
  mustBeText,
  numberText,
  textOf,
} from '../../terms/text.ts';
import { compound, Cons, deref, isNumber, NIL, Str, Var, type Term } from '../../terms/types.ts';
import { isGround } from '../../terms/walk.ts';
import { openSink, textList } from '../io/sinks.ts';
import { codePointCount, pairsIn, unitAt } from './code-points.ts';

/** The text of an atom, string or number. `type` names what is expected. */
export function mustBeAtomicText(term: Term, type = 'atomic'): string {
  if (typeof term === 'string') return term;
  if (term === NIL) throw typeError(type, term);
  const text = atomicText(term);
  if (text === undefined) throw expected(type, term);
  return text;
}

/** The text of a string, or of a list of characters or codes. */
function mustBeTextList(term: Term, kind: 'codes' | 'chars'): string {
  const text = term instanceof Str ? term.text : listText(term);
  if (text !== undefined) return text;
  if (term instanceof Cons && deref(term.head) instanceof Var) throw instantiationError();
  const items = mustBeList(term);
  const isValid = isCode(items[0]!) ? isCode : isChar(items[0]!) ? isChar : () => false;
  throw expected(
    isValid === isCode || (isValid !== isChar && kind === 'codes') ? 'character_code' : 'character',
    items.find((item) => !isValid(item))!,
  );
}

function mustSpellNumber(text: string): Term {
  const number = parseNumber(text.trimStart());
  if (number === undefined)
    throw syntaxError('illegal_number', compound('context', new Var(), new Var()));
  return number;
}

/** A relation between a value and the list of its characters or codes. A ground list may be of either. */
function spelling(
  name: string,
  kind: 'codes' | 'chars',
  toText: (value: Term) => string,
  fromText: (text: string) => Term,
): Builtin {
  const read = name.startsWith('string')
    ? mustBeText
    : (items: Term) => mustBeTextList(items, kind);
  const readsNumbers = name === 'name' || name.startsWith('number');
  return leaf(name, 2, (m, value, items) => {
    if (value instanceof Var) return m.unify(value, fromText(read(items)));
    const text = toText(value);
    if (items instanceof Var || (listText(items) === undefined && !isGround(items)))
      return m.unify(items, textList(m, kind, text));
    return isNumber(value) && readsNumbers
      ? m.unify(value, fromText(read(items)))
      : read(items) === text;
  });
}

function numeral(value: Term): string {
  if (isNumber(value)) return numberText(value);
  throw typeError('number', value);
}

const BEYOND_ASCII = /[\x80-\uffff]/;

/** Changes case a character at a time, so that the length stays. */
function recase(text: string, method: 'toUpperCase' | 'toLowerCase'): string {
  if (!BEYOND_ASCII.test(text)) return text[method]();
  return Array.from(method === 'toLowerCase' ? text.replaceAll('İ', 'i') : text, (char) =>
    isChar(char[method]()) ? char[method]() : char,
  ).join('');
}

export type Make = (text: string) => Term;

/** Unifies with text of any kind that is already there, or else with `make(text)`. */
export function unifyText(m: Machine, term: Term, text: string, make: Make): boolean {
  return term instanceof Var
    ? m.unify(term, make(text))
    : (typeof term === 'string' ? term : textOf(term)) === text;
}

export const asAtom = (text: string): string => text;
export const asString = (text: string): Str => new Str(text);

function length(m: Machine, text: Term, size: Term): boolean {
  const count = codePointCount(typeof text === 'string' ? text : mustBeText(text));
  if (!(size instanceof Var)) mustBeInteger(size);
  return m.unify(size, count);
}

function codeAt(index: Term, source: Term): number | undefined {
  const [position, text] = [mustBeSmallInteger(index), mustBeText(source)];
  if (position < 0) throw domainError('not_less_than_zero', index);
  return position === 0 ? undefined : text.codePointAt(unitAt(pairsIn(text), position - 1));
}

export const conversion = [
  ...(['codes', 'chars'] as const).flatMap((kind) => [
    spelling(`atom_${kind}`, kind, (value) => mustBeAtomicText(value, 'atom'), asAtom),
    spelling(`string_${kind}`, kind, mustBeText, asString),
    spelling(`number_${kind}`, kind, numeral, mustSpellNumber),
  ]),
  spelling('name', 'codes', mustBeAtomicText, (text) => parseNumber(text) ?? text),
  leaf('char_code', 2, (m, char, code) => {
    if (!(code instanceof Var) && !isCode(code))
      throw typeError(typeof code === 'number' ? 'character_code' : 'integer', code);
    if (isChar(char)) return m.unify(code, char.codePointAt(0)!);
    if (!(char instanceof Var) || code instanceof Var) throw expected('character', char);
    if (code >= 0xd800 && code <= 0xdfff) throw typeError('character_code', code);
    return m.unify(char, String.fromCodePoint(code));
  }),
  leaf('atom_length', 2, length),
  leaf('string_length', 2, length),
  leaf('atom_string', 2, (m, atom, string) =>
    atom instanceof Var
      ? m.unify(atom, mustBeText(string))
      : unifyText(m, string, mustBeText(atom), asString),
  ),
  leaf('atom_number', 2, (m, atom, number) => {
    if (atom instanceof Var)
      return m.unify(atom, numeral(number instanceof Var ? raise(instantiationError()) : number));
    if (typeof atom !== 'string' && !(atom instanceof Str)) throw typeError('atom', atom);
    const value = parseNumber(mustBeText(atom));
    return value !== undefined && m.unify(number, value);
  }),
  leaf('number_string', 2, (m, number, string) => {
    if (string instanceof Var)
      return m.unify(
        string,
        new Str(numeral(number instanceof Var ? raise(instantiationError()) : number)),
      );
    const value = parseNumber(mustBeText(string).trimStart());
    return value !== undefined && m.unify(number, value);
  }),
  leaf('text_to_string', 2, (m, text, string) =>
    m.unify(string, new Str(isNumber(text) ? raise(typeError('text', text)) : mustBeText(text))),
  ),
  leaf('upcase_atom', 2, (m, text, result) =>
    unifyText(m, result, recase(mustBeAtomicText(text, 'atom'), 'toUpperCase'), asAtom),
  ),
  leaf('downcase_atom', 2, (m, text, result) =>
    unifyText(m, result, recase(mustBeAtomicText(text, 'atom'), 'toLowerCase'), asAtom),
  ),
  leaf('string_upper', 2, (m, text, result) =>
    unifyText(m, result, recase(mustBeText(text), 'toUpperCase'), asString),
  ),
  leaf('string_lower', 2, (m, text, result) =>
    unifyText(m, result, recase(mustBeText(text), 'toLowerCase'), asString),
  ),
  leaf('string_code', 3, (m, index, text, code) => {
    const found = codeAt(index, text);
    return found !== undefined && m.unify(code, found);
  }),
  leaf('get_string_code', 3, (m, index, text, code) =>
    m.unify(
      code,
      codeAt(index, text) ??
        raise(domainError(compound('range', 1, codePointCount(mustBeText(text))), index)),
    ),
  ),
  leaf('string_bytes', 3, (m, text, bytes, name) => {
    const encoding = mustBeEncoding(name);
    if (text instanceof Var)
      return m.unify(
        text,
        new Str(decodeBytes(Uint8Array.from(mustBeList(bytes), mustBeSmallInteger), encoding)),
      );
    return m.unify(
      bytes,
      list(encodeText(mustBeText(text), encoding) ?? raise(representationError('encoding')), NIL),
    );
  }),
  det('normalize_space', 2, (m, output, text) => {
    const normal = mustBeText(text).replace(/\s+/g, ' ').trim();
    const sink = openSink(m, output);
    try {
      sink.stream.write(normal);
      return sink.finish();
    } finally {
      sink.release();
    }
  }),
  leaf('collation_key', 2, (m, text, key) => m.unify(key, new Str(mustBeText(text)))),
];

function raise(thrown: unknown): never {
  throw thrown;
}
