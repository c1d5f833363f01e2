/** The hot parts of library(http/html_write): quoting text and joining tokens. */
import {
  arg,
  atomicText,
  det,
  expected,
  hasFunctor,
  isNumber,
  leaf,
  list,
  mustBeList,
  mustBeOutput,
  mustBeSmallInteger,
  Str,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

function mustBeAtomicText(term: Term): string {
  const text = atomicText(term);
  if (text === undefined) throw expected('atomic', term);
  return text;
}

function quoted(term: Term, special: RegExp): Term {
  if (isNumber(term)) return term;
  const text = mustBeAtomicText(term);
  if (text.search(special) < 0) return term;
  const safe = text.replace(special, (character) => ENTITIES[character]!);
  return term instanceof Str ? new Str(safe) : safe;
}

/**
 * The text between the marks of posting, and those marks. A run of `nl(N)` tokens gives as many
 * newlines as the largest asks for.
 */
function joined(tokens: Term): Term[] {
  const pieces: Term[] = [];
  const texts: string[] = [];
  let newlines = 0;
  for (const token of mustBeList(tokens)) {
    if (typeof token === 'string' && newlines === 0) {
      texts.push(token);
      continue;
    }
    if (hasFunctor(token, 'nl', 1)) {
      newlines = Math.max(newlines, mustBeSmallInteger(arg(token, 0)));
      continue;
    }
    if (newlines > 0) texts.push('\n'.repeat(newlines));
    newlines = 0;
    if (hasFunctor(token, 'posted', 2) || hasFunctor(token, 'received', 2))
      pieces.push(texts.splice(0).join(''), token);
    else texts.push(mustBeAtomicText(token));
  }
  pieces.push(texts.join('') + '\n'.repeat(newlines));
  return pieces;
}

function printed(tokens: Term): string {
  return joined(tokens)
    .filter((piece) => typeof piece === 'string')
    .join('');
}

function withReferences(text: string, maxCode: number): string {
  if (maxCode > 0xffff) return text;
  return text.replace(/[\x80-\u{10ffff}]/gu, (character) => {
    const code = character.codePointAt(0)!;
    return code > maxCode ? `&#${code};` : character;
  });
}

export const predicates: Builtin[] = [
  leaf('quote_text', 2, (m, text, safe) => m.unify(safe, quoted(text, /[<>&]/g))),
  leaf('quote_value', 2, (m, text, safe) => m.unify(safe, quoted(text, /[<>&"]/g))),
  det('join_tokens', 2, (m, tokens, pieces) => m.unify(pieces, list(joined(tokens)))),
  det('tokens_text', 2, (m, tokens, text) => m.unify(text, new Str(printed(tokens)))),
  det('write_tokens', 2, (m, stream, tokens) => {
    const output = mustBeOutput(m, stream);
    output.write(withReferences(printed(tokens), output.maxCode));
    return true;
  }),
];
