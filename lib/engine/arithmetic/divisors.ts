/** Greatest common divisors of huge integers, which take long enough that limits must reach them. */
import { integer, Rational, rational, type Integer } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import { bitLength } from './numbers.ts';

/** Below this, Euclid's algorithm is the quicker. */
const LARGE = 1n << 512n;
/** Leading bits that leave room for their cofactors in a double. */
const LEADING_BITS = 50;

/** Lehmer's algorithm (Knuth, 4.5.2): many steps on the leading bits stand for one on the whole. */
export function gcd(m: Machine, first: bigint, second: bigint): bigint {
  let [a, b] = [first < 0n ? -first : first, second < 0n ? -second : second];
  if (a < b) [a, b] = [b, a];
  for (let dropped = 0n; b > LARGE;) {
    m.poll();
    const top = a >> dropped;
    dropped = (top === 0n ? 0n : dropped) + BigInt(bitLength(top || a) - LEADING_BITS);
    let [x, y] = [Number(a >> dropped), Number(b >> dropped)];
    let [p, q, r, s] = [1, 0, 0, 1];
    while (y + r !== 0 && y + s !== 0) {
      const quotient = Math.floor((x + p) / (y + r));
      if (quotient !== Math.floor((x + q) / (y + s))) break;
      [p, q, r, s] = [r, s, p - quotient * r, q - quotient * s];
      [x, y] = [y, x - quotient * y];
    }
    [a, b] = q === 0 ? [b, a % b] : [BigInt(p) * a + BigInt(q) * b, BigInt(r) * a + BigInt(s) * b];
  }
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}

/** A quotient in lowest terms. */
export function ratio(m: Machine, numerator: bigint, denominator: bigint): Integer | Rational {
  if (denominator < LARGE && -denominator < LARGE) return rational(numerator, denominator);
  const divisor = gcd(m, numerator, denominator) * (denominator < 0n ? -1n : 1n);
  const [top, bottom] = [numerator / divisor, denominator / divisor];
  return bottom === 1n ? integer(top) : new Rational(top, bottom);
}
