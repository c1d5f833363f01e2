/** Reading terms from streams and text. */
import { TextInput, type InputStream } from '../streams/input.ts';
import { syntaxError } from '../terms/errors.ts';
import { list } from '../terms/lists.ts';
import { compound, Str, type Term } from '../terms/types.ts';
import { takeClause } from './clause-end.ts';
import { converted } from './conversions.ts';
import { SyntaxFault } from './lexer.ts';
import { Parser, type NamedVariable, type Syntax } from './parser.ts';

export interface Place {
  readonly line: number;
  readonly column: number;
  readonly charCount: number;
}

/** The place is where the term starts. */
export interface ReadResult extends Place {
  /** `end_of_file` at the end. */
  readonly term: Term;
  /** The named variables, in order of first appearance. */
  readonly variables: ReadonlyMap<string, NamedVariable>;
  /** The subterm_positions term and the comments, if they were asked for. */
  readonly layout: Term | undefined;
  readonly comments: [Place, string][] | undefined;
}

export interface ReadOptions {
  readonly wantsLayout?: boolean;
  readonly wantsComments?: boolean;
  /** Text after the full stop is an error. */
  readonly isWhole?: boolean;
}

const TEXT_START: Place = { line: 1, column: 0, charCount: 0 };

function placeAfter(start: Place, text: string): Place {
  if (text === '\n') return { line: start.line + 1, column: 0, charCount: start.charCount + 1 };
  const passed = Object.assign(new TextInput(text), start);
  passed.readAll();
  return { line: passed.line, column: passed.column, charCount: passed.charCount };
}

/** `Name = Variable` for each variable. */
export function variableNames(variables: Iterable<[string, NamedVariable]>): Term {
  return list([...variables].map(([name, { variable }]) => compound('=', name, variable)));
}

function parse(text: string, start: Place, syntax: Syntax, options: ReadOptions): ReadResult {
  const { conversions } = syntax.operators.root;
  const converts = conversions.size > 0 && syntax.flag('char_conversion') === 'true';
  const parser = new Parser(converts ? converted(text, conversions) : text, syntax);
  const { lexer, variables } = parser;
  lexer.next();
  const { line, column, charCount } = placeAfter(start, text.slice(0, lexer.start));
  lexer.end = 0;
  if (options.wantsLayout) parser.layoutOrigin = start.charCount;
  if (options.wantsComments) lexer.comments = [];
  const { term, layout } = parser.parse();
  if (options.isWhole) {
    lexer.next();
    if (lexer.kind !== 'eof') throw new SyntaxFault('end_of_clause_expected', lexer.start);
  }
  for (const quotation of parser.quotations) {
    if (syntax.quote === undefined) throw new SyntaxFault('quasi_quotation_not_allowed', 0);
    syntax.quote(quotation, variableNames(variables));
    // The quotation's own language may mention any of them.
    for (const [name, named] of variables) if (quotation.text.includes(name)) named.occurrences++;
  }
  const comments = lexer.comments?.map(([offset, comment]): [Place, string] => [
    placeAfter(start, text.slice(0, offset)),
    comment,
  ]);
  return { term, variables, line, column, charCount, layout, comments };
}

/** Reads the next clause. After a syntax error the stream stands at the clause after it. */
export function readTerm(
  stream: InputStream,
  syntax: Syntax,
  options: ReadOptions = {},
): ReadResult {
  const start = { line: stream.line, column: stream.column, charCount: stream.charCount };
  const { text, isClosed } = takeClause(stream);
  try {
    const result = parse(text, start, syntax, options);
    if (!isClosed && result.charCount < stream.charCount)
      throw new SyntaxFault('end_of_file', text.trimEnd().length);
    return result;
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    const { line, column, charCount } = placeAfter(start, text.slice(0, fault.offset));
    const { fileName } = stream;
    const problem = !isClosed && fault.offset === text.length ? 'end_of_file' : fault.problem;
    throw syntaxError(
      problem,
      compound(
        fileName === undefined ? 'stream' : 'file',
        fileName ?? stream,
        line,
        column,
        charCount,
      ),
    );
  }
}

/** Reads one term from text. The full stop is optional. */
export function parseTerm(text: string, syntax: Syntax, options: ReadOptions = {}): ReadResult {
  try {
    return parse(text, TEXT_START, syntax, options);
  } catch (fault) {
    if (!(fault instanceof SyntaxFault)) throw fault;
    const offset = fault.offset === text.length ? fault.offset : Math.max(0, fault.offset - 1);
    throw syntaxError(fault.problem, compound('string', new Str(`${text} . `), offset));
  }
}
