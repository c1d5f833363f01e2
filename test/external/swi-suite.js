// Runs SWI-Prolog's own tests. No file may fail more of them than swi-suite-gaps.txt allows.
// Usage: swi-suite.js [FOLDER_OR_FILE...]
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const allowed = new Map(
  readFileSync(join(import.meta.dirname, 'swi-suite-gaps.txt'), 'utf8')
    .split('\n')
    .filter((line) => /^\w/.test(line))
    .map((line) => line.split(/ +/, 2)),
);

/** The number of tests that passed, and the lines of the failures by file. */
function run(...files) {
  const args = ['--prolog', 'node dist/cli.cjs', '--verbose', '--quiet', ...files];
  const { stdout } = spawnSync('../shared/swi-suite', args, { encoding: 'utf8' });
  const lines = stdout.trimEnd().split('\n');
  const passed = parseInt(lines.pop());
  const failures = new Map();
  for (const line of lines) {
    const [file] = line.split(' ');
    failures.set(file, [...(failures.get(file) ?? []), line]);
  }
  return { passed, failures };
}

let { passed, failures } = run(...process.argv.slice(2));
let failed = 0;
for (const [file, first] of failures) {
  const most = Number(allowed.get(file) ?? 0);
  if (first.length <= most) continue;
  // Some tests wait for a moment only, so a file that has failed on a busy machine runs again alone.
  const again = run(file).failures.get(file) ?? [];
  passed += first.length - again.length;
  if (again.length <= most) continue;
  failed += again.length - most;
  console.log(again.join('\n'));
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 && passed > 0 ? 0 : 1;
