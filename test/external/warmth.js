// Runs seeded random programs cold and warm, in each form of the kernel. Usage: warmth.js [FIRST_SEED] [COUNT]
import { firstDifference } from '../lib/kernel/warmth.js';
import { FORMS } from '../support/forms.js';

const [firstSeed = 1000, count = 30] = process.argv.slice(2).map(Number);

let [passed, failed] = [0, 0];
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const form = FORMS[seed % FORMS.length];
  const difference = firstDifference(seed, form);
  if (difference === undefined) passed++;
  else if (++failed <= 10) console.log(form, difference);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
