/** char_type/2 and code_type/2. */
import { leaf, type Builtin, type Solutions } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import {
  classOf,
  decimalWeight,
  isAlphanumeric,
  LOWER,
  SYMBOL,
  UPPER,
} from '../../syntax/characters.ts';
import { instantiationError, typeError } from '../../terms/errors.ts';
import { isChar } from '../../terms/text.ts';
import { arg, compound, Compound, Str, Var, type Term } from '../../terms/types.ts';

type Test = (code: number) => boolean;

/**
 * Most questions are about ASCII, and are answered from a table that fills as they are asked. The
 * pattern is text, since V8 would build the Unicode sets of a literal at every start.
 */
function matching(source: string): Test {
  const ascii: boolean[] = [];
  let pattern: RegExp | undefined;
  const test = (code: number): boolean =>
    (pattern ??= new RegExp(source, 'u')).test(String.fromCodePoint(code));
  return (code) => code >= 0 && (code < 128 ? (ascii[code] ??= test(code)) : test(code));
}

const isUpper = matching(String.raw`\p{Uppercase}`);
const isLower = matching(String.raw`\p{Lowercase}`);

const CLASSES = new Map<string, Test>(
  Object.entries({
    alnum: matching(String.raw`[\p{Alphabetic}\p{Nd}]`),
    alpha: matching(String.raw`(?![0-9])[\p{Alphabetic}\p{Nd}]`),
    csym: matching(String.raw`[\p{Alphabetic}\p{Nd}_]`),
    csymf: matching(String.raw`[\p{Alphabetic}_]`),
    prolog_var_start: (code) => classOf(code) === UPPER,
    prolog_atom_start: (code) => classOf(code) === LOWER,
    prolog_identifier_continue: isAlphanumeric,
    prolog_symbol: (code) => classOf(code) === SYMBOL,
    ascii: (code) => code >= 0 && code < 128,
    white: (code) => code === 32 || code === 9,
    cntrl: matching(String.raw`[\p{Cc}\p{Zl}\p{Zp}]`),
    digit: (code) => code >= 48 && code <= 57,
    space: matching(String.raw`(?![\xa0\u2007\u202f])\p{White_Space}`),
    print: matching(String.raw`[^\p{Cc}\p{Cs}\p{Cn}\p{Zl}\p{Zp}]`),
    graph: matching(String.raw`[^\p{Cc}\p{Cs}\p{Cn}\p{White_Space}]`),
    lower: isLower,
    upper: isUpper,
    punct: matching(String.raw`[^\p{Alphabetic}\p{Nd}\p{Cc}\p{Cs}\p{Cn}\p{White_Space}]`),
    end_of_file: (code) => code === -1,
    end_of_line: (code) => code === 10 || code === 13,
    newline: (code) => code === 10,
    period: matching(String.raw`[.?!]`),
    quote: matching(String.raw`['"\x60]`),
    paren: matching(String.raw`[\(\)\[\]{}]`),
    decimal: matching(String.raw`\p{Nd}`),
  }),
);

function recased(code: number, method: 'toUpperCase' | 'toLowerCase'): number {
  const char = String.fromCodePoint(code)[method]();
  return isChar(char) ? char.codePointAt(0)! : code;
}

interface Relation {
  /** The argument for a character, if it has one. */
  readonly of: (code: number) => number | undefined;
  /** The character for an argument; absent if the argument is a number rather than a character. */
  readonly from?: (code: number) => number;
}

const upper = (code: number): number => recased(code, 'toUpperCase');
const lower = (code: number): number => recased(code, 'toLowerCase');
const weight =
  (radix: number) =>
  (code: number): number | undefined =>
    code < 128 && parseInt(String.fromCharCode(code), radix) >= 0
      ? parseInt(String.fromCharCode(code), radix)
      : undefined;

const [OPENING, CLOSING] = [
  [40, 91, 123],
  [41, 93, 125],
];

