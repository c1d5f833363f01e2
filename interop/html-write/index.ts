/** The hot parts of library(http/html_write): quoting text and joining tokens. */
import {
  arg,
  atomicText,
  det,
  expected,
  hasFunctor,
  mustBeList,
  mustBeOutput,
  mustBeSmallInteger,
  Str,
  type Builtin,
  type Term,
} from '../../lib/foreign.ts';

const ENTITIES: Record<string, string> = { '<': '&lt;', '>': '&gt;', '&': '&amp;', '"': '&quot;' };

function mustBeAtomicText(term: Term): string {
  const text = atomicText(term);
  if (text === undefined) throw expected('atomic', term);
  return text;
}

function quoted(term: Term, special: RegExp): Term {
  const text = mustBeAtomicText(term);
  const safe = text.replace(special, (character) => ENTITIES[character]!);
  if (safe === text) return term;
  return term instanceof Str ? new Str(safe) : safe;
}

/** A run of `nl(N)` tokens gives as many newlines as the largest asks for. */
function joined(tokens: Term): string {
  let text = '';
  let newlines = 0;
  for (const token of mustBeList(tokens)) {
    if (hasFunctor(token, 'nl', 1)) {
      newlines = Math.max(newlines, mustBeSmallInteger(arg(token, 0)));
      continue;
    }
    if (newlines > 0) text += '\n'.repeat(newlines);
    newlines = 0;
    text += mustBeAtomicText(token);
  }
  return text + '\n'.repeat(newlines);
}

function withReferences(text: string, maxCode: number): string {
  if (maxCode > 0xffff) return text;
  return text.replace(/[\x80-\u{10ffff}]/gu, (character) => {
    const code = character.codePointAt(0)!;
    return code > maxCode ? `&#${code};` : character;
  });
}

export const predicates: Builtin[] = [
  det('quote_text', 2, (m, text, safe) => m.unify(safe, quoted(text, /[<>&]/g)), { pure: true }),
  det('quote_value', 2, (m, text, safe) => m.unify(safe, quoted(text, /[<>&"]/g)), { pure: true }),
  det('tokens_text', 2, (m, tokens, text) => m.unify(text, new Str(joined(tokens)))),
  det('write_tokens', 2, (m, stream, tokens) => {
    const output = mustBeOutput(m, stream);
    output.write(withReferences(joined(tokens), output.maxCode));
    return true;
  }),
];
