import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { runCommand, temporaryFolder } from '../../support/prolog.js';

const numbered = Array.from({ length: 40 }, (_, n) => [`data/${n % 3}/${n}.JSON`, `[${n}]`]);
const cwd = temporaryFolder({
  ...Object.fromEntries(numbered),
  'data/notes.md': 'not data',
  'data/.cache/a.json': '{',
  'broken.xml': '<a>\n</b>',
  'odd.pl': 'check(odd, json([N])) :- writeln(noise), must(N, N mod 2 =:= 1, "~w is even"-[N]).',
  'throws.pl': 'check(ratio, json([N])) :- N mod 7 =:= 0, absent.',
  'unreadable.pl': 'check(a, _).\ncheck(b _).',
  'empty.pl': 'chekc(a, _).',
});
const validate = (words, options) =>
  runCommand(['validate', ...words.split(' ')], { cwd, ...options });

const statuses = [
  ['data', 0, /^40 files, 0 checks: 0 errors, 0 warnings\n$/],
  [
    '--rules odd.pl broken.xml data',
    1,
    /^broken\.xml:2:1: error: .*\n +2 \| <\/b>\n[^]*41 files, 41 checks: 21 errors/,
  ],
  ['--rules unreadable.pl data', 2, /unreadable\.pl:2:.*Syntax error/],
  ['--rules empty.pl data', 2, /define no check/],
  ['--rules throws.pl --jobs 2 data', 2, /data\/0\/0\.JSON:1:1: in rule ratio: .*absent/],
  ['absent.xml', 2, /absent\.xml: no such file/],
  ['--shard 3/2 data', 2, /--shard takes I\/N/],
];
for (const [words, expected, pattern] of statuses) {
  test.serial(`validate ${words} ends with ${expected}`, async (t) => {
    const { status, stdout, stderr } = await validate(words);
    t.regex(expected === 2 ? stderr : stdout, pattern);
    t.is(status, expected);
  });
}

test.serial('threads and shards give the findings of a plain run', async (t) => {
  const report = async (more) =>
    JSON.parse((await validate(`--rules odd.pl --format json ${more}`)).stdout);
  const whole = await report('data');
  t.is(whole.findings.length, 20);
  t.deepEqual(await report('--jobs 3 data data/0'), whole);
  const shards = [await report('--shard 1/2 data'), await report('--shard 2/2 data')];
  const messages = (reports) =>
    reports.flatMap(({ findings }) => findings.map(({ message }) => message)).sort();
  t.deepEqual(messages(shards), messages([whole]));
});

const examples = [
  ['invoices', '', '3 files, 6 checks: 2 errors, 0 warnings'],
  ['orders', '', '2 files, 23 checks: 4 errors, 1 warning'],
  ['collection', '--shapes shapes.ttl ', '1 file, 9 checks: 4 errors, 0 warnings'],
];
for (const [name, more, totals] of examples) {
  test.serial(`the example validate-${name} finds its faults`, async (t) => {
    const folder = join(import.meta.dirname, `../../../examples/validate-${name}`);
    const { stdout, stderr } = await validate(`--rules rules.pl ${more}data`, { cwd: folder });
    t.deepEqual([stderr, stdout.split('\n').at(-2)], ['', totals]);
  });
}

test.serial('standard input is read by its start, or by the name that it is given', async (t) => {
  const outcome = async (words, input) => (await validate(words, { input })).stdout.split('\n')[0];
  t.regex(await outcome('-', 'a;b\n1'), /^-:2:1: error: this row has 1 field/);
  t.regex(await outcome('--stdin-name a.yaml -', 'a: 1\na: 2'), /^a\.yaml:2:1: error/);
  t.regex((await validate('-', { input: 'a: 1' })).stderr, /--stdin-name/);
  t.regex((await validate('-', { input: '[package]\nname = "a"' })).stderr, /--stdin-name/);
});

test.serial('--data reads a table as a validation does, with the same options', async (t) => {
  const folder = temporaryFolder({ 't.csv': 'Name;Size\nOak;1.234\n' });
  const words = ['--data', 't.csv', '-g', 'row(t, R), print(R)', '-t', 'halt'];
  t.regex((await runCommand(words, { cwd: folder })).stderr, /t\.csv:2:5: 1\.234 may mean/);
  const { stdout } = await runCommand(['--csv-decimal', ',', ...words], { cwd: folder });
  t.is(stdout, "row{name:'Oak',size:1234}");
});

test.serial('--data reads standard input by the name that it is given', async (t) => {
  const words = ['--data', '-', '-g', 'document(a, D), print(D)', '-t', 'halt'];
  const input = 'port: 80';
  t.regex((await runCommand(words, { input })).stderr, /--stdin-name/);
  t.is((await runCommand(['--stdin-name', 'a.yaml', ...words], { input })).stdout, 'json{port:80}');
});

test.serial('--data keeps the named graphs of a gzipped file', async (t) => {
  const cwd = temporaryFolder({
    'a.nq.gz': gzipSync('<urn:a> <urn:b> <urn:c> <urn:first> .'),
    'b.TRIG.gz': gzipSync('<urn:second> { <urn:a> <urn:b> <urn:d> . }'),
  });
  const goal = 'forall(rdf(_, _, _, Graph:_), writeln(Graph))';
  const words = ['--data', 'a.nq.gz', 'b.TRIG.gz', '-g', goal, '-t', 'halt'];
  t.is((await runCommand(words, { cwd })).stdout, 'urn:first\nurn:second\n');
});
