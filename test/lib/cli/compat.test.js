import test from 'ava';
import { session } from '../interactive/_session.js';

function findings(files, target = 'main.pl') {
  const { status, stdout } = session(['compat', '--format', 'json', target], files);
  const found = JSON.parse(stdout).findings.map((f) => `${f.file}:${f.line} ${f.status} ${f.name}`);
  return { status, found };
}

const SERVER = `:- use_module(library(http/thread_httpd)).
main :-
    % qsave_program is only mentioned here
    qsave_program(work, []),
    http_server(reply, []).
work :- lenght([], _).
`;

/** @type {[about: string, files: object, found: string[]][]} */
const cases = [
  [
    'names libraries and predicates with their lines',
    { 'main.pl': SERVER },
    [
      'main.pl:1 missing library(http/thread_httpd)',
      'main.pl:4 missing qsave_program/2',
      'main.pl:5 missing http_server/2',
      'main.pl:6 undefined lenght/2',
    ],
  ],
  [
    'runs no directive',
    {
      'main.pl':
        ':- halt(7).\n:- if((G = halt(8), G)).\n:- endif.\n:- if(halt(9)).\n:- endif.\n:- initialization(halt(6)).',
    },
    [],
  ],
  [
    'follows loads, operators and import lists',
    {
      'main.pl':
        ':- use_module(lib/a).\n:- use_module(lib/b, [two/0 as deux]).\n:- include(c).\nm :- 1 <~> 2, deux, three,\n two, hidden.',
      'lib/a.pl':
        ':- module(a, [op(700, xfx, <~>), (<~>)/2]).\n_ <~> _ :- qsave_program(x).\nhidden.',
      'lib/b.pl': ':- module(b, [two/0]).\ntwo.',
      'c.pl': 'three.',
    },
    [
      'lib/a.pl:2 missing qsave_program/1',
      'main.pl:5 undefined two/0',
      'main.pl:5 undefined hidden/0',
    ],
  ],
  [
    'looks inside closures, lambdas and grammars',
    {
      'main.pl':
        'm :- maplist(a(1), []),\n foldl([X, Y]>>b(X, Y), [], 0, _),\n mine(c), setof(X, Y^d(X, Y), _).\ng(M) --> "x", e, {f}, M:_.\n:- meta_predicate mine(1).\nmine(_).',
    },
    [
      'main.pl:1 undefined a/2',
      'main.pl:2 undefined b/3',
      'main.pl:3 undefined c/1',
      'main.pl:3 undefined d/2',
      'main.pl:4 undefined e/2',
      'main.pl:4 undefined f/0',
    ],
  ],
  [
    'knows what declarations and assertions define',
    {
      'main.pl':
        ':- use_module(library(record)).\n:- record point(x:integer=0).\n:- dynamic a/1, b//0.\nm :- assertz(c(1)), a(_), b(_, _), c(_), default_point(P), point_x(P, _).',
    },
    [],
  ],
  [
    'skips a branch that would not be compiled',
    {
      'main.pl':
        ':- if(exists_source(library(socket))).\n:- use_module(library(socket)).\n:- else.\nm :- n.\n:- endif.',
    },
    ['main.pl:4 undefined n/0'],
  ],
  [
    'reports flags and differences',
    {
      'main.pl':
        ':- set_prolog_flag(agc_margin, 0).\nm :- current_prolog_flag(argv, _), thread_statistics(_, _, _).',
    },
    ['main.pl:1 missing agc_margin', 'main.pl:2 different thread_statistics/3'],
  ],
  [
    'goes on after bad syntax and absent files',
    { 'main.pl': 'a :- b c.\n:- use_module(nowhere).\n:- use_module(library(some_pack)).' },
    [
      'main.pl:1 unreadable clause',
      'main.pl:2 undefined nowhere',
      'main.pl:3 undefined library(some_pack)',
    ],
  ],
];
for (const [about, files, found] of cases)
  test(`compat ${about}`, (t) =>
    t.deepEqual(findings(files), { status: found.length > 0 ? 1 : 0, found }));

test('compat reads a folder in the order that it loads', (t) => {
  const files = { 'src/a.pl': 'x ~> y.', 'src/z.pl': ':- op(700, xfx, ~>).\n:- include(a).' };
  t.deepEqual(findings(files, 'src'), { status: 0, found: [] });
});

test('compat sets apart what is defined nowhere, and gives advice', (t) => {
  const { stdout } = session(['compat', 'main.pl'], { 'main.pl': SERVER });
  t.regex(
    stdout,
    /^Missing from Hornbeam:\nmain\.pl:1: library\(http\/thread_httpd\): .*serve from Node/,
  );
  t.true(stdout.endsWith('\nDefined nowhere:\nmain.pl:6: lenght/2: did you mean length/2?\n'));
});

test('compat gives status 2 when it cannot run', (t) => {
  for (const args of [[], ['absent.pl'], ['--format', 'xml', 'a.pl'], ['--wrong', 'a.pl']]) {
    const { status, stdout, stderr } = session(['compat', ...args], { 'a.pl': '' });
    t.deepEqual({ status, stdout }, { status: 2, stdout: '' });
    t.regex(stderr, /^hornbeam: .+\n$/);
  }
});
