/** The text that is searched, and its matches as terms. */
import {
  compound,
  deref,
  detach,
  dict,
  domainError,
  Str,
  Var,
  type DictKey,
  type Machine,
  type Term,
} from '../../lib/foreign.ts';
import type { Spans } from './interpreter.ts';
import type { CaptureType, Regex } from './regex.ts';

export class Subject {
  readonly text: string;
  private readonly m: Machine;
  /** The last place whose offset in characters was counted, and that offset. */
  private unit = 0;
  private character = 0;

  constructor(m: Machine, text: string) {
    this.m = m;
    this.text = text;
  }

  /** The UTF-16 offset of a character. */
  unitOf(offset: number): number {
    let unit = 0;
    for (let left = offset; left > 0; left--) {
      if (unit >= this.text.length) throw domainError('offset', offset);
      unit += this.text.codePointAt(unit)! > 0xffff ? 2 : 1;
    }
    return unit;
  }

  /** The groups up to the last one set. Undefined if one that should be a term is none. */
  matchDict({ captures, captureType }: Regex, spans: Spans): Term | undefined {
    let count = spans.length / 2;
    while (spans[2 * count - 1]! < 0) count--;
    const entries = new Map<DictKey, Term>();
    for (let i = 0; i < count; i++) {
      const { key, type } = captures[i]!;
      const isSet = spans[2 * i]! >= 0;
      if (!isSet && entries.has(key)) continue;
      const [from, to] = isSet ? [spans[2 * i]!, spans[2 * i + 1]!] : [this.text.length, 0];
      const value = this.part(from, Math.max(from, to), type ?? captureType);
      if (value === undefined) return undefined;
      entries.set(key, value);
    }
    return dict('re_match', entries);
  }

  part(from: number, to: number, type: CaptureType): Term | undefined {
    if (type === 'range') {
      const start = this.characterAt(from);
      return compound('-', start, this.characterAt(to) - start);
    }
    const text = detach(this.text.slice(from, to));
    if (type === 'term') return this.parsed(text);
    return type === 'atom' ? text : new Str(text);
  }

  private parsed(text: string): Term | undefined {
    if (/^\d{1,15}$/.test(text)) return Number(text);
    const term = new Var();
    const malformed = compound('error', compound('syntax_error', new Var()), new Var());
    const goal = compound('catch', compound('term_string', term, new Str(text)), malformed, 'fail');
    return this.m.once(goal) ? deref(term) : undefined;
  }

  private characterAt(unit: number): number {
    const startsCharacter = (at: number): boolean =>
      at === 0 || this.text.codePointAt(at - 1)! <= 0xffff;
    while (this.unit < unit) if (startsCharacter(this.unit++)) this.character++;
    while (this.unit > unit) if (startsCharacter(--this.unit)) this.character--;
    return this.character;
  }
}
