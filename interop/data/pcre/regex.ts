/** A compiled pattern, and the search for its matches. */
import { Blob, compareTerms, existenceError, type Machine } from '../../../lib/foreign.ts';
import { Interpreter, type Spans } from './interpreter.ts';
import { newline } from './lines.ts';
import { after, NativePattern, type Search } from './native.ts';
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

export class Regex extends Blob {
  readonly pattern: string;
  readonly settings: Settings;
  readonly captureType: CaptureType;
  readonly captures: Capture[];
  /** The numbers of the groups, in the order of their keys in a dict. */
  readonly keyOrder: number[];
  private readonly tree: Tree;
  private native: NativePattern | undefined;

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
      this.native = new NativePattern(this.tree.root, source, flags, this.captures.length > 1);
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
    return this.next(m, text, start, this.native?.searchIn(m, text, withGroups));
  }

  private next(m: Machine, text: string, start: number, search?: Search): Spans | undefined {
    const spans = this.first(m, text, start, search);
    if (spans === undefined || !this.settings.firstline) return spans;
    const lineLength = text.slice(start).search(newline(this.settings));
    return lineLength < 0 || spans[0]! <= start + lineLength ? spans : undefined;
  }

  /** Every match. As in Perl, an empty one is followed by a longer one in the same place, if any. */
  findAll(m: Machine, text: string, start: number, withGroups: boolean): Spans[] {
    const matches: Spans[] = [];
    const search = this.native?.searchIn(m, text, withGroups);
    const interpreter = this.interpreter(m, text);
    for (let at = start; at <= text.length;) {
      const spans = this.next(m, text, at, search);
      if (spans === undefined) break;
      if (matches.push(spans) % 1024 === 0) m.poll();
      at = spans[1]!;
      if (at > spans[0]!) continue;
      const longer = interpreter.match(at, at, false);
      if (longer !== undefined) matches.push(longer);
      at = longer?.[1] ?? after(text, at);
    }
    return matches;
  }

  private first(m: Machine, text: string, start: number, search?: Search): Spans | undefined {
    try {
      const spans = search?.(start);
      if (spans !== undefined) return spans ?? undefined;
    } catch (error) {
      this.giveUpNative(error);
    }
    return this.interpret(m, text, start);
  }

  /** V8 refuses a pattern that is too long for it, and may do so at any use. */
  private giveUpNative(error: unknown): void {
    if (!(error instanceof SyntaxError)) throw error;
    this.native = undefined;
  }

  private interpreter(m: Machine, text: string): Interpreter {
    return new Interpreter(m, this.tree, text, this.settings.match_unset_backref);
  }

  private interpret(m: Machine, text: string, start: number): Spans | undefined {
    const { anchored, empty, empty_atstart } = this.settings;
    const interpreter = this.interpreter(m, text);
    m.poll();
    for (let at = start; at <= (anchored ? start : text.length); at = after(text, at)) {
      const spans = interpreter.match(at, start, empty && (empty_atstart || at > start));
      if (spans !== undefined) return spans;
    }
    return undefined;
  }
}
