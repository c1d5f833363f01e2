/** Narrowing the operands of `X^Y #= Z`. */
import {
  boundedPower,
  ceilRoot,
  floorLogarithm,
  floorRoot,
  greatest,
  isFinite,
  least,
  modulo,
  negate,
  subtract,
  type Bound,
} from '../bounds.ts';
import { EMPTY, fromValues, interval, union, type Domain } from '../domain.ts';
import type { Store } from '../store.ts';
import type { Operand } from '../rule.ts';

const UNITS = fromValues([-1, 1]);

/** A lower bound of a power, even of one too large to work out. */
function powerAtLeast(base: Bound, exponent: Bound): Bound {
  const power = boundedPower(base, exponent);
  return isFinite(power) ? power : base;
}

/** The bases and powers, neither negative, that can be paired. */
function matchPowers(bases: Domain, powers: Domain, exponent: Bound): [Domain, Domain] {
  const reachable = powers.within(0, Infinity);
  if (reachable.isEmpty) return [EMPTY, EMPTY];
  const roots = bases.within(ceilRoot(reachable.min, exponent), floorRoot(reachable.max, exponent));
  if (roots.isEmpty) return [EMPTY, EMPTY];
  return [roots, interval(powerAtLeast(roots.min, exponent), boundedPower(roots.max, exponent))];
}

/** For a known exponent of 2 or more. */
function narrowBase(store: Store, x: Operand, exponent: Bound, z: Operand): boolean {
  const [bases, powers] = [store.domainOf(x), store.domainOf(z)];
  const [above, ofAbove] = matchPowers(bases, powers, exponent);
  if (bases.min >= 0) return store.restrict(x, above) && store.restrict(z, ofAbove);
  const isOdd = modulo(exponent, 2) === 1;
  const [below, ofBelow] = matchPowers(
    bases.within(-Infinity, -1).negated(),
    isOdd ? powers.negated() : powers,
    exponent,
  );
  const reached = union([ofAbove, isOdd ? ofBelow.negated() : ofBelow]);
  return (
    store.restrict(x, union([above, below.negated()])) && store.within(z, reached.min, reached.max)
  );
}

function magnitudes(domain: Domain): [min: Bound, max: Bound] {
  return [
    least(domain.within(0, Infinity).min, negate(domain.within(-Infinity, 0).max)),
    greatest(domain.max, negate(domain.min)),
  ];
}

function narrowExponent(store: Store, x: Operand, y: Operand, z: Operand): boolean {
  const bases = store.domainOf(x);
  if (!bases.intersects(UNITS) && !store.within(y, 0, Infinity)) return false;
  const exponents = store.domainOf(y);
  const [smallestBase, largestBase] = magnitudes(bases);
  const top = greatest(1, boundedPower(largestBase, greatest(exponents.max, 0)));
  const bottom =
    bases.min < 0
      ? negate(top)
      : bases.min === 0
        ? 0
        : powerAtLeast(bases.min, greatest(exponents.min, 0));
  if (!store.within(z, bottom, top)) return false;
  const [smallest, largest] = magnitudes(store.domainOf(z));
  if (smallestBase >= 2 && !store.within(y, 0, floorLogarithm(largest, smallestBase))) return false;
  if (smallest >= 2) {
    if (largestBase < 2 || !store.restrict(x, interval(-1, 1).complement())) return false;
    if (!store.within(y, floorLogarithm(subtract(smallest, 1), largestBase) + 1, Infinity))
      return false;
  }
  if (exponents.min < 1) return true;
  const root = floorRoot(largest, exponents.min);
  return store.within(x, negate(root), root);
}

/** Narrows while X or Y is unknown. `retire` is called if nothing is left to do. */
export function narrowPower(
  store: Store,
  operands: readonly Operand[],
  retire: () => true,
): boolean {
  const [x, y, z] = operands as [Operand, Operand, Operand];
  const { min: exponent, max } = store.domainOf(y);
  if (store.valueOf(x) === 1) return retire() && store.fix(z, 1);
  if (max < 0 && !store.restrict(x, UNITS)) return false;
  if (exponent !== max) return narrowExponent(store, x, y, z);
  if (exponent >= 2 && store.isFixed(z)) retire();
  if (exponent >= 2) return narrowBase(store, x, exponent, z);
  return retire() && (modulo(exponent, 2) === 0 ? store.fix(z, 1) : store.equate(x, z));
}
