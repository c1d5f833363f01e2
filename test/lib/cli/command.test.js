import test from 'ava';
import { run } from '../../support/run.js';

const invocations = [
  ['fails with status 1', '', ['-g', 'fail'], 1, ''],
  ['raises with status 2', '', ['-g', 'throw(a)'], 2, ''],
  ['takes a goal with a syntax error as an exception', '', ['-g', 'a('], 2, ''],
  ['runs goals in order', '', ['-g', 'writeln(1)', '-g', 'writeln(2)', '-t', 'halt'], 0, '1\n2\n'],
  [
    'halts with the given status',
    ':- at_halt(writeln(bye)).',
    ['-g', 'halt(7)', 'main.pl'],
    7,
    'bye\n',
  ],
  ['refuses a missing file', '', ['-g', 'writeln(1)', 'none.pl'], 1, ''],
  ['refuses an unknown option', '', ['--nonsense'], 1, ''],
  [
    'passes arguments on',
    '#!/usr/bin/env hornbeam\n:- initialization(main, main).\nmain :- current_prolog_flag(argv, A), writeq(A), nl.',
    ['main.pl', 'a', '-g', '--', 'b'],
    0,
    "[a,'-g',--,b]\n",
  ],
  [
    'drops the first --',
    ':- initialization(main, main).\nmain :- current_prolog_flag(argv, A), writeq(A), nl.',
    ['main.pl', '--', 'x.pl'],
    0,
    "['x.pl']\n",
  ],
  [
    'does not start main after -l',
    ':- initialization(main, main).\nmain :- current_prolog_flag(argv, A), writeq(A), nl.',
    ['-l', 'main.pl', '-t', 'halt'],
    0,
    '',
  ],
  ['reports a failing main', ':- initialization(main, main).\nmain :- fail.', ['main.pl'], 1, ''],
  ['goes on after an error', 'a b.\n:- writeln(on).', ['-t', 'halt', 'main.pl'], 0, 'on\n'],
  ['counts errors on request', 'a b.', ['--on-error=status', '-t', 'halt', 'main.pl'], 1, ''],
  [
    'halts at a warning on request',
    ':- fail.\n:- writeln(on).',
    ['--on-warning=halt', '-t', 'halt', 'main.pl'],
    1,
    '',
  ],
  [
    'adds a search path',
    'p(1).',
    ['-p', 'here=.', '-g', 'consult(here(main)), p(X), writeln(X)', '-t', 'halt'],
    0,
    '1\n',
  ],
];
for (const [about, source, args, status, stdout] of invocations) {
  test(`the command ${String(about)}`, (t) =>
    t.like(run({ 'main.pl': source }, args), { status, stdout }));
}

const reports = [
  ['a singleton', 'p(X).', 'Warning: main.pl:1:\nWarning:    Singleton variables: [X]\n'],
  [
    'a singleton in a branch',
    'p :- ( q(X) ; q(X) ).',
    'Warning: main.pl:1:\nWarning:    Singleton variable in branch: X\n',
  ],
  [
    'scattered clauses',
    'a(1).\nb.\na(2).',
    'Warning: main.pl:3:\nWarning:    Clauses of a/1 are not together in the source-file\nWarning:    Earlier definition at main.pl:1\nWarning:    Current predicate: b/0\nWarning:    Use :- discontiguous a/1. to suppress this message\n',
  ],
  [
    'a failed directive',
    ':- fail.',
    'Warning: main.pl:1:\nWarning:    Goal (directive) failed: user:fail\n',
  ],
  [
    'a clause for a built-in',
    'atom(a).',
    "ERROR: main.pl:1:\nERROR:    No permission to modify static procedure `atom/1'\n",
  ],
  ['a missing export', ':- module(m, [p/0]).', 'ERROR: Exported procedure m:p/0 is not defined\n'],
  [
    'a failed initialization',
    ':- initialization(fail).',
    'Warning: main.pl:1: Initialization goal failed\n',
  ],
  [
    'an exception in an initialization',
    ':- initialization(throw(error(type_error(a,b),_))).',
    "ERROR: main.pl:1: Initialization goal raised exception:\nERROR: Type error: `a' expected, found `b' (an atom)\n",
  ],
  ['a stray else', ':- else.', 'ERROR: main.pl:1:\nERROR:    :- else without :- if\n'],
  [
    'an open if',
    ':- if(true).',
    'ERROR: main.pl:1:\nERROR:    Unterminated conditional compilation from main.pl:1\n',
  ],
  [
    'mixed rules',
    'a => true.\na.',
    "ERROR: main.pl:2:\nERROR:    No permission to assert procedure `a/0'\n",
  ],
  [
    'a marked variable used twice',
    'p(_A,_A).',
    'Warning: main.pl:1:\nWarning:    Singleton-marked variable appears more than once: _A\n',
  ],
  ['a hooked message', ':- multifile message_hook/3.\nmessage_hook(_, warning, _).\np(X).', ''],
];
for (const [about, source, stderr] of reports) {
  test(`the report of ${about}`, (t) => t.is(run({ 'main.pl': source }).stderr, stderr));
}

test('a syntax error shows its line', (t) => {
  t.deepEqual(run({ 'main.pl': 'a.\nage(ada 36).' }).stderr.split('\n').slice(1), [
    'ERROR:     2 | age(ada 36).',
    'ERROR:       |         ^',
    '',
  ]);
});

test('a library that is left out says why', (t) => {
  t.regex(run({ 'main.pl': ':- use_module(library(pce)).' }).stderr, /has no graphical toolkit/);
});

test('on_error(throw) ends a load, and names the place', (t) => {
  const goal =
    'catch(load_files(main, [on_error(throw)]), error(F, file(P, L, _, _)), writeq([F, P, L]))';
  const { stdout } = run({ 'main.pl': 'a.\n:- absent.\n:- write(on).' }, [
    '-g',
    goal,
    '-t',
    'halt',
  ]);
  t.is(stdout, "[existence_error(procedure,absent/0),'main.pl',2]");
});

test("a program's expansion does not reach a library", (t) => {
  const source =
    'system:goal_expansion(last_(_, _, _), fail).\nsystem:term_expansion((last(_, _) :- _), []).\n:- last([1, 2], X), write(X).';
  t.is(run({ 'main.pl': source }).stdout, '2');
});

test('UTF-16, CRLF and a declared encoding load', (t) => {
  const files = {
    'main.pl': ':- consult([wide, latin]).',
    'wide.pl': Buffer.from("\ufeff:- write('é').\r\n:- write(b).\r\n", 'utf16le'),
    'latin.pl': Buffer.from(":- encoding(iso_latin_1).\n:- write('ü').", 'latin1'),
  };
  t.like(run(files), { stdout: 'ébü', stderr: '' });
});
