/** English stems, and the tokens that they are taken from. */
import {
  det,
  Float,
  integer,
  list,
  mustBeText,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';

const SPELLINGS: Record<string, string> = { Æ: 'AE', æ: 'ae', Ð: 'D', ð: 'd', ß: 'ss', ø: 'o' };
const TOKEN =
  /(-?\d+)((?:\.\d+)?(?:[eE][-+]?\d+)?)|([\p{Alphabetic}\p{Nd}][\p{Alphabetic}\p{M}\p{Nd}]*)|\S/gu;

function unaccented(text: string): string {
  return text.replace(
    /(?![a-zA-Z](?!\p{M}))\p{Script=Latin}\p{M}*/gu,
    (letter) => SPELLINGS[letter] ?? letter.normalize('NFD').replace(/\p{M}/gu, ''),
  );
}

const stemOf = (word: string): string => packages.stemmer().stemmer(unaccented(word.toLowerCase()));

function tokenOf([token, whole, rest]: RegExpExecArray): Term {
  if (whole === undefined) return token;
  if (rest === '') return integer(BigInt(whole));
  return Number.isFinite(Number(token)) ? new Float(Number(token)) : token;
}

function stemsOf(match: RegExpExecArray): Term[] {
  const [, number, , word] = match;
  if (word !== undefined) return [stemOf(word)];
  return number === undefined ? [] : [tokenOf(match)];
}

const matches = (text: Term): RegExpExecArray[] => [...mustBeText(text).matchAll(TOKEN)];

export const predicates: Builtin[] = [
  det('porter_stem', 2, (m, word, stem) => m.unify(stem, stemOf(mustBeText(word)))),
  det('unaccent_atom', 2, (m, given, result) => {
    const text = mustBeText(given);
    const plain = unaccented(text);
    return m.unify(result, plain === text ? given : plain);
  }),
  det('tokenize_atom', 2, (m, text, tokens) => m.unify(tokens, list(matches(text).map(tokenOf)))),
  det('atom_to_stem_list', 2, (m, text, stems) =>
    m.unify(stems, list(matches(text).flatMap(stemsOf))),
  ),
];
