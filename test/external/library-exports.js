// Compares each library that we ship with swipl's: its documented exports, and whether they autoload.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const MANUAL = '/usr/share/swi-prolog/doc';
const read = (file) => readFileSync(file, 'utf8');

const libraries = readdirSync('prolog/library', { recursive: true })
  .filter(
    (file) => file.endsWith('.pl') && /^:- module\(/m.test(read(join('prolog/library', file))),
  )
  .map((file) => file.slice(0, -3));

/** Maps `library<tab>name/arity` to how the predicate is reached. */
function survey(command, ...front) {
  const script = join(import.meta.dirname, 'library-exports.pl');
  const args = [...front, '-q', '-g', 'main', '-t', 'halt', script, '--', ...libraries];
  const { stdout, stderr } = spawnSync(command, args, { encoding: 'utf8', input: '' });
  const rows = stdout
    .split('\n')
    .map((line) => line.split('\t'))
    .filter((row) => row.length === 3);
  const states = new Map(rows.map(([library, name, state]) => [`${library}\t${name}`, state]));
  return { states, stderr };
}

function documentedNames() {
  const pages = readdirSync(MANUAL, { recursive: true }).filter((file) => file.endsWith('.html'));
  return new Set(
    pages.flatMap((page) =>
      [...read(join(MANUAL, page)).matchAll(/<a id="([^"]+?)(\/\/?)(\d+)"/g)].map(
        ([, name, slashes, arity]) => `${name}/${Number(arity) + (slashes === '//' ? 2 : 0)}`,
      ),
    ),
  );
}

const theirs = survey('swipl').states;
const { states: ours, stderr } = survey('node', 'dist/cli.cjs');
const documented = documentedNames();
const used = new Set(
  read('../shared/spec/predicates.tsv')
    .split('\n')
    .map((line) => line.split('\t'))
    .map(([name, library]) => `${library}\t${name}`),
);
const knownGaps = new Set(
  read(join(import.meta.dirname, 'library-gaps.txt'))
    .split('\n')
    .filter((line) => !line.startsWith('#'))
    .flatMap((line) => {
      const [library, ...names] = line.split(' ');
      return names.map((name) => `${library}\t${name}`);
    }),
);

function fault(key) {
  const [mine, wanted] = [ours.get(key), theirs.get(key)];
  if (mine === 'unloadable' || mine === 'undefined') return mine;
  if (mine === undefined) return knownGaps.has(key) ? undefined : 'missing';
  if (knownGaps.has(key)) return 'listed as a gap, but present';
  return mine === 'import' && (wanted === 'autoload' || wanted === 'system')
    ? 'does not autoload'
    : undefined;
}

const required = [...theirs.keys()].filter((key) => documented.has(key.split('\t')[1]));
// In that table `system` stands for the built-ins, not for the library of that name.
const usedHere = [...used].filter(
  (key) => libraries.includes(key.split('\t')[0]) && !key.startsWith('system\t'),
);
const keys = [...new Set([...required, ...usedHere, ...ours.keys()])].sort((a, b) =>
  a.localeCompare(b),
);
const faults = keys.filter((key) => fault(key) !== undefined);
for (const key of faults) console.log(`${key}\t${fault(key)}`);
if (stderr !== '') console.log(`loading the libraries printed:\n${stderr}`);
const failed = faults.length + Number(stderr !== '');
console.log(`${keys.length - faults.length} passed, ${failed} failed`);
process.exitCode = Number(failed > 0);
