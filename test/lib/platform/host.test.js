// Permissions, instances side by side, and the standard streams of the command.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import {
  answers,
  cases,
  COMMAND,
  createProlog,
  runCommand,
  temporaryFolder,
} from '../../support/prolog.js';

const root = temporaryFolder({ 'in/a': 'inside', 'in-law/b': '', 'out/c': '', 'drop/d': 'secret' });
symlinkSync('../out', join(root, 'in/exit'));
symlinkSync('../out/new', join(root, 'in/dangling'));
symlinkSync('a', join(root, 'in/alias'));
symlinkSync('loop', join(root, 'in/loop'));
const [inside, drop] = [join(root, 'in'), join(root, 'drop')];
const refused = (path) => [`raises permission_error(open,source_sink,${path})`];

cases(
  'a folder list',
  [
    ['allows what is in it', 'read_file_to_string(alias, X, [])', ['X = "inside"']],
    ['holds against ..', "open('../out/c', read, _)", refused("'../out/c'")],
    ['holds against a longer name', "open('../in-law/b', read, _)", refused("'../in-law/b'")],
    ['holds against a link', "open('exit/c', read, _)", refused("'exit/c'")],
    ['holds against a link to a new file', 'open(dangling, write, _)', refused('dangling')],
    ['ends on a link to itself', 'open(loop, read, _)', refused('loop')],
    [
      'holds against a link that the program makes',
      "link_file('../out/c', mine, symbolic), open(mine, read, _)",
      refused('mine'),
    ],
    ['hides what is outside', "exists_file('exit/c') ; expand_file_name('../out/*', [_|_])", []],
    [
      'refuses a hard link to the outside',
      "link_file('../out/c', hard, hard)",
      ["raises permission_error(link,file,'../out/c')"],
    ],
    [
      'keeps a write-only file unread',
      "rename_file('../drop/d', taken)",
      ["raises permission_error(rename,file,'../drop/d')"],
    ],
    ['lets a link be removed', 'delete_file(exit), \\+ read_link(exit, _, _)', ['true']],
  ],
  {
    permissions: { read: [inside], write: [inside, drop] },
    program: `:- working_directory(_, '${inside}').`,
  },
);

cases(
  'a program list',
  [
    [
      'runs what is in it',
      'process_create(path(echo), [a], [stdout(pipe(_S))]), read_string(_S, _, X), close(_S)',
      ['X = "a\\n"'],
    ],
    [
      'refuses another program',
      'process_create(path(true), [], [])',
      ['raises permission_error(create,process,path(true))'],
    ],
    [
      'refuses an environment',
      'process_create(path(echo), [], [env([a=b])])',
      ['raises permission_error(create,process,path(echo))'],
    ],
    ['refuses the shell', 'shell(echo)', ['raises permission_error(create,process,echo)']],
    [
      'refuses a pipe',
      'open(pipe(echo), read, _)',
      ['raises permission_error(create,process,echo)'],
    ],
    [
      'hides the environment',
      "getenv('PATH', _)",
      ["raises permission_error(access,environment,'PATH')"],
    ],
  ],
  { permissions: { process: ['echo'] } },
);

test('instances have their own environment and working directory', async (t) => {
  await answers(`setenv('HORNBEAM_OWN', 1), working_directory(_, '${root}')`);
  t.deepEqual(await answers("getenv('HORNBEAM_OWN', _) ; exists_directory(drop)"), []);
  t.is(process.env.HORNBEAM_OWN, undefined);
});

test('sleep/1 lets other queries run, but not into with_mutex/2', async (t) => {
  const prolog = createProlog({ program: ':- dynamic step/1.' });
  await Promise.all([
    prolog.onceAsync(
      'with_mutex(m, (assertz(step(1)), repeat, sleep(0.005), step(2), assertz(step(3))))',
    ),
    prolog.onceAsync(
      'repeat, sleep(0.001), step(1), !, assertz(step(2)), with_mutex(m, assertz(step(4)))',
    ),
  ]);
  t.deepEqual(prolog.once('findall(N, step(N), Steps)').Steps, [1, 2, 3, 4]);
});

test('statistics/2 counts the warnings that were printed', async (t) => {
  const query =
    'print_message(warning, format(a, [])), statistics(warnings, W), statistics(errors, E)';
  t.deepEqual(await answers(query), ['W = 1, E = 0']);
});

const goal = (text) => ['-q', '-g', text, '-t', 'halt'];

test('standard output keeps its order with errors and processes', (t) => {
  const text = "writeln(1), writeln(user_error, 2), writeln(3), shell('echo 4'), write(5)";
  const { stdout } = spawnSync('sh', [
    '-c',
    '"$@" 2>&1',
    'sh',
    process.execPath,
    COMMAND,
    ...goal(text),
  ]);
  t.is(stdout.toString(), '1\n2\n3\n4\n5');
});

for (const [about, rest] of [
  ['a read', 'get_char(_)'],
  ['a sleep', 'sleep(600)'],
  ['a long computation', 'repeat, fail'],
]) {
  test(`standard output shows during ${about}`, async (t) => {
    const child = spawn(process.execPath, [COMMAND, ...goal(`writeln(first), ${rest}`)]);
    t.teardown(() => child.kill('SIGKILL'));
    t.is(String(await once(child.stdout, 'data')), 'first\n');
  });
}

test('a closed standard output is an error that a program can catch', async (t) => {
  const text = 'catch((repeat, writeln(a), fail), error(io_error(write, _), _), halt(7))';
  const child = spawn(process.execPath, [COMMAND, ...goal(text)]);
  child.stdout.once('data', () => child.stdout.destroy());
  t.is((await once(child, 'exit'))[0], 7);
});

test('halt/1 closes files and removes temporary ones', async (t) => {
  const text = 'open(left, write, S), write(S, open), tmp_file_stream(text, F, _), write(F), halt';
  const { stdout } = await runCommand(goal(text), { cwd: root });
  t.is(readFileSync(join(root, 'left'), 'utf8'), 'open');
  t.regex(stdout, /hornbeam_/);
  t.false(existsSync(stdout));
});
