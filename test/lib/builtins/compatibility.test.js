import { readFileSync } from 'node:fs';
import test from 'ava';
import { currentPage, PAGE } from '../../../scripts/compatibility.js';

test('docs/compatibility.md lists what the code defines', (t) => {
  t.is(readFileSync(PAGE, 'utf8'), currentPage(), 'run node scripts/compatibility.js');
});
