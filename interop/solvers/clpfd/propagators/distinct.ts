/** all_different/1, all_distinct/1 and circuit/1. */
import { smallCell, smallValue } from '../../../../lib/engine-internals.ts';
import { compound, list, type Term } from '../../../../lib/foreign.ts';
import type { Bound } from '../bounds.ts';
import type { Store } from '../store.ts';
import { ON_CHANGE, ON_VALUE, Rule, type Operand, type Propagator } from '../rule.ts';
import { FIRST_OPERAND } from '../variables.ts';
import { Assignment, filled, strongComponents } from './graphs.ts';

function placeAt(store: Store, self: Propagator, index: number): number {
  return smallValue(store.heap.field(self, FIRST_OPERAND + index));
}

/**
 * The operands are the items, and then their places in a working order. The memo is where the
 * variables start in that order, after the integers that have been dealt with. Backtracking
 * restores the memo alone, since the order of the rest does not matter.
 */
class Different extends Rule {
  private readonly name: string;

  constructor(name: string, isCostly: boolean) {
    super(isCostly ? ON_CHANGE : ON_VALUE, isCostly);
    this.name = name;
  }

  postOn(store: Store, items: Operand[]): boolean {
    const places = items.map((_, place) => smallCell(place));
    return store.post(this, [...items, ...places], smallCell(items.length), items);
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const { heap } = store;
    const { length } = operands;
    const before = smallValue(store.memoOf(self));
    let start = before;
    for (let i = start; i < length; i++) {
      const place = placeAt(store, self, i);
      const value = store.valueOf(operands[place]!);
      if (value === undefined) continue;
      heap.setField(self, FIRST_OPERAND + i, smallCell(placeAt(store, self, start)));
      heap.setField(self, FIRST_OPERAND + start++, smallCell(place));
      for (let j = start; j < length; j++)
        if (!store.exclude(operands[placeAt(store, self, j)]!, value)) return false;
      i = start - 1;
    }
    if (start !== before) store.remember(self, smallCell(start));
    return true;
  }

  goal(operands: readonly Term[]): Term {
    return compound(this.name, list(operands.slice(0, operands.length / 2)));
  }
}

/** Removes each value that is part of no assignment of distinct values to these variables. */
function matchValues(store: Store, variables: Operand[]): boolean {
  // A variable with a value for everyone can always choose last, so it stays out of the graph.
  const tight: Operand[] = [];
  const loose: Operand[] = [];
  for (const variable of variables)
    (store.domainOf(variable).size < variables.length ? tight : loose).push(variable);
  if (tight.length < 2) return true;
  const values: Bound[] = [];
  const numbers = new Map<Bound, number>();
  const numberOf = (value: Bound): number => {
    let number = numbers.get(value);
    if (number === undefined) numbers.set(value, (number = values.push(value) - 1));
    return number;
  };
  const options = tight.map((variable) => store.domainOf(variable).values().map(numberOf));
  const assignment = new Assignment(options, values.length);
  if (!assignment.solve(filled(values.length, 0), filled(values.length, 1))) return false;
  for (let item = 0; item < tight.length; item++) {
    for (const option of options[item]!)
      if (!assignment.allows(item, option) && !store.exclude(tight[item]!, values[option]!))
        return false;
  }
  return values.every(
    (value, option) =>
      assignment.canSpare(option) || loose.every((variable) => store.exclude(variable, value)),
  );
}

class Distinct extends Different {
  override run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    if (!super.run(store, operands, self)) return false;
    const variables: Operand[] = [];
    for (let i = smallValue(store.memoOf(self)); i < operands.length; i++)
      variables.push(operands[placeAt(store, self, i)]!);
    return matchValues(store, variables);
  }
}

class Circuit extends Distinct {
  override run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const nodes = operands.slice(0, operands.length / 2);
    const { length } = nodes;
    const leadsOn = (node: Operand, i: number): boolean =>
      store.within(node, 1, length) && (length === 1 || store.exclude(node, i + 1));
    if (!nodes.every(leadsOn) || !super.run(store, operands, self)) return false;
    const successors = nodes.map((node) =>
      store
        .domainOf(node)
        .values()
        .map((value) => Number(value) - 1),
    );
    const component = strongComponents(successors);
    if (component.some((number) => number !== component[0])) return false;
    // A path of known steps may not return to its start before it has been everywhere.
    const entered = new Set(successors.filter((next) => next.length === 1).map(([next]) => next));
    return nodes.every((node, first) => {
      if (entered.has(first) || !store.isFixed(node)) return true;
      let [last, visited] = [first, 1];
      for (; successors[last]!.length === 1 && visited < length; visited++)
        last = successors[last]![0]!;
      return visited === length || store.exclude(nodes[last]!, first + 1);
    });
  }
}

export const ALL_DIFFERENT = new Different('all_different', false);
export const ALL_DISTINCT = new Distinct('all_distinct', true);
export const CIRCUIT = new Circuit('circuit', true);
