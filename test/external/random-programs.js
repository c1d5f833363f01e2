// Runs seeded random programs in swipl and in each tier. Usage: random-programs.js [FIRST_SEED] [COUNT]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { functionPrograms, plainPrograms, randomPrograms } from '../lib/engine/random-programs.js';
import { widePrograms } from '../lib/kernel/wide-programs.js';

const [firstSeed = 1000, count = 400] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'hornbeam-'));
const file = join(folder, 'programs.pl');

function lines(command, ...options) {
  const { stdout } = spawnSync(command, [...options, '-q', '-g', 'main', '-t', 'halt', file], {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return stdout.split('\n');
}

let [passed, failed] = [0, 0];
for (const generate of [functionPrograms, plainPrograms, randomPrograms, widePrograms]) {
  writeFileSync(file, generate(firstSeed, count));
  const expected = lines('swipl');
  if (expected.length < count) failed++;
  for (const tier of ['interpreted', 'compiled']) {
    const actual = lines(process.execPath, 'dist/cli.cjs', `--tier=${tier}`);
    expected.forEach((line, i) => {
      if (line === actual[i]) passed++;
      else if (++failed <= 10)
        console.log(`${tier}\n  want ${line.slice(0, 300)}\n  got  ${actual[i]?.slice(0, 300)}`);
    });
  }
}
rmSync(folder, { recursive: true });
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
