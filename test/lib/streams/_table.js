import { readFileSync } from 'node:fs';
import test from 'ava';
import { outcomes } from '../../support/run.js';

/** Each row is a title, a goal, and the values of `X` or the error. */
export function check(rows) {
  const files = { 'main.pl': readFileSync(new URL('_helpers.pl', import.meta.url)) };
  const found = outcomes(
    files,
    rows.map(([, goal]) => goal),
  );
  rows.forEach(([title, , expected], i) => test(title, (t) => t.is(found[i], expected)));
}