const RELATIONS = new Map<string, Relation>(
  Object.entries({
    upper: { of: (code) => (isUpper(code) ? lower(code) : undefined), from: upper },
    lower: { of: (code) => (isLower(code) ? upper(code) : undefined), from: lower },
    to_lower: { of: upper, from: lower },
    to_upper: { of: lower, from: upper },
    digit: { of: (code) => (code >= 48 && code <= 57 ? code - 48 : undefined) },
    xdigit: { of: weight(16) },
    decimal: { of: decimalWeight },
    paren: {
      of: (code) => CLOSING[OPENING.indexOf(code)],
      from: (code) => OPENING[CLOSING.indexOf(code)] ?? 0,
    },
  }),
);

function mustBeCharacter(term: Term): number {
  if (typeof term === 'number' && term >= -1 && term <= 0x10ffff) return term;
  const text = term instanceof Str ? term.text : term;
  if (isChar(text)) return text.codePointAt(0)!;
  if (term === 'end_of_file') return -1;
  throw typeError('character', term);
}

function* each<Item>(items: Iterable<Item>, attempt: (item: Item) => boolean): Solutions {
  for (const item of items) yield attempt(item);
}

function* codesWhere(test: Test, limit = 0x10ffff): Generator<number> {
  for (let code = 0; code <= limit; code++) if (test(code)) yield code;
}

/** All but the test of a known character for a class. */
function search(
  m: Machine,
  char: Term,
  type: Term,
  toTerm: (code: number) => Term,
): Solutions | boolean {
  const argumentTerm = ({ from }: Relation, value: number): Term =>
    from === undefined ? value : toTerm(value);
  if (type instanceof Var) {
    if (char instanceof Var) throw instantiationError();
    const code = mustBeCharacter(char);
    const related = [...RELATIONS].flatMap(([key, relation]) =>
      code < 0 || relation.of(code) === undefined
        ? []
        : [compound(key, argumentTerm(relation, relation.of(code)!))],
    );
    return each(
      [...[...CLASSES].flatMap(([key, test]) => (test(code) ? [key] : [])), ...related],
      (found) => m.unify(type, found),
    );
  }
  const test = typeof type === 'string' ? CLASSES.get(type) : undefined;
  if (test !== undefined) {
    return type === 'end_of_file'
      ? m.unify(char, -1)
      : each(codesWhere(test), (code) => m.unify(char, toTerm(code)));
  }
  const relation =
    type instanceof Compound && type.arity === 1 ? RELATIONS.get(type.functor.name) : undefined;
  if (relation === undefined) throw typeError('char_type', type);
  const argument = arg(type as Compound, 0);
  const { from, of } = relation;
  if (from !== undefined && !(argument instanceof Var)) {
    const code = from(mustBeCharacter(argument));
    return (
      of(code) !== undefined &&
      (char instanceof Var ? m.unify(char, toTerm(code)) : mustBeCharacter(char) === code)
    );
  }
  const relates = (code: number): boolean =>
    code >= 0 && of(code) !== undefined && m.unify(argument, argumentTerm(relation, of(code)!));
  if (!(char instanceof Var)) return relates(mustBeCharacter(char));
  if (typeof argument === 'number')
    return (
      of(argument.toString(16).charCodeAt(0)) === argument &&
      m.unify(char, toTerm(argument.toString(16).charCodeAt(0)))
    );
  return each(
    codesWhere((code) => of(code) !== undefined, from === undefined ? 127 : undefined),
    (code) => m.unify(char, toTerm(code)) && relates(code),
  );
}

function classifier(name: string, toTerm: (code: number) => Term): Builtin {
  const classify = (m: Machine, char: Term, type: Term): Solutions | boolean => {
    const test = typeof type === 'string' && !(char instanceof Var) && CLASSES.get(type);
    return test ? test(mustBeCharacter(char)) : search(m, char, type, toTerm);
  };
  return leaf(name, 2, classify);
}

export const charTypes = [
  classifier('char_type', (code) => String.fromCodePoint(code)),
  classifier('code_type', (code) => code),
];
