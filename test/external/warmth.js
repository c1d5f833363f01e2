// Runs seeded random programs cold and hot. Usage: warmth.js [FIRST_SEED] [COUNT] [MODULE]
import { pathToFileURL } from 'node:url';
import { firstDifference } from '../lib/engine/warmth.js';

const [firstSeed = 1000, count = 12, module = 'dist/index.js'] = process.argv.slice(2);
const { Prolog } = await import(pathToFileURL(module));
/** Forced compilation needs few rounds, so it gets this many times as many programs. */
const FORCED = 5;

let [passed, failed] = [0, 0];
for (const [tier, programs] of [
  ['compiled', count * FORCED],
  ['mixed', count],
])
  for (let i = 0; i < programs; i++) {
    const difference = firstDifference(Prolog, Number(firstSeed) + i, tier);
    if (difference === undefined) passed++;
    else if (++failed <= 10) console.log(tier, difference);
  }
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
