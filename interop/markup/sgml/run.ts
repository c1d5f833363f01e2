/** One call of sgml_parse/2: takes a parser's events to a document, call-backs and messages. */
import {
  arg,
  breathe,
  compound,
  type Compound,
  compoundOf,
  copyTerm,
  deref,
  detach,
  errorIn,
  existenceError,
  gatherDocument,
  functor,
  hasFunctor,
  listItems,
  NIL,
  permissionError,
  printMessage,
  prove,
  solve,
  Str,
  syntaxError,
  Var,
  type Machine,
  type Task,
  type Term,
} from '../../../lib/foreign.ts';
import { feedOf } from './input/feed.ts';
import type { Callback, ParseOptions } from './parser/parse-options.ts';
import type { ParseEvent, Receiver, Severity } from './parser/events.ts';
import type { OpenElement } from './parser/open-element.ts';
import type { Parser } from './parser/parser.ts';
import { TreeBuilder } from './tree.ts';

export function* parse(m: Machine, parser: Parser, options: ParseOptions): Task<boolean> {
  if (options.source !== undefined)
    yield* gatherDocument(m, options.source, Object.keys(options.callbacks).length > 0);
  const { source } = parser;
  const outer = {
    options: parser.options,
    detaches: parser.detachesText,
    receiver: parser.receiver,
  };
  const isNested = outer.options !== undefined;
  if (!isNested) connect(parser, options);
  else if (options.source !== undefined && options.source !== source.feed!.stream)
    throw permissionError('read', 'stream', options.source, 'the parser is reading another stream');
  parser.machine = m;
  parser.options = options;
  parser.detachesText = Object.keys(options.callbacks).length > 0;
  const run = (parser.receiver = new Run(parser, options));
  let isComplete = false;
  try {
    yield* run.all();
    isComplete = true;
  } finally {
    parser.options = outer.options;
    parser.receiver = outer.receiver;
    parser.event = undefined;
    parser.detachesText = outer.detaches;
    if (!isNested) disconnect(parser, isComplete);
  }
  return options.document === undefined || m.unify(options.document, run.tree!.nodes);
}

function connect(parser: Parser, { source: stream, unit, contentLength }: ParseOptions): void {
  if (stream === undefined)
    throw existenceError('option', 'source', 'sgml_parse/2 needs source(Stream)');
  const { source } = parser;
  source.isExhausted = false;
  source.isOpenEnded = unit === 'input';
  source.isExact = unit !== 'file' && unit !== 'input';
  source.feed = feedOf(stream, parser.settings, {
    origin: source.base + source.text.length,
    length: contentLength,
    isExact: source.isExact || contentLength !== Infinity,
  });
}

function disconnect(parser: Parser, isComplete: boolean): void {
  if (!isComplete) parser.abandon();
  // Unfinished markup at the end of an open-ended input waits for the next call.
  if (!isComplete || !parser.source.isOpenEnded) parser.scanner.release();
}

/** Hands the messages of a parser that reads no document, only declarations, to the program. */
export function reportProblems(parser: Parser, options: ParseOptions): Task<void> {
  return new Run(parser, options, true).all();
}

class Run implements Receiver {
  readonly tree: TreeBuilder | undefined;
  private readonly parser: Parser;
  private readonly options: ParseOptions;
  /** The parse stops when an element of this depth ends. */
  private readonly finalDepth: number;
  /** Whether the input has ended, so that only queued events remain. */
  private isDraining: boolean;
  private isStopped = false;
  private readonly renamed = new Map<string, Term>();

  constructor(parser: Parser, options: ParseOptions, isDraining = false) {
    this.parser = parser;
    this.options = options;
    this.isDraining = isDraining;
    // What is bound while a call-back runs would be undone after it.
    const m = parser.detachesText ? undefined : parser.machine;
    this.tree = options.document === undefined ? undefined : new TreeBuilder(m);
    const depth = parser.openElement?.depth ?? 0;
    this.finalDepth =
      options.unit === 'content' ? depth : options.unit === 'element' ? depth + 1 : 0;
  }

  *all(): Task<void> {
    const { callbacks } = this.options;
    for (let event = this.advance(); event !== undefined; event = this.advance()) {
      if (event === 'pause') {
        yield* breathe(this.parser.machine);
        continue;
      }
      const { kind } = event;
      if (kind === 'error' || kind === 'warning' || kind === 'informational') {
        yield* this.report(kind, event);
        continue;
      }
      if (kind === 'begin' && callbacks.urlns !== undefined) {
        yield* this.renameNamespaces(callbacks.urlns, event);
        if (this.tree !== undefined) this.beginInTree(this.tree, event.element!, event.detail!);
        if (this.tree !== undefined || callbacks.begin === undefined) continue;
      }
      const callback = callbacks[kind as keyof typeof callbacks]!;
      yield* this.call(callback, this.argumentsOf(event));
    }
  }

  takeBegin(element: OpenElement, attributes: Term): boolean {
    const { callbacks } = this.options;
    if (callbacks.urlns !== undefined) return false;
    if (this.tree === undefined) return callbacks.begin === undefined;
    this.beginInTree(this.tree, element, attributes);
    return true;
  }

