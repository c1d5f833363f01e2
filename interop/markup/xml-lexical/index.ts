/** The predicates of library(sgml) that check, quote and convert single pieces of text. */
import {
  atomicText,
  det,
  domainError,
  expected,
  isChar,
  isNumber,
  isVar,
  mustBeAtom,
  mustBeText,
  Str,
  syntaxError,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { isInName, skipName, startsName } from '../sgml/characters.ts';
import { CHARACTER_CLASSES } from './character-classes.ts';
import { parseXsdNumber, xsdNumberText } from './numbers.ts';
import { parseXsdTime, xsdTimeText } from './times.ts';

const ESCAPES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

/** The highest code that an encoding holds. */
function maxCode(encoding: Term): number {
  const name = mustBeAtom(encoding);
  if (name === 'utf8' || name === 'unicode') return 0x10ffff;
  if (name === 'ascii' || name === 'iso_latin_1') return name === 'ascii' ? 0x7f : 0xff;
  throw domainError('encoding', encoding);
}

/** `name/2` and `name/3`. A text that needs no quoting is returned as it is. */
function quoting(name: string, special: RegExp): Builtin[] {
  const quote = (term: Term, encoding: Term): Term => {
    const text = atomicText(term);
    if (text === undefined) throw expected('atomic', term);
    const limit = maxCode(encoding);
    const quoted = text.replace(special, (char) => {
      const code = char.codePointAt(0)!;
      return ESCAPES[char] ?? (code > limit ? `&#${code};` : char);
    });
    return quoted === text ? term : quoted;
  };
  return [
    det(name, 2, (m, text, quoted) => m.unify(quoted, quote(text, 'ascii'))),
    det(name, 3, (m, text, quoted, encoding) => m.unify(quoted, quote(text, encoding))),
  ];
}

function isXmlName(term: Term, encoding: Term): boolean {
  const limit = maxCode(encoding);
  const text = term instanceof Str ? term.text : term;
  return (
    typeof text === 'string' &&
    startsName(text.charCodeAt(0)) &&
    skipName(text, 0) === text.length &&
    Array.from(text).every((char) => char.codePointAt(0)! <= limit)
  );
}

function characterClass(name: string, table: string): Builtin {
  let ranges: number[][] | undefined;
  const isMember = (code: number): boolean =>
    (ranges ??= table
      .trim()
      .split(/\s+/)
      .map((range) => range.split('-').map((digits) => parseInt(digits, 16)))).some(
      (range) => code >= range[0]! && code <= range.at(-1)!,
    );
  return det(name, 1, (_, char) => {
    if (typeof char === 'number') return isMember(char);
    if (!isChar(char)) throw expected('character', char);
    return isMember(char.codePointAt(0)!);
  });
}

/** Cuts an IRI before the longest XML name at its end. */
function splitIri(term: Term): [namespace: string, local: string] {
  const iri = mustBeText(term);
  let cut = iri.length;
  while (cut > 0 && isInName(iri.charCodeAt(cut - 1))) cut--;
  while (cut < iri.length && !startsName(iri.charCodeAt(cut))) cut++;
  return [iri.slice(0, cut), iri.slice(cut)];
}

export const predicates: Builtin[] = [
  ...quoting('xml_quote_cdata', /[<>&\x80-\u{10ffff}]/gu),
  ...quoting('xml_quote_attribute', /[<>&"\x80-\u{10ffff}]/gu),
  det('xml_name', 1, (_, name) => isXmlName(name, 'ascii')),
  det('xml_name', 2, (_, name, encoding) => isXmlName(name, encoding)),
  ...Object.entries(CHARACTER_CLASSES).map(([name, table]) => characterClass(name, table)),
  det('iri_xml_namespace', 2, (m, iri, namespace) => m.unify(namespace, splitIri(iri)[0])),
  det('iri_xml_namespace', 3, (m, iri, namespace, local) => {
    const parts = splitIri(iri);
    return m.unify(namespace, parts[0]) && m.unify(local, parts[1]);
  }),
  det('xsd_number_string', 2, (m, number, text) => {
    if (isVar(text)) {
      if (!isNumber(number)) throw expected('number', number);
      return m.unify(text, new Str(xsdNumberText(number)));
    }
    if (isNumber(text)) throw expected('text', text);
    const value = parseXsdNumber(mustBeText(text));
    if (value === undefined) throw syntaxError('xsd_number');
    return m.unify(number, value);
  }),
  det('xsd_time_string', 3, (m, value, type, text) => {
    const given = isVar(type) ? undefined : mustBeAtom(type);
    if (isVar(text) && !isVar(value)) {
      const [written, iri] = xsdTimeText(value, given);
      return m.unify(type, iri) && m.unify(text, new Str(written));
    }
    const [parsed, iri] = parseXsdTime(mustBeText(text), given);
    return m.unify(type, iri) && m.unify(value, parsed);
  }),
];
