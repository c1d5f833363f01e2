/** global_cardinality/3. */
import { compound, list, type Term } from '../../../../lib/foreign.ts';
import type { Bound } from '../bounds.ts';
import { fromValues, type Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import { ON_CHANGE, Rule, type Operand } from '../rule.ts';
import { Assignment, filled } from './graphs.ts';

/** The operands are the items, then a count for each key. */
export class Cardinality extends Rule {
  private readonly keys: Bound[];
  private readonly numbers: Map<Bound, number>;
  private readonly allowed: Domain;
  /** If false, it only counts the items that have or may have each value. */
  private readonly matches: boolean;

  constructor(keys: Bound[], matches: boolean) {
    super(ON_CHANGE, true);
    this.keys = keys;
    this.numbers = new Map(keys.map((key, number) => [key, number]));
    this.allowed = fromValues(keys);
    this.matches = matches;
  }

  private split<Item>(operands: readonly Item[]): [items: Item[], counts: Item[]] {
    const at = operands.length - this.keys.length;
    return [operands.slice(0, at), operands.slice(at)];
  }

  run(store: Store, operands: readonly Operand[]): boolean {
    const { keys, numbers } = this;
    const [items, counts] = this.split(operands);
    if (!items.every((item) => store.restrict(item, this.allowed))) return false;
    const options = items.map((item) =>
      store
        .domainOf(item)
        .values()
        .map((value) => numbers.get(value)!),
    );
    const certain = filled(keys.length, 0);
    const possible = filled(keys.length, 0);
    for (const choices of options) {
      if (choices.length === 1) certain[choices[0]!]!++;
      for (const key of choices) possible[key]!++;
    }
    if (!counts.every((count, key) => store.within(count, certain[key]!, possible[key]!)))
      return false;
    const atLeast = counts.map((count) => Number(store.minOf(count)));
    const atMost = counts.map((count) => Number(store.maxOf(count)));
    // The counts add up to the number of items.
    const unclaimed = atLeast.reduce((rest, count) => rest - count, items.length);
    const excess = atMost.reduce((sum, count) => sum + count, -items.length);
    const isBalanced = counts.every((count, key) =>
      store.within(count, atMost[key]! - excess, atLeast[key]! + unclaimed),
    );
    if (!isBalanced) return false;
    const assignment = this.matches ? new Assignment(options, keys.length) : undefined;
    if (assignment?.solve(atLeast, atMost) === false) return false;
    const narrow = (item: number, key: number): boolean => {
      if (atLeast[key] === possible[key]) return store.fix(items[item]!, keys[key]!);
      const isAllowed = assignment?.allows(item, key) ?? atMost[key] !== certain[key];
      return isAllowed || store.exclude(items[item]!, keys[key]!);
    };
    return options.every(
      (choices, item) => choices.length === 1 || choices.every((key) => narrow(item, key)),
    );
  }

  goal(operands: readonly Term[]): Term {
    const [items, counts] = this.split(operands);
    const pairs = counts.map((count, i) => compound('-', this.keys[i]!, count));
    return compound('global_cardinality', list(items), list(pairs));
  }
}
