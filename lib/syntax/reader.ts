/** Reading terms from streams and text. */
import { TextInput, type InputStream } from '../streams/input.ts';
import { END_OF_FILE } from '../streams/stream.ts';
import { syntaxError } from '../terms/errors.ts';
import { textFromCodes } from '../terms/text.ts';
import { compound, type Term } from '../terms/types.ts';
import { classOf, isAlphanumeric, LAYOUT, SYMBOL } from './characters.ts';
import { SyntaxFault } from './lexer.ts';
import { Parser, type NamedVariable, type Syntax } from './parser.ts';

export interface ReadResult {
  /** `end_of_file` at the end. */
  readonly term: Term;
  /** The named variables, in order of first appearance. */
  readonly variables: ReadonlyMap<string, NamedVariable>;
  /** Where the term starts. */
  readonly line: number;
  readonly column: number;
  readonly charCount: number;
}

const [NEWLINE, PERCENT, QUOTE, STAR, DOT, SLASH, ZERO, BACKSLASH] = Array.from(
  "\n%'*./0\\",
  (char) => char.charCodeAt(0),
);

/** Copies the rest of a comment that `code` opens. Returns false if it opens none. */
function passComment(stream: InputStream, code: number, codes: number[]): boolean {
  if (code !== PERCENT && (code !== SLASH || stream.peekCode() !== STAR)) return false;
  if (code === SLASH) codes.push(stream.getCode());
  for (let previous = 0, next; (next = stream.getCode()) !== END_OF_FILE; previous = next) {
    codes.push(next);
    if (code === PERCENT ? next === NEWLINE : previous === STAR && next === SLASH) break;
  }
  return true;
}

function passQuoted(stream: InputStream, quote: number, codes: number[]): void {
  for (let code; (code = stream.getCode()) !== END_OF_FILE;) {
    codes.push(code);
    if (code === quote) return;
    if (code !== BACKSLASH || stream.peekCode() === END_OF_FILE) continue;
    const escape = String.fromCodePoint(stream.getCode());
    codes.push(escape.codePointAt(0)!);
    if (!/[x0-7]/.test(escape)) continue;
    while (isAlphanumeric(stream.peekCode())) codes.push(stream.getCode());
    if (stream.peekCode() === BACKSLASH) codes.push(stream.getCode());
  }
}

/** Takes the text of one clause, from its first character to its full stop, and reads no further. */
function clauseText(stream: InputStream, first: number): string {
  const codes: number[] = [];
  for (let code = first; code !== END_OF_FILE; code = stream.getCode()) {
    const previous = codes.at(-1) ?? 32;
    codes.push(code);
    if (code === QUOTE && previous === ZERO && !isAlphanumeric(codes.at(-3) ?? 32)) {
      const char = stream.getCode();
      if (char !== END_OF_FILE) codes.push(char);
      if (char === BACKSLASH || (char === QUOTE && stream.peekCode() === QUOTE))
        codes.push(Math.max(stream.getCode(), 0));
    } else if (code === QUOTE || code === 34 || code === 96) passQuoted(stream, code, codes);
    else if (code === DOT && classOf(previous) !== SYMBOL) {
      const next = stream.peekCode();
      if (next === PERCENT || classOf(next) === LAYOUT) break;
    } else if (code === PERCENT || classOf(previous) !== SYMBOL) passComment(stream, code, codes);
  }
  return textFromCodes(codes);
}

/** Reads the next clause. After a syntax error the stream stands at the clause after it. */
export function readTerm(stream: InputStream, syntax: Syntax): ReadResult {
  let { line, column, charCount } = stream;
  let first = stream.getCode();
  while (first !== END_OF_FILE && (classOf(first) === LAYOUT || passComment(stream, first, []))) {
    ({ line, column, charCount } = stream);
    first = stream.getCode();
  }
  const text = clauseText(stream, first);
  const parser = new Parser(text, syntax);
  try {
    return { term: parser.parse(), variables: parser.variables, line, column, charCount };
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    const passed = Object.assign(new TextInput(text.slice(0, fault.offset)), {
      line,
      column,
      charCount,
    });
    passed.readAll();
    const place = [passed.line, passed.column, passed.charCount];
    throw syntaxError(
      fault.problem,
      stream.fileName === undefined
        ? compound('stream', stream, ...place)
        : compound('file', stream.fileName, ...place),
    );
  }
}

/** Reads one term from text. The full stop is optional. */
export function parseTerm(text: string, syntax: Syntax): ReadResult {
  return readTerm(new TextInput(text), syntax);
}
