import test from 'ava';
import { session } from './_session.js';

const PROGRAM = `p(1). p(2).
outer(X) :- inner(X), nl.
inner(X) :- Y is X + foo, print(Y).
count(0) :- !.
count(N) :- M is N - 1, count(M).
late :- count(1000000), outer(1).
down(0) :- !, nowhere(0).
down(N) :- M is N - 1, down(M).
big(X) :- p(X), X > 1.
where :- backtrace(1), nl.
version :- write(mine).
`;

const ask = (input) => session(['-q', 'main.pl'], { 'main.pl': PROGRAM }, input);

// The expected texts are swipl's, for the same piped input.
const piped = [
  ['ends with a newline', '', '\n'],
  [
    'shows answers without prompts',
    'X = 1.\nfail.\nwrite(a).\n',
    'X = 1.\n\nfalse.\n\na\ntrue.\n\n\n',
  ],
  ['takes a line as a key', 'p(X).\n;\np(X).\n\n', 'X = 1 X = 2.\n\nX = 1 \n\n'],
  ['lets a query read the input', 'read(X).\nfoo.\n', '\nX = foo.\n\n\n'],
  ['stops at halt', 'halt.\nX = 1.\n', ''],
  ['groups equal values', 'X = Y, Z = a, W = a.\n', 'X = Y,\nZ = W, W = a.\n\n\n'],
  ['names shared variables', 'length(L, 3), L = [_|T].\n', 'L = [_, _A, _B],\nT = [_A, _B].\n\n\n'],
  ['shows constraints', 'dif(X, a).\n', 'dif(X, a).\n\n\n'],
  ['recalls a binding', 'X = f(a).\nY = g($X).\n', 'X = f(a).\n\nY = g(f(a)),\nX = f(a).\n\n\n'],
  [
    'keeps the clauses of an earlier [user]',
    '[user].\na(1).\nend_of_file.\n[user].\nb(2).\nend_of_file.\na(A), b(B).\n',
    '\ntrue.\n\n\ntrue.\n\nA = 1,\nB = 2.\n\n\n',
  ],
];
for (const [about, input, expected] of piped)
  test(`the toplevel ${about}`, (t) => t.is(ask(input).stdout, expected));

const ARITHMETIC = "Arithmetic: `foo/0' is not a function";
const errors = [
  ['a near name', 'lenght(a, b).', ['Unknown procedure: lenght/2', '  Did you mean length/2?']],
  [
    'another arity',
    'p(1, 2).',
    ['Unknown procedure: p/2', '  However, there are definitions for: p/1'],
  ],
  [
    'a library',
    'blanks(a, b).',
    ['Unknown procedure: blanks/2', '  It is in a library: use_module(library(dcg/basics)).'],
  ],
  [
    'the callers',
    'outer(1).',
    [
      ARITHMETIC,
      'In:',
      '  [12] _ is 1+foo',
      '  [11] inner(1) at main.pl:3',
      '  [10] outer(1) at main.pl:2',
    ],
  ],
  [
    'the callers after a long computation',
    'late.',
    [
      ARITHMETIC,
      'In:',
      '  [13] _ is 1+foo',
      '  [12] inner(1) at main.pl:3',
      '  [11] outer(1) at main.pl:2',
      '  [10] late at main.pl:6',
    ],
  ],
  [
    'the ends of a deep recursion, in debug mode',
    'debug, down(9000).',
    [
      'Unknown procedure: nowhere/1',
      'In:',
      '[9012] nowhere(0)',
      '[9011] down(0) at main.pl:7',
      ...[1, 2, 3].map((n) => `[${9011 - n}] down(${n}) at main.pl:8`),
      '  [11] down(9000) at main.pl:8',
    ],
  ],
];
for (const [about, query, lines] of errors)
  test(`an error report gives ${String(about)}, and the session goes on`, (t) => {
    const { stdout, stderr } = ask(`${String(query)}\nX = on.\n`);
    t.is(stderr, lines.map((line) => `ERROR: ${line}\n`).join(''));
    t.is(stdout, 'X = on.\n\n\n');
  });

test('a trace shows the four ports', (t) => {
  const ports = [
    'Call: (10) big(_)',
    'Call: (11) p(_)',
    'Exit: (11) p(1)',
    'Call: (11) 1>1',
    'Fail: (11) 1>1',
    'Redo: (11) p(_)',
    'Exit: (11) p(2)',
    'Call: (11) 2>1',
    'Exit: (11) 2>1',
    'Exit: (10) big(2)',
  ];
  const { stdout, stderr } = ask('leash(-all).\ntrace.\nbig(X).\n');
  t.is(stderr, ports.map((port) => `   ${port}\n`).join(''));
  t.true(stdout.endsWith('X = 2.\n\n\n'));
});

test('debug mode changes no answer', (t) => {
  const queries = `findall(X, (p(X) ; X = 3), L).
catch((p(X), X > 1, throw(got(X))), got(Y), true).
reset((p(X), X > 1, shift(X), Y = 1), B, _K), call(_K), !, fail.
setup_call_cleanup(true, p(X), write(done)), !.
\\+ big(1), forall(p(X), X < 3).
`;
  t.is(ask(`debug.\n${queries}`).stdout, `true.\n\n${ask(queries).stdout}`);
});

test('backtrace/1 names the caller, at the toplevel and in a script', (t) => {
  const script = session(['-g', 'where', '-t', 'halt', 'main.pl'], { 'main.pl': PROGRAM });
  for (const { stderr } of [ask('where.\n'), script]) t.is(stderr, '  [10] where at main.pl:10\n');
});

test('help/1 and apropos/1 know built-ins and libraries', (t) => {
  const { stdout } = ask(
    'help(msort).\nhelp(append/3).\nhelp(library(pairs)).\nhelp(msrot).\napropos(split).\n',
  );
  t.regex(stdout, /^msort\(\+List, -Sorted\)\n {4}Sorts/m);
  t.regex(stdout, /^append\(.*\n.*\n {4}In library\(lists\)/m);
  t.regex(stdout, /pairs_keys_values\/3/);
  t.regex(stdout, /No help for msrot\. Did you mean msort\?/);
  t.regex(stdout, /^split_string +Splits/m);
});
