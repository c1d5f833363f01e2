import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { COMMAND, runCommand, temporaryFolder } from '../../support/prolog.js';

const CONFIG = `checks:
  - files: data/**/*.csv
    rules: rules.pl
    tests: tests
  - files: [data/de/*.csv, data/codes.txt]
    csv: { decimal: ',' }
exclude: [old]
`;
const project = (more) =>
  temporaryFolder({
    'hornbeam.yaml': CONFIG,
    'rules.pl': `check(small, row(R)) :- must(R/n, R.n < 10, "too large").
check(code, row(R)) :- should(R/id, in_column(R.id, codes, id), "unknown").`,
    'data/a.csv': 'id,n\n1,1\n2,20\n',
    'data/de/b.csv': 'id;n\n3;1,234\n',
    'data/old/c.csv': 'id,n\n1,99\n',
    'data/codes.txt': 'id,name\n1,a\n2,b\n',
    'stray.csv': 'id,n\n1,99\n',
    'tests/codes.csv': 'id,name\n1,a\n',
    'tests/big.csv': 'id,n\n1,10\n',
    'tests/big.csv.expected': '# the least that is too large\n2 small too large\n',
    ...more,
  });
const validate = (cwd, words = '') =>
  runCommand(['validate', ...words.split(' ').filter(Boolean)], { cwd });
async function outcome(cwd, words = '') {
  const { status, stdout, stderr } = await validate(cwd, `--format json ${words}`);
  if (status === 2) return [status, stderr];
  const { findings } = JSON.parse(stdout);
  return [status, ...findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`)];
}

const shared = project();
const [LARGE, UNKNOWN] = ['data/a.csv:3 small', 'data/de/b.csv:2 code'];
const runs = [
  ['', [1, LARGE, UNKNOWN]],
  ['--jobs 2', [1, LARGE, UNKNOWN]],
  ['--exclude a.*', [0, UNKNOWN]],
  ['--exclude data/de --fail-on never', [0, LARGE]],
  ['--severity small=off --fail-on warning', [1, UNKNOWN]],
  ['data/de ./stray.csv data/old/c.csv', [0, UNKNOWN, 'stray.csv:1 unchecked']],
  ['--test', [0, 'rules.pl:2 untested']],
  ['--test --rules rules.pl --fail-on warning tests', [1, 'rules.pl:2 untested']],
];
for (const [words, expected] of runs)
  test.serial(`in a project, validate ${String(words)}`, async (t) =>
    t.deepEqual(await outcome(shared, words), expected),
  );

const faults = [
  [
    'checks:\n  - files: data\n    rule: rules.pl',
    /^hornbeam validate: hornbeam\.yaml:3:5: "rule" is not a key/,
  ],
  ['checks:\n  - files: data\n    rules: absent.pl', /yaml:3:12: absent\.pl: no such file/],
  ['checks:\n  - files: *.csv', /yaml:2:12: .*quotes/],
  [`${CONFIG}severity:\n  small: low`, /yaml:9:10: expected one of "off"/],
];
for (const [config, pattern] of faults)
  test.serial(`a wrong hornbeam.yaml gives ${pattern}`, async (t) => {
    const [status, message] = await outcome(project({ 'hornbeam.yaml': config }));
    t.regex(message, pattern);
    t.is(status, 2);
  });

test.serial('a glob or a rule name that matches nothing is a warning at its line', async (t) => {
  const config = 'checks:\n  - files: [stray.csv, dtaa/*]\nseverity:\n  smal: off';
  t.deepEqual(await outcome(project({ 'hornbeam.yaml': config })), [
    0,
    'hornbeam.yaml:2 config',
    'hornbeam.yaml:4 config',
  ]);
});

test.serial(
  'a baseline holds from any folder, and an update of a part keeps the rest',
  async (t) => {
    const cwd = project({ 'hornbeam.yaml': `${CONFIG}baseline: known.json` });
    t.is((await validate(cwd, '--update-baseline')).stdout, 'known.json: 2 findings recorded\n');
    const before = readFileSync(join(cwd, 'known.json'), 'utf8');
    await validate(join(cwd, 'data'), '--update-baseline de');
    t.is(readFileSync(join(cwd, 'known.json'), 'utf8'), before);
    writeFileSync(join(cwd, 'data/a.csv'), 'id,n\n1,30\n1,1\n2,20\n');
    t.deepEqual(await outcome(join(cwd, 'data')), [1, 'a.csv:2 small']);
  },
);

test.serial('a file that is no baseline is not overwritten', async (t) => {
  const { status, stderr } = await validate(shared, '--update-baseline --baseline stray.csv');
  t.regex(stderr, /stray\.csv: this is not a baseline/);
  t.is(status, 2);
});

test.serial('a rule test fails on a finding too many or too few', async (t) => {
  const cwd = project({ 'tests/big.csv.expected': '2 code\n' });
  t.deepEqual(await outcome(cwd, '--test tests/big.csv'), [
    1,
    'tests/big.csv:2 test',
    'tests/big.csv.expected:1 test',
  ]);
});

test.serial('--watch runs again on new data, and outlives broken rules', async (t) => {
  const cwd = project();
  const child = spawn(process.execPath, [COMMAND, 'validate', '--watch'], { cwd });
  t.teardown(() => child.kill());
  let [printed, notify] = ['', undefined];
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => ((printed += text), notify?.()));
  const until = async (pattern) => {
    while (!pattern.test(printed)) await new Promise((resolve) => (notify = resolve));
    printed = '';
  };
  await until(/3 files.*1 error/);
  writeFileSync(join(cwd, 'data/new.csv'), 'id,n\n1,50\n');
  await until(/4 files.*2 errors/);
  writeFileSync(join(cwd, 'rules.pl'), 'check(a b).');
  await until(/Syntax error/);
  writeFileSync(join(cwd, 'rules.pl'), 'check(a, row(R)) :- must(R, true, no).');
  await until(/4 files.*0 errors/);
  t.is(child.exitCode, null);
});

test.serial('the example project passes, and so do its rule tests', async (t) => {
  const cwd = join(import.meta.dirname, '../../../examples/validate-shop');
  t.deepEqual(await outcome(cwd, '--fail-on warning'), [0]);
  t.deepEqual(await outcome(cwd, '--test --fail-on warning'), [0]);
  t.deepEqual(await outcome(cwd, '--no-suppressions'), [1, 'data/products.yaml:8 products.json']);
});
