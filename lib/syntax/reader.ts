/** Reading terms from streams and text. */
import type { InputStream } from '../streams/input.ts';
import { passText } from '../streams/place.ts';
import { syntaxError, type Thrown } from '../terms/errors.ts';
import { list } from '../terms/lists.ts';
import { willAllocate } from '../terms/meter.ts';
import { compound, Compound, functor, Str, type Term } from '../terms/types.ts';
import { ClauseTaker } from './clause-end.ts';
import { converted } from './conversions.ts';
import { SyntaxFault } from './lexer.ts';
import { Parser, type NamedVariable, type Quotation, type Syntax } from './parser.ts';
import { Positions } from './positions.ts';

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
  /** True if it holds neither `./2` nor `:/2`, which spares the loader a search for them. */
  readonly isPlain?: boolean;
}

export interface ReadOptions {
  readonly wantsLayout?: boolean;
  readonly wantsComments?: boolean;
  /** Text after the full stop is an error. */
  readonly isWhole?: boolean;
}

const EQUALS = functor('=', 2);
const TEXT_START: Place = { line: 1, column: 0, charCount: 0 };

function placeAfter(start: Place, text: string): Place {
  if (text === '') return start;
  const place = { line: start.line, column: start.column, charCount: start.charCount };
  passText(place, text);
  return place;
}

/** `Name = Variable` for each variable. */
export function variableNames(variables: ReadResult['variables']): Term {
  const equations: Term[] = [];
  variables.forEach(({ variable }, name) => equations.push(new Compound(EQUALS, name, variable)));
  return list(equations);
}

/** Parses one term of a text, a slice at a time. Its methods throw a `SyntaxFault`. */
class Parse {
  private readonly text: string;
  private readonly start: Place;
  private readonly syntax: Syntax;
  private readonly options: ReadOptions;
  private readonly parser: Parser;
  private readonly place: Place;

  constructor(text: string, start: Place, syntax: Syntax, options: ReadOptions) {
    this.text = text;
    this.start = start;
    this.syntax = syntax;
    this.options = options;
    const { conversions } = syntax.operators.root;
    const converts = conversions.size > 0 && syntax.flag('char_conversion') === 'true';
    this.parser = new Parser(converts ? converted(text, conversions) : text, syntax);
    const { lexer } = this.parser;
    if (options.wantsLayout) this.parser.positions = new Positions(start.charCount);
    if (options.wantsComments) lexer.comments = [];
    lexer.end = lexer.skipLayout(0);
    this.place = placeAfter(start, text.slice(0, lexer.end));
  }

  advance(): ReadResult | undefined {
    const { parser } = this;
    if (!parser.advance()) return undefined;
    const { lexer, variables, quotations } = parser;
    const term = parser.finish();
    const layout = parser.positions?.pop();
    if (this.options.isWhole) {
      lexer.next();
      if (lexer.kind !== 'eof') throw new SyntaxFault('end_of_clause_expected', lexer.start);
    }
    if (quotations !== undefined) this.quote(quotations);
    const comments = lexer.comments && this.placed(lexer.comments);
    const { line, column, charCount } = this.place;
    return { term, variables, line, column, charCount, layout, comments, isPlain: parser.isPlain };
  }

  private quote(quotations: readonly Quotation[]): void {
    const { syntax } = this;
    const { variables } = this.parser;
    for (const quotation of quotations) {
      if (syntax.quote === undefined) throw new SyntaxFault('quasi_quotation_not_allowed', 0);
      syntax.quote(quotation, variableNames(variables));
      // The quotation's own language may mention any of them.
      for (const [name, named] of variables) if (quotation.text.includes(name)) named.occurrences++;
    }
  }

  private placed(comments: [number, string][]): [Place, string][] {
    let [place, passed] = [this.start, 0];
    return comments.map(([offset, comment]) => {
      [place, passed] = [placeAfter(place, this.text.slice(passed, offset)), offset];
      return [place, comment];
    });
  }
}

export interface TermReader {
  /** Works for a few milliseconds, and gives the result if that was enough. */
  advance(): ReadResult | undefined;
}

/** Reads the next clause. After a syntax error the stream stands at the clause after it. */
export class ClauseReader implements TermReader {
  private readonly stream: InputStream;
  private readonly syntax: Syntax;
  private readonly options: ReadOptions;
  private readonly start: Place;
  private readonly clause: ClauseTaker;
  private parse: Parse | undefined = undefined;

  constructor(stream: InputStream, syntax: Syntax, options: ReadOptions = {}) {
    this.stream = stream;
    this.syntax = syntax;
    this.options = options;
    this.start = { line: stream.line, column: stream.column, charCount: stream.charCount };
    this.clause = new ClauseTaker(stream);
  }

  advance(): ReadResult | undefined {
    const { clause } = this;
    if (this.parse === undefined && !clause.advance()) {
      willAllocate(clause.text.length);
      return undefined;
    }
    try {
      this.parse ??= new Parse(clause.text, this.start, this.syntax, this.options);
      const result = this.parse.advance();
      if (result !== undefined && !clause.isClosed && result.charCount < this.stream.charCount)
        throw new SyntaxFault('end_of_file', clause.text.trimEnd().length);
      return result;
    } catch (fault) {
      throw fault instanceof SyntaxFault ? this.errorOf(fault) : fault;
    }
  }

  private errorOf({ offset, problem }: SyntaxFault): Thrown {
    const { text, isClosed } = this.clause;
    const { line, column, charCount } = placeAfter(this.start, text.slice(0, offset));
    const { fileName } = this.stream;
    return syntaxError(
      !isClosed && offset === text.length ? 'end_of_file' : problem,
      compound(
        fileName === undefined ? 'stream' : 'file',
        fileName ?? this.stream,
        line,
        column,
        charCount,
      ),
    );
  }
}

/** Reads one term from text. The full stop is optional. */
export function textReader(text: string, syntax: Syntax, options: ReadOptions = {}): TermReader {
  let parse: Parse | undefined;
  return {
    advance() {
      try {
        return (parse ??= new Parse(text, TEXT_START, syntax, options)).advance();
      } catch (fault) {
        if (!(fault instanceof SyntaxFault)) throw fault;
        const offset = fault.offset === text.length ? fault.offset : Math.max(0, fault.offset - 1);
        throw syntaxError(fault.problem, compound('string', new Str(`${text} . `), offset));
      }
    },
  };
}

function complete(reader: TermReader): ReadResult {
  for (;;) {
    const result = reader.advance();
    if (result !== undefined) return result;
  }
}

export function readTerm(stream: InputStream, syntax: Syntax): ReadResult {
  return complete(new ClauseReader(stream, syntax));
}

export function parseTerm(text: string, syntax: Syntax, options?: ReadOptions): ReadResult {
  return complete(textReader(text, syntax, options));
}
