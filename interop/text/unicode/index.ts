/** The foreign part of library(unicode). */
import {
  codeList,
  det,
  domainError,
  mustBeAtom,
  mustBeList,
  mustBeNonNegative,
  mustBeText,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { folded, IGNORABLE, mapped, OPERATIONS } from './mapping.ts';

const CATEGORIES =
  'Ll Lu Lo Lm Lt Nd Nl No Mn Mc Me Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp Cc Cf Co Cs';
let categoryPattern: RegExp | undefined;

function categoryOf(char: string): string | undefined {
  const names = CATEGORIES.split(' ');
  categoryPattern ??= new RegExp(names.map((name) => `(\\p{${name}})`).join('|'), 'u');
  return names[(categoryPattern.exec(char)?.indexOf(char, 1) ?? 0) - 1];
}

function otherCode(char: string, other: string): Term | undefined {
  return other !== char && Array.from(other).length === 1 ? other.codePointAt(0) : undefined;
}

const PROPERTIES: Record<string, (char: string) => Term | undefined> = {
  category: categoryOf,
  bidi_mirrored: (char) => String(/\p{Bidi_Mirrored}/u.test(char)),
  uppercase_mapping: (char) => otherCode(char, char.toUpperCase()),
  lowercase_mapping: (char) => otherCode(char, char.toLowerCase()),
  ignorable: (char) => String(char.search(IGNORABLE) === 0),
  extend: (char) => String(/\p{Grapheme_Extend}/u.test(char)),
  casefold_mapping: (char) => (folded(char) === char ? undefined : codeList(folded(char))),
};

export const predicates: Builtin[] = [
  det('unicode_map', 3, (m, given, result, options) => {
    const text = mustBeText(given);
    const asked = new Set(mustBeList(options).map(mustBeAtom));
    for (const name of asked)
      if (!OPERATIONS.includes(name)) throw domainError('unicode_mapping', name);
    const forms = Number(asked.has('compose')) + Number(asked.has('decompose'));
    if (forms === 2 || (forms === 0 && asked.has('stripmark')))
      throw domainError('unicode_map_options', options);
    if (asked.has('rejectna') && /\p{Cn}/u.test(text)) throw domainError('unicode_string', given);
    return m.unify(result, mapped(text, asked));
  }),
  det('code_property', 3, (m, code, name, value) => {
    const char = String.fromCodePoint(mustBeNonNegative(code));
    const found = /\p{Cn}/u.test(char) ? undefined : PROPERTIES[mustBeAtom(name)]!(char);
    return found !== undefined && m.unify(value, found);
  }),
];
