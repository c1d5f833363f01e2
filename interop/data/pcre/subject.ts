/** The text that is searched, and its matches as terms. */
import {
  compound,
  compoundOf,
  deref,
  detach,
  DICT,
  domainError,
  functor,
  Str,
  Var,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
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
  matchDict({ captures, captureType, keyOrder }: Regex, spans: Spans): Term | undefined {
    let count = spans.length / 2;
    while (spans[2 * count - 1]! < 0) count--;
    const args: Term[] = ['re_match'];
    for (const i of keyOrder) {
      const { key, type } = captures[i]!;
      const isSet = spans[2 * i]! >= 0;
      const isNamesake = args.length > 1 && args[args.length - 1] === key;
      if (i >= count || (isNamesake && !isSet)) continue;
      if (isNamesake) args.length -= 2;
      const from = isSet ? spans[2 * i]! : this.text.length;
      const value = this.part(from, Math.max(from, spans[2 * i + 1]!), type ?? captureType);
      if (value === undefined) return undefined;
      args.push(value, key);
    }
    return compoundOf(functor(DICT, args.length), args);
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
