// Each goal would take minutes at least, so a limit that does not reach it makes the suite time out.
import test from 'ava';
import { answers, createProlog } from '../../../support/prolog.js';

const program = `
:- use_module(library(clpfd)).
:- use_module(library(http/json)).
:- use_module(library(prolog_stream)).
:- use_module(library(semweb/turtle)).
:- table natural/1.
natural(0).
natural(N) :- natural(M), N is M+1.

% A term of 60 cells that stands for a tree of 2^60.
shared(0, _, Leaf, Leaf) :- !.
shared(N, Name, Leaf, Term) :- M is N-1, shared(M, Name, Leaf, Part), Term =.. [Name, Part, Part].

pigeons :- length(Xs, 20), Xs ins 1..19, all_different(Xs), label(Xs).

% A stream that gives Start, then Piece for ever.
endless(Start, Piece, In) :-
    length(Pieces, 200), maplist(=(Piece), Pieces), atomic_list_concat(Pieces, Block),
    nb_setval(next, Start), nb_setval(block, Block),
    open_prolog_stream(user, read, In, []).
stream_read(_, Text) :- nb_getval(next, Text), nb_getval(block, Block), nb_setval(next, Block).
stream_close(_).
`;

const goals = [
  ['a loop', 'repeat, fail'],
  ['sleep/1', 'sleep(1000)'],
  ['tabling', 'natural(_), fail'],
  ['labeling', 'pigeons'],
  ['a loop of sorts', 'nb_getval(long, _L), repeat, msort(_L, _), fail'],
  ['a loop of copies', 'nb_getval(long, _L), repeat, copy_term(_L-_, _), fail'],
  ['the Prolog reader', "endless('[', 'a,', _In), read(_In, _)"],
  ['consulting', "endless('a(0). ', 'a(1). ', _In), load_files(endless, [stream(_In)])"],
  ['the XML parser', "endless('<a>', '<b/>', _In), load_xml(stream(_In), _, [])"],
  ['the JSON parser', "endless('[', '1,', _In), json_read(_In, _)"],
  ['the CSV parser', "endless('a\\n', 'b\\n', _In), csv_read_stream(_In, _, [])"],
  [
    'the Turtle parser',
    "endless('# start\\n', '<a> <b> 1 . ', _In), rdf_read_turtle(stream(_In), _, [base_uri('http://e/')])",
  ],
];

// These do not let the event loop run, so no timer can abort them.
const singleSteps = [
  ['term_hash/2', 'shared(60, f, a, _T), term_hash(_T, _)'],
  ['variant_sha1/2', 'shared(60, f, a, _T), variant_sha1(_T, _)'],
  ['planning a goal', "shared(60, ',', true, _G), call(_G)"],
  ['reading a constraint', 'shared(60, +, 1, _E), #=(_, _E)'],
  ['a greatest common divisor', '_ is gcd(3**3000000, 5**2000000)'],
];

const prolog = createProlog({ program });
prolog.once('numlist(1, 500000, _L), nb_setval(long, _L)');
let aborter;
prolog.define('abort_later', () =>
  Boolean(setTimeout(() => aborter.abort(new Error('enough')), 50)),
);

for (const [about, goal] of [...goals, ...singleSteps]) {
  test.serial(`call_with_time_limit/2 reaches ${about}`, async (t) => {
    t.deepEqual(await answers(`call_with_time_limit(0.1, (${goal}))`, { prolog }), [
      'throws time_limit_exceeded',
    ]);
  });

  test.serial(`the host's timeout reaches ${about}, past catch/3`, (t) => {
    const error = t.throws(() => prolog.once(`catch((${goal}), _, true)`, {}, { timeout: 100 }));
    t.is(error.term, 'time_limit_exceeded');
  });
}

for (const [about, goal] of goals) {
  test.serial(`an abort reaches ${about}, and clean-up runs`, async (t) => {
    const guarded = `setup_call_cleanup(nb_setval(state, open), (abort_later, ${goal}), nb_setval(state, closed))`;
    aborter = new AbortController();
    const running = prolog.onceAsync(guarded, {}, { signal: aborter.signal });
    await t.throwsAsync(running, { message: 'enough' });
    t.is(prolog.once('nb_getval(state, State)').State, 'closed');
  });
}

// This many are sorted in steps. Each sort would fail at its end, and so end the query unaborted.
const LONG_SORT = 2 ** 18;
const PAST_ANY_TURN_MS = 25;
const pairsOf = (count) => `findall(K-N, (between(1, ${count}, N), K is N*N mod 99991), _Pairs)`;

for (const [setup, goal] of [
  [pairsOf(LONG_SORT), 'msort(_Pairs, [])'],
  [pairsOf(LONG_SORT), 'sort(_Pairs, [])'],
  [pairsOf(LONG_SORT), 'sort(1, @>=, _Pairs, [])'],
  [pairsOf(LONG_SORT), 'keysort(_Pairs, [])'],
  [`${pairsOf(300_000)}, term_to_atom(_Pairs, _Text)`, 'term_to_atom(_, _Text)'],
]) {
  test.serial(`an abort reaches one call of ${goal}`, async (t) => {
    const controller = new AbortController();
    const instance = createProlog();
    instance.define('abort_soon', () => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAST_ANY_TURN_MS);
      return Boolean(setImmediate(() => controller.abort('enough')));
    });
    const query = `${setup}, abort_soon, ${goal}`;
    const running = instance.onceAsync(query, {}, { signal: controller.signal });
    t.is(await running.catch((reason) => reason), 'enough');
  });
}

test.serial('a sort that is done in slices is ordered and stable', async (t) => {
  const pairs = Array.from({ length: 140_000 }, (_, n) => [(n * n) % 9973, n]);
  const query = 'sort([1], @>=, Pairs, Down), sort([1], @<, Pairs, Unique)';
  const { Down, Unique } = await prolog.onceAsync(query, { Pairs: pairs });
  const firsts = pairs
    .toSorted(([a], [b]) => a - b)
    .filter(([key], i, all) => key !== all[i - 1]?.[0]);
  t.true(String(Down) === String(pairs.toSorted(([a], [b]) => b - a)));
  t.true(String(Unique) === String(firsts));
});

for (const [goal, expected] of [
  ['_A == _B, _A = _B, _A =@= _B, compare(O, _A, _B)', 'O = ='],
  ['sort([_A, _B, _A], [_]), copy_term(_A, _C), _C == _B', 'true'],
  ['catch(assertz(kept(_A)), error(resource_error(_), _), true)', 'true'],
])
  test(`shared parts are visited once in ${goal}`, async (t) => {
    const query = `shared(60, f, a, _A), shared(60, f, a, _B), ${goal}`;
    t.deepEqual(await answers(query, { program }), [expected]);
  });
