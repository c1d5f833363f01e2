/** Comparisons of `abs(X-Y)` with an integer, which are common enough to have their own rules. */
import { compound, deref, isInteger, type Term } from '../../../../lib/foreign.ts';
import { add, subtract, type Bound } from '../bounds.ts';
import { interval } from '../domain.ts';
import type { Store } from '../store.ts';
import type { Wrap } from '../sum.ts';
import { isFixed, maxOf, minOf, ON_BOUNDS, ON_VALUE, Rule, type Propagator } from '../variables.ts';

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

  run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    const x = deref(operands[0]!);
    const y = deref(operands[1]!);
    const known = isInteger(x) ? x : y;
    if (!isInteger(known)) return x !== y || store.retire(self);
    const other = known === x ? y : x;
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

  run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    const [x, y] = operands as [Term, Term];
    if (deref(x) === deref(y)) return false;
    if (isFixed(x) || isFixed(y)) store.retire(self);
    return this.keepAway(store, x, y) && this.keepAway(store, y, x);
  }

  private keepAway(store: Store, operand: Term, other: Term): boolean {
    const reach = subtract(this.distance, 1);
    const tooNear = interval(subtract(maxOf(other), reach), add(minOf(other), reach));
    return tooNear.isEmpty || store.restrict(operand, tooNear.complement());
  }

  goal(operands: readonly Term[], wrap: Wrap): Term {
    return compound('#>=', distanceTerm(operands, wrap), this.distance);
  }
}
