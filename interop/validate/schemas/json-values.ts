/** A `json(Value)` document as a JavaScript value, and the places of its parts. */
import {
  arg,
  dictEntries,
  Float,
  hasFunctor,
  isDict,
  listItems,
  Str,
  type Compound,
  type Term,
} from '../../../lib/foreign.ts';
import type { Locator, Place } from '../documents/content.ts';
import { START } from '../documents/lines.ts';

const CONSTANTS = new Map<Term, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export const stepsOf = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));

export class JsonValue {
  readonly value: unknown;
  private readonly root: Term;
  private readonly locator: Locator;
  /** The term of each array and object, and the other way round: YAML's aliases share terms. */
  private readonly terms = new Map<unknown, Term>();
  private readonly values = new Map<Term, object>();

  constructor(document: Term, locator: Locator) {
    this.root = arg(document as Compound, 0);
    this.locator = locator;
    this.value = this.convert(this.root);
  }

  placeOf(steps: readonly string[]): Place {
    const { locator, root } = this;
    let [parent, value]: unknown[] = [undefined, this.value];
    for (const step of steps) [parent, value] = [value, (value as Record<string, unknown>)[step]];
    const outer = this.terms.get(parent) ?? root;
    return locator.exact(outer, steps.at(-1)) ?? locator.equal(root)[0] ?? { ...START, path: '' };
  }

  private convert(whole: Term): unknown {
    const term = hasFunctor(whole, 'tag', 2) ? arg(whole, 1) : whole;
    if (term instanceof Str) return term.text;
    if (term instanceof Float) return term.value;
    if (typeof term === 'number' || typeof term === 'bigint') return Number(term);
    if (CONSTANTS.has(term)) return CONSTANTS.get(term);
    const known = this.values.get(whole);
    if (known !== undefined) return known;
    const value = isDict(term)
      ? Object.fromEntries(dictEntries(term).map(([key, each]) => [key, this.convert(each)]))
      : listItems(term)!.map((each) => this.convert(each));
    this.values.set(whole, value);
    this.terms.set(value, whole);
    return value;
  }
}
