/** A compiled pattern, and the search for its matches. */
import { Blob, compareTerms, existenceError, type Machine } from '../../lib/foreign.ts';
import { Interpreter, type Spans } from './interpreter.ts';
import { newline } from './lines.ts';
import { parsePattern } from './parser.ts';
import type { Settings, Tree } from './syntax.ts';
import { translate } from './translation.ts';

export type CaptureType = 'string' | 'atom' | 'range' | 'term';

/** How a group shows in a match. */
export interface Capture {
  readonly key: string | number;
  readonly type: CaptureType | undefined;
}

const SUFFIXES: Record<string, CaptureType> = {
  S: 'string',
  A: 'atom',
  R: 'range',
  I: 'term',
  F: 'term',
  N: 'term',
  T: 'term',
};

function captureOf(name: string | undefined, index: number): Capture {
  const [, key, suffix] = /^(.+)_(.)$/.exec(name ?? '') ?? [];
  if (key === undefined) return { key: name ?? index, type: undefined };
  const type = SUFFIXES[suffix!];
  if (type === undefined) throw existenceError('re_type_flag', suffix!);
  return { key, type };
}

const after = (text: string, at: number): number => at + (text.codePointAt(at)! > 0xffff ? 2 : 1);

export class Regex extends Blob {
  readonly pattern: string;
  readonly settings: Settings;
  readonly captureType: CaptureType;
  readonly captures: Capture[];
  /** The numbers of the groups, in the order of their keys in a dict. */
  readonly keyOrder: number[];
  private readonly tree: Tree;
  private native: RegExp | undefined;
  /** The same, but telling where the groups are, which is slower. */
  private locating: RegExp | undefined;

  constructor(pattern: string, settings: Settings, captureType: CaptureType) {
    super();
    this.pattern = pattern;
    this.settings = settings;
    this.captureType = captureType;
    this.tree = parsePattern(pattern, settings);
    this.captures = this.tree.names.map(captureOf);
    const keyOf = (index: number): string | number => this.captures[index]!.key;
    this.keyOrder = [...this.captures.keys()].sort((a, b) => compareTerms(keyOf(a), keyOf(b)));
    const source = settings.empty && settings.empty_atstart && translate(this.tree.root)?.source;
    if (typeof source !== 'string') return;
    const flags = settings.anchored ? 'uy' : 'ug';
    try {
      // Alternatives that share group numbers have more groups in JavaScript.
      if (new RegExp(`|${source}`, 'u').exec('')!.length !== this.captures.length) return;
      this.native = new RegExp(source, flags);
      if (this.captures.length > 1) this.locating = new RegExp(source, `${flags}d`);
    } catch (error) {
      this.giveUpNative(error);
    }
  }

  get type(): string {
    return 'regex';
  }

  override toString(): string {
    return `<regex>(0x${this.id.toString(16)}, /${this.pattern}/)`;
  }

  /** The first match at or after `start`. Without `withGroups` it may hold only the whole match. */
  find(m: Machine, text: string, start: number, withGroups: boolean): Spans | undefined {
    const spans = this.first(m, text, start, withGroups);
    if (spans === undefined || !this.settings.firstline) return spans;
    const lineLength = text.slice(start).search(newline(this.settings));
    return lineLength < 0 || spans[0]! <= start + lineLength ? spans : undefined;
  }

  /** Every match. As in Perl, an empty one is followed by a longer one in the same place, if any. */
  findAll(m: Machine, text: string, start: number, withGroups: boolean): Spans[] {
    const matches: Spans[] = [];
    for (let at = start; at <= text.length;) {
      const spans = this.find(m, text, at, withGroups);
      if (spans === undefined) break;
      if (matches.push(spans) % 1024 === 0) m.poll();
      at = spans[1]!;
      if (at > spans[0]!) continue;
      const longer = this.interpreter(m, text).match(at, at, false);
      if (longer !== undefined) matches.push(longer);
      at = longer?.[1] ?? after(text, at);
    }
    return matches;
  }

  private first(m: Machine, text: string, start: number, withGroups: boolean): Spans | undefined {
    const expression = (withGroups ? this.locating : undefined) ?? this.native;
    try {
      if (expression !== undefined) return search(expression, text, start);
    } catch (error) {
      this.giveUpNative(error);
    }
    return this.interpret(m, text, start);
  }

  /** V8 refuses a pattern that is too long for it, and may do so at any use. */
  private giveUpNative(error: unknown): void {
    if (!(error instanceof SyntaxError)) throw error;
    this.native = this.locating = undefined;
  }

  private interpreter(m: Machine, text: string): Interpreter {
    return new Interpreter(m, this.tree, text, this.settings.match_unset_backref);
  }

  private interpret(m: Machine, text: string, start: number): Spans | undefined {
    const { anchored, empty, empty_atstart } = this.settings;
    const interpreter = this.interpreter(m, text);
    for (let at = start; at <= (anchored ? start : text.length); at = after(text, at)) {
      const spans = interpreter.match(at, start, empty && (empty_atstart || at > start));
      if (spans !== undefined) return spans;
    }
    return undefined;
  }
}

function search(expression: RegExp, text: string, start: number): Spans | undefined {
  for (expression.lastIndex = start; ;) {
    const found = expression.exec(text);
    if (found === null) return undefined;
    // V8 also tries assertions between the halves of a surrogate pair.
    if (found.index > 0 && text.codePointAt(found.index - 1)! > 0xffff) {
      expression.lastIndex = found.index + 1;
      continue;
    }
    if (found.indices === undefined) return [found.index, expression.lastIndex];
    const spans: number[] = [];
    for (let i = 0; i < found.length; i++) {
      const span = found.indices[i];
      spans.push(span?.[0] ?? -1, span?.[1] ?? -1);
    }
    return spans;
  }
}
