// Short decimals are read without the general scanner, and must round as it does.
import test from 'ava';
import fc from 'fast-check';
import { createProlog } from '../../support/prolog.js';

const digits = fc.stringMatching(/^\d{1,10}$/);

test('a decimal is read as the nearest float, whatever follows it', (t) => {
  const prolog = createProlog();
  const reads = fc.property(digits, digits, (whole, fraction) => {
    const text = `${whole}.${fraction}`;
    const { X, Y } = prolog.once(`[X, Y] = [${text}, ${text} ], float(X)`);
    t.deepEqual([X, Y], [Number(text), Number(text)]);
  });
  fc.assert(reads, { seed: 1, numRuns: 1000 });
});
