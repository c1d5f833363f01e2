import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { temporaryFolder } from '../support/prolog.js';

const root = join(import.meta.dirname, '../..');

/** Runs the suite as npm does when it is called in the folder, which holds these jobs and files. */
function bench(jobs, files, options = []) {
  const folder = temporaryFolder({ 'jobs.json': JSON.stringify(jobs), ...files });
  const words = ['bench/run.js', 'outside', '--folder=.', '--runs=1', '--peers=', ...options];
  const settings = { cwd: root, env: { ...process.env, INIT_CWD: folder } };
  return new Promise((resolve) =>
    execFile(process.execPath, words, settings, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, table: tableOf(stdout), stderr, folder }),
    ),
  );
}

/** The rows, by their first cell. */
function tableOf(text) {
  const [columns, , ...rows] = text
    .split('\n')
    .filter((line) => line.startsWith('|'))
    .map((line) => line.split('|').map((cell) => cell.trim()));
  return Object.fromEntries(
    rows.map((row) => [row[1], Object.fromEntries(row.map((cell, i) => [columns[i], cell]))]),
  );
}

const goal = (text) => ({ arguments: ['-g', text, '-t', 'halt'] });

test('a job has its directory, arguments and environment, in every Prolog', async (t) => {
  const job = {
    directory: 'greeter',
    arguments: ['-p', 'library=../words', '-g', 'main', '-t', 'halt', 'main.pl'],
    environment: { NOTE: '$PWD/note.txt' },
  };
  const files = {
    'greeter/main.pl': `:- use_module(library(words)).
      main :- getenv('NOTE', File), read_file_to_string(File, Text, []), word(W), print(W-Text-_), nl.`,
    'greeter/note.txt': 'a note',
    'words/words.pl': ':- module(words, [word/1]).\nword(hello).',
  };
  const peers = ['--peers=swipl-wasm', `--baseline=${join(root, 'dist/cli.cjs')}`];
  const { status, stderr, table } = await bench({ greet: job }, files, peers);
  t.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  t.deepEqual(Object.keys(table), ['greet', 'geometric mean', 'minimum']);
  for (const column of ['speed / baseline', 'speed / swipl-wasm']) {
    t.regex(table.greet[column], /^[\d.]+$/);
    t.is(table.minimum[column], table.greet[column]);
  }
});

test('another output is shown and gets no figure, unless the job ignores the difference', async (t) => {
  const job = goal("writeln(done), writeln('took 5 ms')");
  const { status, stderr, table } = await bench(
    { strict: job, lenient: { ...job, ignore: ['\\d+ ms'] } },
    { 'old.cjs': "console.log('done\\ntook 70 ms')" },
    ['--baseline=old.cjs'],
  );
  t.is(status, 1);
  t.is(
    stderr,
    'strict, baseline: other answer\nline 2 is\n  took 70 ms\nbut Hornbeam prints\n  took 5 ms\n',
  );
  t.is(table.strict['speed / baseline'], 'other answer');
  t.is(table['geometric mean']['speed / baseline'], table.lenient['speed / baseline']);
});

test('a job that fails or hangs does not stop the next', async (t) => {
  const { status, stderr, table, folder } = await bench({
    broken: goal('no_such_goal'),
    endless: { ...goal('repeat, fail'), timeout: 1 },
    sound: goal('tell(ran), told'),
  });
  t.is(status, 1);
  t.regex(stderr, /^broken, Hornbeam: error\n.*no_such_goal/);
  t.deepEqual([table.broken.seconds, table.endless.seconds], ['error', 'time-out']);
  t.true(existsSync(join(folder, 'ran')));
});

for (const [about, [job, message]] of Object.entries({
  'no arguments': [{}, /jobs\.json: \/first must have required property 'arguments'/],
  'an unknown key': [{ arguments: [], folder: '.' }, /jobs\.json: \/first .* folder/],
  'a missing directory': [{ arguments: [], directory: 'gone' }, /of first, .*gone, does not exist/],
}))
  test(`a job with ${about} is refused`, async (t) => {
    const { status, stderr } = await bench({ first: job });
    t.is(status, 2);
    t.regex(stderr, message);
  });
