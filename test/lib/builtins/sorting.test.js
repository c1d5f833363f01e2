import test from 'ava';
import fc from 'fast-check';
import { createProlog } from '../../support/prolog.js';

const prolog = createProlog();
const numbers = fc.oneof(
  fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 200, size: 'max' }),
  fc.array(fc.maxSafeInteger(), { maxLength: 100, size: 'max' }),
  fc.array(fc.integer({ min: -(2 ** 40), max: 2 ** 40 }), { maxLength: 200, size: 'max' }),
  fc.array(fc.nat(5000), { minLength: 2500, maxLength: 2500 }),
  fc.array(fc.nat(3), { maxLength: 8 }),
);
const holds = (check) => fc.assert(fc.property(numbers, check), { seed: 1, numRuns: 150 });
const withoutRepeats = (pairs) => pairs.filter(([key], i) => i === 0 || key !== pairs[i - 1][0]);

for (const [order, sign, keepsRepeats] of [
  ['@=<', 1, true],
  ['@<', 1, false],
  ['@>=', -1, true],
  ['@>', -1, false],
]) {
  test(`sort/4 with ${order} is stable, for any length and size of keys`, (t) => {
    holds((keys) => {
      const pairs = keys.map((key, i) => [key, i]);
      const sorted = pairs.toSorted(([a], [b]) => sign * (a - b));
      const { Sorted } = prolog.once('sort(1, Order, Pairs, Sorted)', {
        Order: order,
        Pairs: pairs,
      });
      t.deepEqual(Sorted, keepsRepeats ? sorted : withoutRepeats(sorted));
    });
  });
}

test('compounds whose first arguments tie are ordered by the rest', (t) => {
  const goal = 'pairs_keys_values(_P, Keys, Values), msort(_P, _S), pairs_keys_values(_S, K, V)';
  holds((keys) => {
    const values = keys.map((_, i) => (i * 7) % 11);
    const sorted = keys.map((key, i) => [key, values[i]]).sort(([a, x], [b, y]) => a - b || x - y);
    const { K, V } = prolog.once(goal, { Keys: keys, Values: values });
    t.deepEqual(
      K.map((key, i) => [key, V[i]]),
      sorted,
    );
  });
});