  takeEnd(element: OpenElement): boolean {
    if (element.depth <= this.finalDepth || this.options.callbacks.end !== undefined) return false;
    this.tree?.end();
    return true;
  }

  takeText(text: string): boolean {
    if (this.options.callbacks.cdata !== undefined) return false;
    this.tree?.add(this.textTerm(text));
    return true;
  }

  /** Deals with events until one needs Prolog. */
  private advance(): ParseEvent | 'pause' | undefined {
    const { parser } = this;
    while (!this.isStopped) {
      const event = this.isDraining ? parser.nextQueued() : parser.next();
      if (event !== undefined) {
        if (event === 'pause' || this.absorb(event)) return event;
      } else if (this.isDraining || parser.source.isOpenEnded) break;
      else {
        this.isDraining = true;
        parser.scanner.finish();
      }
    }
    return undefined;
  }

  /** Adds to the document what belongs there. True if the event is for Prolog. */
  private absorb(event: ParseEvent): boolean {
    const { tree, options } = this;
    const { callbacks } = options;
    switch (event.kind) {
      case 'begin':
        return !this.takeBegin(event.element!, event.detail!);
      case 'end':
        tree?.end();
        this.isStopped = event.element!.depth <= this.finalDepth;
        return callbacks.end !== undefined;
      case 'cdata':
        return !this.takeText(event.text);
      case 'pi':
      case 'comment':
      case 'sdata':
      case 'ndata':
        if (event.kind === 'pi' && callbacks.pi !== undefined) return true;
        tree?.add(compound(event.kind, detach(event.text)));
        return false;
      case 'decl':
        this.isDraining ||= options.unit === 'declaration';
        return callbacks.decl !== undefined;
      case 'xmlns':
        return callbacks.xmlns !== undefined;
      case 'informational':
        return options.syntaxErrors === 'style';
      case 'warning':
        return options.syntaxErrors !== 'quiet' || callbacks.error !== undefined;
      case 'error':
        return true;
    }
  }

  private beginInTree(tree: TreeBuilder, element: OpenElement, attributes: Term): void {
    const { settings, source } = this.parser;
    tree.begin(element.tag, attributes, settings.recordsPositions ? source.place() : undefined);
  }

  private textTerm(text: string): Term {
    const own = this.parser.detachesText ? detach(text) : text;
    return this.options.textIsString ? new Str(own) : own;
  }

  private argumentsOf(event: ParseEvent): Term[] {
    const { kind, element, detail, text } = event;
    const { handle } = this.parser;
    if (kind === 'begin') return [element!.tag, detail!, handle];
    if (kind === 'end') return [element!.tag, handle];
    if (kind === 'xmlns') return [detail!, text, handle];
    return [kind === 'cdata' ? this.textTerm(text) : detach(text), handle];
  }

  /** Runs a call-back. Its bindings are undone, and its outcome is ignored. */
  private call(callback: Callback, args: Term[]): Task<boolean> {
    return prove(goalOf(callback, args), callback.module);
  }

  private *report(severity: Severity, event: ParseEvent): Task<void> {
    const { parser } = this;
    const { callbacks, syntaxErrors, maxErrors, counts } = this.options;
    const { text } = event;
    if (callbacks.error !== undefined)
      yield* this.call(callbacks.error, [severity, detach(text), parser.handle]);
    else if (syntaxErrors !== 'quiet') {
      const place = event.place ?? parser.source.place();
      if (maxErrors === 0 && severity !== 'informational')
        throw syntaxError(text, parser.errorContext(place));
      const message = compound('sgml', parser.handle, place.file ?? NIL, place.line, detach(text));
      yield* printMessage(parser.machine, severity, message);
    }
    if (severity === 'error' && ++counts.errors > maxErrors && maxErrors >= 0)
      throw errorIn(compound('limit_exceeded', 'max_errors', maxErrors), new Var());
  }

  /** Lets the `urlns` call-back, asked once for each namespace, name those of a start tag. */
  private *renameNamespaces(callback: Callback, { element, detail }: ParseEvent): Task<void> {
    element!.tag = yield* this.rename(callback, element!.tag);
    for (const pair of listItems(detail!) as Compound[])
      pair.set(0, yield* this.rename(callback, pair.at(0)));
  }

  private *rename(callback: Callback, name: Term): Task<Term> {
    if (!hasFunctor(name, ':', 2)) return name;
    const namespace = arg(name, 0);
    const hasPrefix = hasFunctor(namespace, 'ns', 2);
    const uri = (hasPrefix ? arg(namespace, 1) : namespace) as string;
    let chosen = this.renamed.get(uri);
    if (chosen === undefined) {
      const answer = new Var();
      const goal = goalOf(callback, [uri, answer, this.parser.handle]);
      chosen = (yield* solve(goal, callback.module)) ? copyTerm(deref(answer)) : uri;
      this.renamed.set(uri, chosen);
    }
    return compound(
      ':',
      hasPrefix ? compound('ns', arg(namespace, 0), chosen) : chosen,
      arg(name, 1),
    );
  }
}

function goalOf({ name, args: leading }: Callback, args: Term[]): Term {
  const all = leading.length === 0 ? args : [...leading, ...args];
  return compoundOf(functor(name, all.length), all);
}
