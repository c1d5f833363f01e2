// Random shapes and graphs give the same results in shacl-engine. Usage: node random-shapes.js [COUNT]
import { Validator } from '../../../dist/index.js';
import { randomCase } from '../../support/random-shapes.js';
import { dropRecursionGuard, ourResults, peerResults } from './shacl-engine.js';

await dropRecursionGuard();
const count = Number(process.argv[2] ?? 300);
let failed = 0;
for (let seed = 1; seed <= count; seed++) {
  const { shapes, data } = randomCase(seed, true);
  const validator = new Validator({ shapes: [{ file: 'shapes.ttl', content: shapes }] });
  const ours = new Set(ourResults(validator.validate({ file: 'a.ttl', content: data }).findings));
  const theirs = new Set(await peerResults(shapes, data).catch((error) => [error.message]));
  const differences = [
    ...[...ours].filter((line) => !theirs.has(line)).map((line) => `only here: ${line}`),
    ...[...theirs].filter((line) => !ours.has(line)).map((line) => `only there: ${line}`),
  ];
  if (differences.length === 0) continue;
  failed++;
  console.log(`FAILED seed ${seed}\n${shapes}${data}${differences.join('\n')}\n`);
}
console.log(`${count - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
