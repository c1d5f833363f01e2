import test from 'ava';
import { session } from '../interactive/_session.js';

/** `?` marks a finding that is not certain. */
function findings(files, ...words) {
  const targets = words.length > 0 ? words : ['main.pl'];
  const { status, stdout } = session(
    ['compat', '--no-packs', '--format', 'json', ...targets],
    files,
  );
  const line = (f) => `${f.certain ? '' : '?'}${f.file}:${f.line} ${f.status} ${f.name}`;
  return { status, found: JSON.parse(stdout).findings.map(line) };
}

const SERVER = `:- use_module(library(odbc)).
main :-
    % thread_affinity is only mentioned here
    thread_affinity(main, _, [0]),
    odbc_connect(shop, _, []).
work :- lenght([], _).
`;

/** @type {[about: string, files: object, found: string[]][]} */
const cases = [
  [
    'names libraries and predicates with their lines',
    { 'main.pl': SERVER },
    [
      'main.pl:1 missing library(odbc)',
      'main.pl:4 missing thread_affinity/3',
      '?main.pl:5 undefined odbc_connect/3',
      '?main.pl:6 undefined lenght/2',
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
    'skips a first line for the shell, as the loader does',
    {
      'main.pl': '# a note\n:- use_module(a).\nmain :- gone.',
      'a.pl': '#!/bin/swipl\n:- module(a, []).',
    },
    ['main.pl:3 undefined gone/0'],
  ],
  ['takes a dict expression as a goal', { 'main.pl': 'main :- D = _{g:true}, D.g.' }, []],
  [
    'names a module after its file when the header does not',
    { 'main.pl': ':- use_module(a, []).\n:- a:one.', 'a.pl': ':- module(_, [one/0]).\none.' },
    [],
  ],
  [
    'takes the directive http_handler/3 without an import',
    {
      'main.pl':
        ':- use_module(library(http/http_server), [http_server/1]).\n:- http_handler(/, home, []).\nhome(_).',
    },
    [],
  ],
  [
    'follows loads, operators and import lists',
    {
      'main.pl':
        ':- use_module(lib/a).\n:- use_module(lib/b, [two/0 as deux]).\n:- include(c).\nm :- 1 <~> 2, deux, three,\n two, hidden.',
      'lib/a.pl':
        ':- module(a, [op(700, xfx, <~>), (<~>)/2]).\n_ <~> _ :- thread_affinity(x, _, _).\nhidden.',
      'lib/b.pl': ':- module(b, [two/0]).\ntwo.',
      'c.pl': 'three.',
    },
    [
      'lib/a.pl:2 missing thread_affinity/3',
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
      '?main.pl:1 undefined a/2',
      '?main.pl:2 undefined b/3',
      '?main.pl:3 undefined c/1',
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
        ':- if(exists_source(library(pce))).\n:- use_module(library(pce)).\n:- else.\nm :- n.\n:- endif.',
    },
    ['main.pl:4 undefined n/0'],
  ],
  [
    'reports flags and differences',
    {
      'main.pl':
        ':- set_prolog_flag(c_cc, gcc).\nm :- current_prolog_flag(argv, _), thread_statistics(_, _, _).',
    },
    ['?main.pl:1 missing c_cc', '?main.pl:2 different thread_statistics/3'],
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
  [
    'is certain only of what main must call',
    {
      'main.pl':
        'main :- a, ( b -> gtrace ; true ), catch(gone, _, true).\na :- lost.\nb :- fail.\nunused :- tspy(a).',
    },
    [
      '?main.pl:1 missing gtrace/0',
      '?main.pl:1 undefined gone/0',
      'main.pl:2 undefined lost/0',
      '?main.pl:4 missing tspy/1',
    ],
  ],
  [
    'is certain of what an export must call',
    { 'main.pl': ':- module(m, [a/0]).\na :- gtrace.\nb :- gtrace.' },
    ['main.pl:2 missing gtrace/0', '?main.pl:3 missing gtrace/0'],
  ],
  [
    'finds an export without clauses',
    { 'main.pl': ':- module(m, [a/0,\n b/1, last/2]).\n:- use_module(library(lists)).\na.' },
    ['main.pl:2 undefined b/1'],
  ],
  [
    'is not certain of a load that the program guards',
    {
      'main.pl':
        ':- catch(use_module(library(pce)), _, true).\n:- if(wanted).\n:- use_module(library(jpl)).\n:- endif.\n:- autoload(library(odbc), [odbc_query/2]).',
    },
    [
      '?main.pl:1 missing library(pce)',
      '?main.pl:3 missing library(jpl)',
      '?main.pl:5 missing library(odbc)',
    ],
  ],
  [
    'is not certain that an expansion defines nothing',
    { 'main.pl': 'term_expansion(make(X), X).\nmake(a).\nmain :- a.' },
    ['?main.pl:3 undefined a/0'],
  ],
  [
    'follows search paths that are computed',
    {
      'main.pl': `:- prolog_load_context(directory, D), atom_concat(D, '/one', P), asserta(user:file_search_path(one, P)).
        home(D) :- source_file(home(_), F), file_directory_name(F, D).
        user:file_search_path(library, P) :- home(D), directory_file_path(D, two, P).
        :- use_module(one(a)), use_module(library(b)).
        main :- a, b.`,
      'one/a.pl': ':- module(a, [a/0]).\na.',
      'two/b.pl': ':- module(b, [b/0]).\nb :- gtrace.\nc :- tspy(b).',
    },
    ['two/b.pl:2 missing gtrace/0'],
  ],
  [
    'reads a file into the module that load_files/2 names',
    {
      'main.pl': ':- op(700, xfx, ~>).\n:- load_files(part, [module(user)]).\nmain :- a.',
      'part.pl': ':- module(part, []).\na :- x ~> y.\n_ ~> _.',
    },
    [],
  ],
  [
    'reports options and hooks without effect',
    {
      'main.pl':
        'main :- thread_create(true, _,\n [affinity([0])]).\nuser:prolog_trace_interception(_, _, _, continue).',
    },
    ['?main.pl:2 missing affinity', '?main.pl:3 missing prolog_trace_interception/4'],
  ],
  [
    'reports decrypting without a tag',
    {
      'main.pl':
        "main :- crypto_data_decrypt(c, 'chacha20-poly1305', k, i, _, []),\n crypto_data_decrypt(c, 'chacha20-poly1305', k, i, _, [tag(_)]).",
    },
    ['main.pl:1 different crypto_data_decrypt/6'],
  ],
];
for (const [about, files, found] of cases)
  test(`compat ${about}`, (t) =>
    t.deepEqual(findings(files), { status: found.some((each) => each[0] !== '?') ? 1 : 0, found }));

test('compat reads a folder in the order that it loads', (t) => {
  const files = { 'src/a.pl': 'x ~> y.', 'src/z.pl': ':- op(700, xfx, ~>).\n:- include(a).' };
  t.deepEqual(findings(files, 'src'), { status: 0, found: [] });
});

test('compat follows -p, and runs nothing of a library that autoloads there', (t) => {
  const files = {
    'main.pl': ':- use_module(library(a)).\nmain :- a, b.',
    'lib/a.pl': ':- module(a, [a/0]).\na.',
    'lib/b.pl': ':- module(b, [b/0]).\n:- halt(7).\nb.',
    'lib/INDEX.pl': 'index(b, 0, b, b).',
  };
  t.deepEqual(findings(files, '-p', 'library=lib', 'main.pl'), { status: 0, found: [] });
  t.deepEqual(findings(files).found[0], 'main.pl:1 undefined library(a)');
});

test('compat names a missing predicate that the program may reach inside a library', (t) => {
  const files = {
    'main.pl': ':- use_module(library(walk)).\nmain :- walk([]).',
    'lib/walk.pl': `:- module(walk, [walk/1, unused/0]).
walk([]) :- slip.
walk([_|_]) :- deeper.
deeper :- set_malloc(_).
unused :- thread_affinity(x, _, _).`,
  };
  t.deepEqual(findings(files, '-p', 'library=lib', 'main.pl'), {
    status: 0,
    found: ['?lib/walk.pl:4 missing set_malloc/1'],
  });
});

test('compat --strict fails on what is not certain', (t) => {
  const files = { 'main.pl': 'main :- catch(gtrace, _, true).' };
  t.deepEqual([findings(files).status, findings(files, '--strict', 'main.pl').status], [0, 1]);
});

test('compat sets apart what is certain, and gives advice', (t) => {
  const { stdout } = session(['compat', 'main.pl'], {
    'main.pl': 'main :- thread_affinity(x, _, _), lenght([], _).\nb :- gtrace.',
  });
  t.is(
    stdout,
    `Missing from Hornbeam:
main.pl:1: thread_affinity/3: threads take turns on one core: remove the call

Defined nowhere:
main.pl:1: lenght/2: did you mean length/2?

May not matter; only a run can tell:
main.pl:2: gtrace/0: use trace/0 and spy/1
`,
  );
});

test('the error for a library that can be copied names the command', (t) => {
  const { stderr } = session(['-g', 'use_module(library(chr))', '-t', 'halt'], {});
  t.regex(stderr, /hornbeam compat --vendor DIR/);
});

test('compat gives status 2 when it cannot run', (t) => {
  for (const args of [[], ['absent.pl'], ['--format', 'xml', 'a.pl'], ['--wrong', 'a.pl']]) {
    const { status, stdout, stderr } = session(['compat', ...args], { 'a.pl': '' });
    t.deepEqual({ status, stdout }, { status: 2, stdout: '' });
    t.regex(stderr, /^hornbeam: .+\n$/);
  }
});

test('compat needs the library of a dialect, and prefers its versions of others', (t) => {
  const main = { 'main.pl': ':- expects_dialect(sicstus).\n:- use_module(library(arrays)).\n' };
  const bare = findings(main);
  t.is(bare.status, 1);
  t.true(bare.found.includes('main.pl:1 missing library(dialect/sicstus)'));
  const copied = {
    'copy/dialect/sicstus.pl': ':- module(sicstus, []).',
    'copy/dialect/sicstus/arrays.pl': ':- module(arrays, []).',
  };
  t.deepEqual(findings({ ...main, ...copied }, '-p', 'library=copy', 'main.pl'), {
    status: 0,
    found: [],
  });
});
