// Remainders of large sums, products and powers, in a clause, against JavaScript's exact integers.
import test from 'ava';
import { answers, createProlog } from '../../support/prolog.js';

const program = `
linear(A, B, C, M, R) :- R is (A*B + C) mod M.
difference(A, B, C, M, R) :- R is (C - A*B*A) mod M.
masked(A, B, C, M, R) :- R is (C + A*B) /\\ M.
power(A, B, C, M, R) :- R is (A ** (B /\\ 1023) + C) mod M.
nested(A, B, C, M, R) :- R is ((A*B mod M) * (A*C // 3)) mod M.`;

const modulo = (value, divisor) => ((value % divisor) + divisor) % divisor;
const EXACT = {
  linear: (a, b, c, m) => modulo(a * b + c, m),
  difference: (a, b, c, m) => modulo(c - a * b * a, m),
  masked: (a, b, c, m) => (c + a * b) & m,
  power: (a, b, c, m) => modulo(a ** (b & 1023n) + c, m),
  nested: (a, b, c, m) => modulo(modulo(a * b, m) * ((a * c) / 3n), m),
};
const OPERANDS = [0n, -7n, 1103515245n, 2n ** 53n - 1n, 1n - 2n ** 53n, 3n ** 33n, 2n ** 70n];
const DIVISORS = [1n, -5n, 1000000007n, 2n ** 32n - 1n, 2n ** 52n - 1n, 2n ** 52n, 2n ** 53n - 1n];

for (const tier of ['interpreted', 'compiled'])
  for (const [name, exact] of Object.entries(EXACT))
    test(`${name} remainders are exact when ${tier}`, (t) => {
      const prolog = createProlog({ program, tier });
      for (const [i, A] of OPERANDS.entries())
        for (const B of OPERANDS)
          for (const M of DIVISORS) {
            const C = OPERANDS.at(-i);
            const { R } = prolog.once(`${name}(A, B, C, M, R)`, { A, B, C, M });
            t.is(BigInt(R), exact(A, B, C, M), `${A}, ${B}, ${C}, ${M}`);
          }
    });

for (const [goal, expected] of [
  ['linear(4000000000, 4000000000, 1, 0, R)', 'raises evaluation_error(zero_divisor)'],
  ['linear(4000000000, 4000000000, 0.5, 7, R)', 'raises type_error(integer,1.6e+19)'],
  ['linear(4000000000, 4000000000, _, 7, R)', 'raises instantiation_error'],
  ['linear(4000000000*2, 4000000000, 1+2, 3+4, R)', 'R = 0'],
])
  test(`${goal} is evaluated whole`, async (t) => {
    t.deepEqual(await answers(goal, { program }), [expected]);
  });
