/** all_different/1, all_distinct/1 and circuit/1. */
import { compound, deref, isInteger, list, type Term } from '../../../../lib/foreign.ts';
import type { Bound } from '../bounds.ts';
import type { Store } from '../store.ts';
import {
  domainOf,
  isFixed,
  MEMO,
  ON_CHANGE,
  ON_VALUE,
  Rule,
  variableDomain,
  type Propagator,
} from '../variables.ts';
import { Assignment, filled, strongComponents } from './graphs.ts';

/**
 * The operands are the list twice: first as given, then in a working order. The memo is where the
 * variables start in the second, after the integers that have been dealt with. Backtracking
 * restores the memo alone, since the order of the rest does not matter.
 */
class Different extends Rule {
  private readonly name: string;

  constructor(name: string, isCostly: boolean) {
    super(isCostly ? ON_CHANGE : ON_VALUE, isCostly);
    this.name = name;
  }

  postOn(store: Store, items: Term[]): boolean {
    return store.post(this, [...items, ...items], items.length, items);
  }

  run(store: Store, _: readonly Term[], self: Propagator): boolean {
    // The operands that have been dealt with are moved to the front.
    const operands = self[2];
    let start = self[MEMO] as number;
    for (let i = start; i < operands.arity; i++) {
      const operand = operands.at(i);
      const value = deref(operand);
      if (!isInteger(value)) continue;
      operands.set(i, operands.at(start));
      operands.set(start++, operand);
      for (let j = start; j < operands.arity; j++)
        if (!store.exclude(operands.at(j), value)) return false;
      i = start - 1;
    }
    if (start !== self[MEMO]) store.assign(self, MEMO, start);
    return true;
  }

  goal(operands: readonly Term[]): Term {
    return compound(this.name, list(operands.slice(0, operands.length / 2)));
  }
}

/** Removes each value that is part of no assignment of distinct values to these variables. */
function matchValues(store: Store, variables: Term[]): boolean {
  // A variable with a value for everyone can always choose last, so it stays out of the graph.
  const tight: Term[] = [];
  const loose: Term[] = [];
  for (const variable of variables)
    (variableDomain(variable).size < variables.length ? tight : loose).push(variable);
  if (tight.length < 2) return true;
  const values: Bound[] = [];
  const numbers = new Map<Bound, number>();
  const numberOf = (value: Bound): number => {
    let number = numbers.get(value);
    if (number === undefined) numbers.set(value, (number = values.push(value) - 1));
    return number;
  };
  const options = tight.map((variable) => variableDomain(variable).values().map(numberOf));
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
  override run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    if (!super.run(store, operands, self)) return false;
    return matchValues(store, self[2].args.slice(self[MEMO] as number).map(deref));
  }
}

class Circuit extends Distinct {
  override run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    const nodes = operands.slice(0, operands.length / 2);
    const { length } = nodes;
    const leadsOn = (node: Term, i: number): boolean =>
      store.within(node, 1, length) && (length === 1 || store.exclude(node, i + 1));
    if (!nodes.every(leadsOn) || !super.run(store, operands, self)) return false;
    const successors = nodes.map((node) =>
      domainOf(node)
        .values()
        .map((value) => Number(value) - 1),
    );
    const component = strongComponents(successors);
    if (component.some((number) => number !== component[0])) return false;
    // A path of known steps may not return to its start before it has been everywhere.
    const entered = new Set(successors.filter((next) => next.length === 1).map(([next]) => next));
    return nodes.every((node, first) => {
      if (entered.has(first) || !isFixed(node)) return true;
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
