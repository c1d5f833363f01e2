/** Runs a parser over a Prolog stream, under the options that all the readers share. */
import {
  breathe,
  ByteInput,
  compound,
  errorIn,
  gatherDocument,
  list,
  printMessage,
  type InputStream,
  type Machine,
  type Options,
  type Task,
  type Term,
  type Thrown,
} from '../../../lib/foreign.ts';
import { normalizeUri } from '../../web/index.ts';
import { LineParser } from './line-parser.ts';
import type { Parser, Sink } from './parser.ts';
import { Progress } from './progress.ts';
import { RdfSyntaxError, type Reader } from './tokens.ts';
import { TurtleParser } from './turtle-parser.ts';

export type Builder<Node> = Omit<Sink<Node>, 'warn'>;

export class Reading<Node> {
  readonly parser: Parser;
  private readonly m: Machine;
  private readonly input: InputStream;
  private readonly options: Options;
  private readonly throwsFaults: boolean;
  private readonly isLineBased: boolean;
  private readonly linesBefore: number;
  private readonly progress: Progress;
  private readonly warnings: RdfSyntaxError[] = [];
  private hasNewChunk = false;

  /** `syntax` is `turtle`, which the option `format` refines, or `ntriples` or `nquads`. */
  constructor(m: Machine, input: InputStream, syntax: string, options: Options, to: Builder<Node>) {
    this.m = m;
    this.input = input;
    this.options = options;
    this.linesBefore = Math.max(0, input.line - 1);
    this.progress = new Progress(m, input);
    this.isLineBased = syntax !== 'turtle';
    this.throwsFaults =
      options.oneOf('on_error', ['warning', 'error'], 'on_error_option') === 'error';
    const decodes = options.oneOf('resources', ['iri', 'uri'], 'resources_option') === 'uri';
    const sink: Sink<Node> = {
      ...to,
      warn: (problem) => {
        if (this.throwsFaults && this.isLineBased) throw problem;
        this.warnings.push(problem);
      },
    };
    if (decodes) sink.iri = (text) => to.iri(normalizeUri(text, 'iri'));
    const read: Reader = () => {
      m.poll();
      m.reserve(0);
      this.progress.update();
      this.hasNewChunk = true;
      return input.readChunk();
    };
    this.parser = this.isLineBased
      ? new LineParser(read, sink, syntax === 'nquads')
      : new TurtleParser(
          read,
          sink,
          options.text('base_uri') ?? '',
          options.oneOf('format', ['auto', 'turtle', 'trig'], 'format_option') ?? 'auto',
        );
    if (this.parser instanceof TurtleParser)
      this.parser.maxDepth = options.integer('max_depth') ?? this.parser.maxDepth;
  }

  /** Reads to the end and answers the options that ask. Fails as soon as `afterStatement` does. */
  *run(afterStatement?: () => Task<boolean>): Task<boolean> {
    const { m, input, parser, warnings } = this;
    yield* gatherDocument(m, input, afterStatement !== undefined);
    const { encoding } = input;
    if (encoding === 'octet' && !(input instanceof ByteInput && input.detectBom()))
      input.setEncoding('utf8');
    let faults = 0;
    try {
      for (let hasMore = true; hasMore;) {
        let fault: RdfSyntaxError | undefined;
        try {
          hasMore = afterStatement === undefined ? this.readSome() : parser.readStatement();
        } catch (error) {
          if (!(error instanceof RdfSyntaxError)) throw error;
          if (this.throwsFaults) throw this.toThrown(error);
          parser.recover((fault = error));
          faults++;
        }
        for (const warning of warnings.splice(0)) yield* this.report('warning', warning);
        if (fault !== undefined) yield* this.report(this.isLineBased ? 'warning' : 'error', fault);
        if (hasMore && afterStatement !== undefined && !(yield* afterStatement())) return false;
        if (hasMore && this.hasNewChunk) yield* breathe(m);
        this.hasNewChunk = false;
      }
    } finally {
      this.progress.clear();
      if (encoding === 'octet' && !input.isClosed) input.setEncoding(encoding);
    }
    return answerOptions(m, this.options, parser, faults);
  }

  /** Reads statements until one has a warning, or ends in a new chunk. False at the end. */
  private readSome(): boolean {
    while (this.parser.readStatement())
      if (this.warnings.length > 0 || this.hasNewChunk) return true;
    return false;
  }

  private report(kind: string, fault: RdfSyntaxError): Task<void> {
    this.progress.clear();
    return printMessage(this.m, kind, this.toThrown(fault).ball);
  }

  private toThrown(fault: RdfSyntaxError): Thrown {
    return faultIn(this.input, fault, this.linesBefore);
  }
}

export function faultIn(input: InputStream, fault: RdfSyntaxError, linesBefore: number): Thrown {
  const { prefix, problem, line, column, offset } = fault;
  return errorIn(
    prefix === undefined
      ? compound('syntax_error', problem)
      : compound('existence_error', 'turtle_prefix', prefix),
    compound('stream', input, line + linesBefore, column, offset),
  );
}

export function answerOptions(
  m: Machine,
  options: Options,
  { prefixes, base }: Pick<Parser, 'prefixes' | 'base'>,
  faults: number,
): boolean {
  const pairs = list(
    [...prefixes].flatMap(([alias, iri]) => (alias === '' ? [] : [compound('-', alias, iri)])),
  );
  const answers = new Map<string, Term>([
    ['prefixes', pairs],
    ['namespaces', pairs],
    ['base_used', base],
    ['error_count', faults],
  ]);
  return options.entries.every(
    ([name, value]) => !answers.has(name) || m.unify(value, answers.get(name)!),
  );
}
