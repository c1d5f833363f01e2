// -c saves a program, and -x starts from it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { runCommand, temporaryFolder } from '../../support/prolog.js';

const FILES = {
  'a.pl': `:- op(700, xfx, ~>).
    show :- current_prolog_flag(argv, Words), print(Words), nl.
    build :- current_prolog_flag(saved_program, true) -> writeln(saved) ; qsave_program('a.out').`,
  'main.pl': ':- initialization(main, main). main(Words) :- print(Words), nl.',
  'broken.pl': 'a(.',
};

/** @type {[about: string, saving: string[], starting: string[], stdout: string][]} */
// prettier-ignore
const STARTS = [
  ['runs the main goal', ['-c', 'main.pl'], ['x.pl', '-y'], "['x.pl','-y']\n"],
  ['runs --goal and then -g, and halts', ['-c', 'a.pl', '--goal=show'], ['-g', 'print(a ~> b)', '--', '-z'], "['-z']\na~>b"],
  ['runs --toplevel', ['--toplevel=writeln(top)', '-c', 'a.pl'], [], 'top\n'],
  ['lets -t replace that', ['--toplevel=writeln(top)', '-c', 'a.pl'], ['-t', 'show'], '[]\n'],
  ['opens the toplevel', ['-c', 'a.pl', '--goal=show', '--toplevel=prolog'], ['-q'], '[]\ntyped\ntrue.\n\n\n'],
  ['lets -D replace a saved flag', ['-Dsize=1', '-c', 'a.pl'], ['-Dsize=2', '-t', 'current_prolog_flag(size, N), print(N)'], '2'],
  ['keeps the goals of the command that saved it', ['-g', 'build', '-t', 'halt', 'a.pl'], [], 'saved\n'],
  ['keeps no goal that only saves', ['-g', "qsave_program('a.out'), writeln(again)", '-t', 'halt', 'main.pl'], ['b'], '[b]\n'],
];

for (const [about, saving, starting, stdout] of STARTS)
  test.serial(`a saved program ${about}`, async (t) => {
    const cwd = temporaryFolder(FILES);
    t.like(await runCommand(saving, { cwd }), { status: 0, stderr: '' });
    const result = await runCommand(['-x', 'a.out', ...starting], {
      cwd,
      input: 'writeln(typed).\n',
    });
    t.deepEqual(result, { status: 0, stdout, stderr: '' });
  });

// prettier-ignore
for (const [words, status, message] of [
  [['-c', 'broken.pl'], 1, /a\.out is not saved/],
  [['-c', 'a.pl', '--stand_alone=true'], 2, /needs Node/],
  [['-c'], 1, /-c needs a file/],
  [['-o', 'a.out', 'a.pl'], 1, /-o goes with -c/],
  [['-x', 'a.pl'], 1, /Hornbeam did not save it/],
])
  test.serial(`hornbeam ${words.join(' ')} is refused`, async (t) => {
    const cwd = temporaryFolder(FILES);
    const result = await runCommand(words, { cwd });
    t.is(result.status, status);
    t.regex(result.stderr, message);
    t.false(existsSync(join(cwd, 'a.out')));
  });
