import test from 'ava';
import { cases } from '../../support/prolog.js';
import { session } from './_session.js';

const PROGRAM = `outer(X) :- inner(X), print(X).
inner(X) :- Y is X + foo, print(Y).
positive(X) :- X > zero.
deep(0, _) :- !, positive(1), nl.
deep(N, T) :- M is N - 1, deep(M, T), print(N-T).
late :- forall(between(1, 3000, N), atom_length(N, _)), catch(deep(50000, f(x)), other, true), nl.
endless(N) :- M is N + 1, endless(M), print(N).
again :- catch(outer(1), Error, throw(Error)).
twice :- catch(raise(1), _, true), raise(2).
raise(_) :- throw(error(type_error(a, b), _)).
portray(hooked) :- atom_length(_, _), nl.
nested(X) :- print(X), print(X).
bags :- findall(X, member(X, [1]), _), bagof(a, true, _).
`;

const files = (more = '') => ({ 'main.pl': PROGRAM + more });
const script = (...args) => session([...args, '-t', 'halt', 'main.pl'], files());
const ask = (input) => session(['-q', 'main.pl'], files(), input);
const calls = ({ stderr }) => stderr.match(/\[\d+\] .*/g);

const DEEP = [
  '[50012] positive(...) at main.pl:3',
  '[50011] deep(0,...) at main.pl:4',
  ...[1, 2, 3].map((n) => `[${50011 - n}] deep(${n},f(x)) at main.pl:5`),
  '[11] deep(50000,f(x)) at main.pl:5',
  '[10] late at main.pl:6',
];
const OUTER = ['[11] inner(...) at main.pl:2', '[10] outer(1) at main.pl:1'];

for (const tier of ['compiled', 'interpreted'])
  test(`a script's error has the ends of a deep recursion, past a catch/3 that does not match (${tier})`, (t) =>
    t.deepEqual(calls(script(`--tier=${tier}`, '-g', 'late')), DEEP));

test('the toplevel adds frames to the calls that it has recorded, and says what is missing', (t) => {
  const result = ask('late.\n');
  t.deepEqual(calls(result), DEEP);
  t.regex(result.stderr, /run the query after `debug\.`/);
});

for (const directive of ['outer(1)', 'initialization(outer(1))'])
  test(`the error of :- ${directive} has a backtrace`, (t) =>
    t.deepEqual(calls(session(['-t', 'halt', 'main.pl'], files(`:- ${directive}.`))), OUTER));

test('an error outside the clauses of the program has none', (t) =>
  t.is(calls(script('-g', 'atom_length(_, _)')), null));

test('a stack overflow shows the recursion', (t) => {
  const lines = calls(script('--stack-limit=8m', '-g', 'endless(0)'));
  t.regex(lines[0], /^\[\d{5,}\] endless\(\d{5,}\) at main.pl:7$/);
  t.is(lines.at(-1), '[10] endless(0) at main.pl:7');
});

test('a backtrace goes through a call-back', (t) =>
  t.deepEqual(calls(script('-g', 'nested(hooked)')), [
    '[11] portray(hooked) at main.pl:11',
    '[10] nested(hooked) at main.pl:12',
  ]));

test('an error that a recovery throws again keeps its backtrace', (t) =>
  t.is(calls(ask('again.\n'))[1], '[13] inner(1) at main.pl:2'));

test('an error does not get the backtrace of an equal one before it', (t) =>
  t.is(calls(ask('twice.\n'))[1], '[11] raise(2) at main.pl:10'));

test('a trace does not show how built-ins are made', (t) =>
  t.deepEqual(ask('leash(-all).\ntrace.\nbags.\n').stderr.match(/(?<=Call: )\(\d+\) [\w:]+/g), [
    '(10) bags',
    '(11) findall',
    '(12) lists:member',
    '(11) bagof',
    '(12) true',
  ]));

test('print_message/2 shows what catch_with_backtrace/3 has caught', (t) => {
  const goal = 'catch_with_backtrace(outer(1), E, print_message(error, E))';
  const result = script('-g', 'use_module(library(prolog_stack))', '-g', goal);
  t.deepEqual(calls(result), ['[12] system:(is)/2', ...OUTER]);
  t.regex(result.stderr, /^ERROR: Arithmetic: .*\nERROR: In:\n/);
});

const CONTEXT =
  'catch_with_backtrace(outer(1), error(_, context(_C, _)), true), functor(_C, Name, _)';
cases(
  'catch_with_backtrace/3',
  [
    ['is catch/3 without the library', CONTEXT, ['Name = :']],
    ['adds the stack', `use_module(library(prolog_stack)), ${CONTEXT}`, ['Name = prolog_stack']],
    [
      'leaves an inner catch/3 alone',
      'catch_with_backtrace(catch(outer(1), error(_, context(C, _)), true), _, fail)',
      ['C = system:(is)/2'],
    ],
    [
      'leaves another context alone',
      'catch_with_backtrace(throw(error(a, b)), E, true)',
      ['E = error(a,b)'],
    ],
  ],
  { program: PROGRAM },
);

test('the calls that the toplevel has recorded do not keep a lazy list', (t) => {
  const { stdout } = session(
    ['-q', '--stack-limit=8m', 'main.pl'],
    { 'main.pl': 'skip --> [_], !, skip.\nskip --> [].', 'big.txt': 'a'.repeat(2_000_000) },
    "phrase_from_file(skip, 'big.txt').\n",
  );
  t.regex(stdout, /^true/);
});
