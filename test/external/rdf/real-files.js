// Every Turtle file of Debian's lv2-dev must give the same terms as in swipl.
import { execFileSync } from 'node:child_process';

const run = (command, ...args) =>
  execFileSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 28 })
    .trimEnd()
    .split('\n');

const files = run('dpkg', '-L', 'lv2-dev').filter((name) => name.endsWith('.ttl'));
const script = ['test/external/rdf/print-triples.pl', '--', ...files];
const ours = run(process.execPath, 'dist/cli.cjs', ...script);
const theirs = run('swipl', ...script);
const different = files.filter(
  (_, i) => !ours[i]?.startsWith('document(') || ours[i] !== theirs[i],
);
for (const file of different) console.log(`DIFFERS ${file}`);
console.log(`${files.length - different.length} passed, ${different.length} failed`);
process.exitCode = different.length > 0 || files.length === 0 ? 1 : 0;
