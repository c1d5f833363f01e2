/** Comparisons of `abs(X-Y)` with an integer, which are common enough to have their own rules. */
import { compound, type Term } from '../../../../lib/foreign.ts';
import { add, subtract, type Bound } from '../bounds.ts';
import { interval } from '../domain.ts';
import type { Store } from '../store.ts';
import { ON_BOUNDS, ON_VALUE, Rule, type Operand, type Propagator, type Wrap } from '../rule.ts';

function distanceTerm(operands: readonly Term[], wrap: Wrap): Term {
  return compound('abs', compound('-', wrap(operands[0]!), wrap(operands[1]!)));
}

/** `abs(X-Y) #\= distance`, for a distance above zero. */
export class OtherDistance extends Rule {
  private readonly distance: Bound;

  constructor(distance: Bound) {
    super(ON_VALUE);
    this.distance = distance;
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const x = operands[0]!;
    const y = operands[1]!;
    const first = store.heap.integerOf(x);
    const known = first ?? store.heap.integerOf(y);
    if (known === undefined) return x !== y || store.retire(self);
    const other = first === undefined ? x : y;
    return (
      store.retire(self) &&
      store.exclude(other, add(known, this.distance)) &&
      store.exclude(other, subtract(known, this.distance))
    );
  }

  goal(operands: readonly Term[], wrap: Wrap): Term {
    return compound('#\\=', distanceTerm(operands, wrap), this.distance);
  }
}

/** `abs(X-Y) #>= distance`, for a distance above zero. */
export class LeastDistance extends Rule {
  private readonly distance: Bound;

  constructor(distance: Bound) {
    super(ON_BOUNDS);
    this.distance = distance;
  }

  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    const [x, y] = operands as [Operand, Operand];
    if (x === y) return false;
    if (store.isFixed(x) || store.isFixed(y)) store.retire(self);
    return this.keepAway(store, x, y) && this.keepAway(store, y, x);
  }

  private keepAway(store: Store, operand: Operand, other: Operand): boolean {
    const reach = subtract(this.distance, 1);
    const tooNear = interval(subtract(store.maxOf(other), reach), add(store.minOf(other), reach));
    return tooNear.isEmpty || store.restrict(operand, tooNear.complement());
  }

  goal(operands: readonly Term[], wrap: Wrap): Term {
    return compound('#>=', distanceTerm(operands, wrap), this.distance);
  }
}
