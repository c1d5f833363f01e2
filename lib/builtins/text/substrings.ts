/** Finding and cutting out parts of a text. */
import { leaf, type Builtin, type Solutions } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { mustBeCount } from '../../terms/checks.ts';
import { detach, mustBeText } from '../../terms/text.ts';
import { Var, type Term } from '../../terms/types.ts';
import { characterAt, codePointCount, pairsIn, unitAt, type Pairs } from './code-points.ts';
import { asAtom, asString, mustBeAtomicText, type Make } from './conversion.ts';

type Size = number | undefined;

function optionalSize(term: Term): Size {
  return term instanceof Var ? undefined : mustBeCount(term);
}

/** A call of sub_atom/5 or sub_string/5. Places and sizes count characters. */
class Substrings {
  readonly total: number;
  private readonly m: Machine;
  private readonly text: string;
  private readonly pairs: Pairs;
  private readonly before: Term;
  private readonly length: Term;
  private readonly after: Term;

  constructor(m: Machine, text: string, before: Term, length: Term, after: Term) {
    this.m = m;
    this.text = text;
    this.pairs = pairsIn(text);
    this.total = text.length - this.pairs.length;
    this.before = before;
    this.length = length;
    this.after = after;
  }

  /** Unifies the three sizes. */
  place(start: number, size: number): boolean {
    const { m } = this;
    const rest = this.total - start - size;
    return (
      start >= 0 &&
      size >= 0 &&
      rest >= 0 &&
      m.unify(this.before, start) &&
      m.unify(this.length, size) &&
      m.unify(this.after, rest)
    );
  }

  hasAt(start: number, size: number, part: string): boolean {
    return this.place(start, size) && this.text.startsWith(part, unitAt(this.pairs, start));
  }

  cut(start: number, size: number, sub: Term, make: Make): boolean {
    if (!this.place(start, size)) return false;
    const slice = this.text.slice(unitAt(this.pairs, start), unitAt(this.pairs, start + size));
    // A short piece of a long text must not keep all of it alive.
    return this.m.unify(sub, make(size * 8 < this.total ? detach(slice) : slice));
  }

  /** Most searches find a part once at most, and need no choice point. */
  find(part: string, size: number): Solutions | boolean {
    const at = this.text.indexOf(part);
    if (at < 0) return false;
    const next = this.nextAfter(at, part);
    return next < 0 ? this.placeAtUnit(at, size) : this.occurrences(part, size, at, next);
  }

  /** Every start and length that fit the sizes that are known, of which there is at most one. */
  ranges(before: Size, length: Size, after: Size, sub: Term, make: Make): Solutions | boolean {
    const { total } = this;
    const lastStart = before ?? total - (length ?? after ?? 0);
    const longestAt = (start: number): number => length ?? total - start - (after ?? 0);
    const shortestAt = (start: number): number =>
      (length ?? after) === undefined ? 0 : longestAt(start);
    let start = before ?? 0;
    let size = shortestAt(start);
    if (start > lastStart || start > total) return false;
    return {
      next: () => {
        const value = this.cut(start, size, sub, make);
        if (size < longestAt(start)) size++;
        else size = shortestAt(++start);
        return { value, done: start > lastStart } as IteratorResult<boolean, boolean>;
      },
    };
  }

  private placeAtUnit(unit: number, size: number): boolean {
    return this.place(characterAt(this.pairs, unit), size);
  }

  private nextAfter(at: number, part: string): number {
    const { text } = this;
    return at < text.length
      ? text.indexOf(part, at + (text.codePointAt(at)! > 0xffff ? 2 : 1))
      : -1;
  }

  private *occurrences(part: string, size: number, at: number, next: number): Solutions {
    for (; next >= 0; next = this.nextAfter((at = next), part)) yield this.placeAtUnit(at, size);
    return this.placeAtUnit(at, size);
  }
}

function substring(name: string, type: string, make: Make): Builtin {
  const readPart = type === 'atom' ? (sub: Term) => mustBeAtomicText(sub, type) : mustBeText;
  return leaf(name, 5, (m, whole, beforeTerm, lengthTerm, afterTerm, sub) => {
    const call = new Substrings(
      m,
      mustBeAtomicText(whole, type),
      beforeTerm,
      lengthTerm,
      afterTerm,
    );
    const part = sub instanceof Var ? undefined : readPart(sub);
    const before = optionalSize(beforeTerm);
    const after = optionalSize(afterTerm);
    const length = part === undefined ? optionalSize(lengthTerm) : codePointCount(part);
    const start =
      before ??
      (length === undefined || after === undefined ? undefined : call.total - length - after);
    const size =
      length ??
      (before === undefined || after === undefined ? undefined : call.total - before - after);
    if (part !== undefined)
      return start === undefined ? call.find(part, size!) : call.hasAt(start, size!, part);
    return start === undefined || size === undefined
      ? call.ranges(before, length, after, sub, make)
      : call.cut(start, size, sub, make);
  });
}

export const substrings = [
  substring('sub_atom', 'atom', asAtom),
  substring('sub_string', 'string', asString),
  leaf('atom_prefix', 2, (_, text, prefix) => mustBeText(text).startsWith(mustBeText(prefix))),
  leaf('sub_atom_icasechk', 3, (m, whole, start, part) => {
    const [text, wanted] = [mustBeText(whole).toLowerCase(), mustBeText(part).toLowerCase()];
    const pairs = pairsIn(text);
    if (typeof start === 'number') return text.startsWith(wanted, unitAt(pairs, start));
    return text.includes(wanted) && m.unify(start, characterAt(pairs, text.indexOf(wanted)));
  }),
];
