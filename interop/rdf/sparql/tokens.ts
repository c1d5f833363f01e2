/** The tokens of a SPARQL query, each with as much of its surroundings as rewriting it takes. */
import { NAME_PART, NAME_START } from '../turtle/vocabulary.ts';

/** An open bracket, or the query itself. */
export interface Frame {
  readonly parent: Frame | undefined;
  /** The token before the bracket, in upper case: `OPTIONAL`, `STR`. */
  readonly opener: string;
  /** A `group` is a graph pattern; `data` is the body of VALUES, a template or a collection. */
  readonly kind: 'group' | 'expression' | 'data';
  /** The keywords that stand in it directly. */
  readonly words: Set<string>;
}

export interface Token {
  readonly kind: 'iri' | 'name' | 'variable' | 'literal' | 'blank' | 'word' | 'mark';
  /** A keyword is in upper case, but for `a`, `true` and `false`. */
  readonly text: string;
  readonly start: number;
  /** A bracket belongs to the frame that it opens or closes. */
  readonly frame: Frame;
  /** The last of `CLAUSES` in its frame. */
  readonly clause: string;
}

const CLAUSES = new Set(
  'BASE PREFIX SELECT ASK CONSTRUCT DESCRIBE FROM WHERE GROUP HAVING ORDER LIMIT OFFSET VALUES FILTER BIND'.split(
    ' ',
  ),
);
const WITH_EXPRESSIONS = new Set(['SELECT', 'GROUP', 'HAVING', 'ORDER', 'FILTER', 'BIND']);
/** These end with their one expression or block. */
const SHORT_CLAUSES = new Set(['FILTER', 'BIND', 'VALUES', 'CONSTRUCT']);

const IRI = '<[^\\0- <>"{}|^`]*>';
const LOCAL = `[${NAME_PART}:%]|\\\\.`;
const NAME = `(?:[${NAME_START}][${NAME_PART}.]*)?:(?:(?:${LOCAL}|\\.)*(?:${LOCAL}))?`;
const quoted = (mark: string): string =>
  `${mark}{3}(?:[^${mark}\\\\]|\\\\.|${mark}(?!${mark}{2}))*${mark}{3}|${mark}(?:[^${mark}\\\\\\n]|\\\\.)*${mark}`;
const NUMBER = '[+-]?(?:(?:\\d+\\.?\\d*|\\.\\d+)[eE][+-]?\\d+|\\d*\\.\\d+|\\d+)';

/** Its groups are a literal's string, then its datatype. */
export const LITERAL = `(${quoted('"')}|${quoted("'")})(?:\\s*@[a-zA-Z][\\w-]*|\\s*\\^\\^\\s*(${IRI}|${NAME}))?`;

let pattern: RegExp | undefined;

function makePattern(): RegExp {
  const kinds = {
    space: '\\s+|#[^\\n\\r]*',
    iri: IRI,
    variable: `[?$](?:(?!-)[${NAME_PART}])+`,
    literal: `${LITERAL}|${NUMBER}`,
    blank: `_:[${NAME_PART}.]*[${NAME_PART}]`,
    name: NAME,
    word: '[a-zA-Z]\\w*',
    mark: '\\|\\||&&|[!<>]=|.',
  };
  const choices = Object.entries(kinds).map(([kind, source]) => `(?<${kind}>${source})`);
  return new RegExp(choices.join('|'), 'suy');
}

/** Any text has tokens. The engine judges the grammar. */
export function tokensOf(query: string): Token[] {
  const scanner = (pattern ??= makePattern());
  const tokens: Token[] = [];
  const clauses = [''];
  let frame: Frame = { parent: undefined, opener: '', kind: 'data', words: new Set() };
  for (let start = 0; start < query.length;) {
    scanner.lastIndex = start;
    let [kind, text] = Object.entries(scanner.exec(query)!.groups!).find(([, found]) => found)!;
    const last = tokens.at(-1);
    const isAfterOperand = last?.text === ')' || (last?.kind !== 'mark' && last?.kind !== 'word');
    if (kind === 'iri' && frame.kind === 'expression' && isAfterOperand)
      [kind, text] = ['mark', /^<=?/.exec(text)![0]];
    const at = start;
    start += text.length;
    if (kind === 'space') continue;
    if (kind === 'word' && text !== 'a')
      text = /^(true|false)$/i.test(text) ? text.toLowerCase() : text.toUpperCase();
    if (kind === 'word') frame.words.add(text);
    if (kind === 'word' && CLAUSES.has(text) && frame.kind !== 'expression')
      clauses.splice(-1, 1, text);
    const clause = clauses.at(-1)!;
    if (text === '(' || text === '{') {
      let opened: Frame['kind'] = 'data';
      if (text === '{' && clause !== 'VALUES' && clause !== 'CONSTRUCT') opened = 'group';
      if (text === '(' && (frame.kind === 'expression' || WITH_EXPRESSIONS.has(clause)))
        opened = 'expression';
      const endsClause =
        text === '{'
          ? clause === 'SELECT' || SHORT_CLAUSES.has(clause)
          : clause === 'FILTER' || clause === 'BIND';
      if (endsClause) clauses.splice(-1, 1, '');
      frame = { parent: frame, opener: last?.text ?? '', kind: opened, words: new Set() };
      clauses.push('');
    }
    tokens.push({ kind: kind as Token['kind'], text, start: at, frame, clause });
    if ((text === ')' || text === '}') && frame.parent !== undefined) {
      frame = frame.parent;
      clauses.pop();
    }
  }
  return tokens;
}

export const nameOf = (variable: Token): string => variable.text.slice(1);

/** The frame and those around it. */
export function* outwards(frame: Frame | undefined): Generator<Frame, void> {
  for (; frame !== undefined; frame = frame.parent) yield frame;
}
