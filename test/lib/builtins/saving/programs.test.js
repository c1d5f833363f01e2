// A program is the same after it is saved and restored, though its files are gone.
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { answers, cases, createProlog, temporaryFolder } from '../../../support/prolog.js';

const source = temporaryFolder({
  'shapes.pl': `:- module(shapes, [area/2, twice/1, op(700, xfx, ~>)]).
:- meta_predicate twice(0).
area(square(S), A) :- A is S*S.
twice(G) :- G, G.
hidden(1).
user:first(X) :- hidden(X), !.
user:first(2).`,
  'late.pl': ':- module(late, [late/1]). late(promised).',
  'indexed/INDEX.pl': 'index((listed), 1, listed, listed).',
  'indexed/listed.pl': ':- module(listed, [listed/1]). listed(indexed).',
  'main.pl': String.raw`
:- use_module(shapes, [area/2 as surface, twice/1, op(_, _, _)]).
:- use_module(library(clpfd)), use_module(library(settings)), use_module(library(semweb/rdf_prefixes)).
:- autoload(late, [late/1]).
:- prolog_load_context(directory, Here), atom_concat(Here, '/indexed', Folder), assertz(library_directory(Folder)).
by_index(X) :- call(listed, X).
:- dynamic fact/1, empty/1, ran/1, kept/1.
:- volatile kept/1.
:- thread_local own/1.
fact(loaded).
kept(1).
own(1).
:- asserta(fact(asserted)), recordz(key, r(X, X)), flag(count, _, 3), nb_setval(global, 1).
:- X = f(X), recordz(cycle, X), dif(Y, a), recordz(attributed, Y).
atomic_value(X) :- member(X, ['', 'é🌳', "text", [], '[]', 268435455, 268435456, -268435457,
    9007199254740993, -123456789012345678901234567890, -1r3, 0.1, -0.0, 1.0Inf, 1.5NaN]).
shape(f(), [](a), g(A, B, c, B, A, [d|_]), t{k:1}).
:- numlist(1, 100000, L), foldl([N, T, s(T, N)]>>true, L, z, Deep), assertz(deep(L, Deep)).
:- table path/2, best(_, max), longest(_, lattice(longer/3)).
:- table seen/1 as incremental.
:- dynamic edge/2 as incremental.
edge(a, b). edge(b, a).
path(X, Y) :- path(X, Z), edge(Z, Y) ; edge(X, Y).
seen(X) :- edge(X, _).
best(k, 1). best(k, 3). best(k, 2).
longest(k, [a]). longest(k, [a, b]).
longer(A, B, C) :- length(A, N), length(B, M), ( N > M -> C = A ; C = B ).
:- det(one/1).
one(1). one(2).
sign(N, S), N > 0 => S = plus.
greeting --> [hello].
wrapped([]).
:- wrap_predicate(wrapped([inner|T]), inner, _, T = []).
:- wrap_predicate(wrapped(_), outer, Call, ( Call, flag(calls, _, 1) )).
:- set_prolog_flag(double_quotes, codes), set_prolog_flag(prefer_rationals, true).
:- create_prolog_flag(edition, 2, [access(read_only)]).
:- multifile error:has_type/2.
error:has_type(even, N) :- N mod 2 =:= 0.
:- setting(size, integer, 1, '').
:- set_setting(size, 5).
:- rdf_register_prefix(ex, 'http://example.org/'), rdf_meta(linked(r)).
:- format_predicate(y, yell(_, _)).
yell(_, Text) :- format('~w!', [Text]).
:- use_foreign_library(foreign(uuid)).
:- initialization(assertz(ran(after_load))).
:- initialization(assertz(ran(restore)), restore_state).
:- initialization(assertz(ran(prepare)), prepare_state).
:- initialization(assertz(ran(main)), main).
`,
});
const folder = temporaryFolder();
let count = 0;

function save(prolog, options = '[]') {
  const File = join(folder, `program${++count}`);
  prolog.once(`qsave_program(File, ${options})`, { File });
  return File;
}

function restored(file) {
  const prolog = createProlog();
  prolog.restore(file);
  return prolog;
}

const original = createProlog();
original.consult(join(source, 'main.pl'));
const file = save(original);
rmSync(source, { recursive: true });

// prettier-ignore
cases('a restored program', [
  ['has its imports', 'surface(square(3), A), twice(true), \\+ current_predicate(hidden/1)', ['A = 9']],
  ['has its exports', 'module_property(shapes, exported_operators(L)), predicate_property(shapes:area(_, _), exported)', ['L = [op(700,xfx,~>)]']],
  ['has its operators', 'current_op(P, _, ~>), current_op(Q, _, #=)', ['P = 700, Q = 700']],
  ['has its meta-predicates', 'predicate_property(twice(_), meta_predicate(M))', ['M = twice(0)']],
  ['runs a body in the module that it was written in', 'first(X)', ['X = 1']],
  ['has what autoload/2 promised', 'late(X)', ['X = promised']],
  ['has what an index would load', 'by_index(X)', ['X = indexed']],
  ['counts its files as loaded', `atom_codes(_F, ${JSON.stringify(join(source, 'late'))}), use_module(_F), make`, ['true']],
  ['knows the places of its clauses', 'clause(shapes:twice(_), _, _R), clause_property(_R, line_count(L)), source_file(shapes:twice(_), _F), file_base_name(_F, B)', ["L = 4, B = 'shapes.pl'"]],
  ['keeps a change that is its first use of a predicate out of a snapshot', 'snapshot(retract(fact(loaded))), fact(X)', ['X = asserted', 'X = loaded']],
  ['has an empty dynamic predicate', 'empty(_)', []],
  ['keeps static predicates static', 'assertz(one(3))', ['raises permission_error(modify,static_procedure,one/1)']],
  ['has no volatile or thread_local clauses', 'kept(_) ; own(_) ; predicate_property(own(_), thread_local)', ['true']],
  ['has records and flag/3, but no global variables', 'recorded(key, R), flag(count, N, N), \\+ nb_current(global, _)', ['R = r(_A,_A), N = 3']],
  ['has a cyclic record', 'recorded(cycle, _X), _X = f(_Y), _Y == _X', ['true']],
  ['has the constraints of a record', 'recorded(attributed, X), member(X, [a, b])', ['X = b']],
  ['has every kind of atomic term', 'findall(_X, atomic_value(_X), L)', [`L = ['','é🌳',"text",[],'[]',268435455,268435456,-268435457,9007199254740993,-123456789012345678901234567890,-1r3,0.1,-0.0,1.0Inf,1.5NaN]`]],
  ['has every kind of compound', 'shape(A, B, C, _D), get_dict(k, _D, V)', ['A = f(), B = [](a), C = g(_A,_B,c,_B,_A,[d|_C]), V = 1']],
  ['has long and deep terms', 'deep(_L, s(s(_, N), _)), last(_L, Last)', ['N = 99999, Last = 100000']],
  ['has tabling', 'setof(_Y, path(a, _Y), L), best(k, B), longest(k, M)', ['L = [a,b], B = 3, M = [a,b]']],
  ['has incremental tabling', '\\+ seen(c), assertz(edge(c, d)), seen(c)', ['true']],
  ['has det/1', 'one(_)', ['raises determinism_error(one/1,det,nondet,property)']],
  ['has single-sided rules', 'sign(1, plus), sign(0, _)', ['raises existence_error(matching_rule,sign(0,_A))']],
  ['has grammar rules', 'phrase(greeting, L), predicate_property(greeting(_, _), non_terminal)', ['L = [hello]']],
  ['has wrappers in their order', 'wrapped(X), flag(calls, N, N)', ['X = [inner], N = 1']],
  ['has its flags', 'X is 1/2, current_prolog_flag(user:double_quotes, Q), current_prolog_flag(saved_program, S)', ['X = 1r2, Q = codes, S = true']],
  ['has the rules of its flags', 'current_prolog_flag(edition, 2), set_prolog_flag(edition, 3)', ['raises permission_error(modify,flag,edition)']],
  ['has its clauses for the hook of a library', 'is_of_type(even, 2), \\+ is_of_type(even, 3), is_of_type(integer, 3)', ['true']],
  ['has its settings', 'setting(size, N)', ['N = 5']],
  ['has its constraint solver', 'X #= 1 + Y, Y = 2', ['X = 3, Y = 2']],
  ['has its prefixes and rdf_meta', 'expand_goal(linked(ex:a), G)', ["G = linked('http://example.org/a')"]],
  ['has its format predicates', "format(atom(A), '~y', [hey])", ["A = 'hey!'"]],
  ['has run its goals, but not main', 'findall(_X, ran(_X), L)', ['L = [after_load,prepare,after_load,restore]']],
], { prolog: restored(file) });

test('a restored program has the foreign libraries that it loaded itself', (t) => {
  const goal =
    'setof(_N/_A, _H^(current_predicate(_N, _H), predicate_property(_H, foreign), functor(_H, _, _A)), L)';
  t.deepEqual(restored(file).once(goal), original.once(goal));
  t.truthy(original.once(goal));
});

test('a restored program can be saved again, and forked', async (t) => {
  const prolog = restored(save(restored(file))).fork();
  t.deepEqual(await answers('surface(square(2), A), best(k, B)', { prolog }), ['A = 4, B = 3']);
});

test('restoring takes bytes, waits for promises, and keeps defined predicates', async (t) => {
  const maker = createProlog({
    program: ':- initialization((host(X), assertz(got(X))), restore_state). old.',
  });
  const prolog = createProlog();
  prolog.define('host(-)', async () => 7);
  await prolog.restoreAsync(readFileSync(save(maker)));
  prolog.consultText('new.');
  t.deepEqual(prolog.once('got(X), old, new'), { X: 7 });
});

test('a program is not restored over another, or against the permissions', (t) => {
  t.throws(() => createProlog({ program: 'a.' }).restore(file), {
    message: /text-1 is loaded already/,
  });
  t.throws(() => createProlog({ permissions: { read: false } }).restore(file), {
    message: /No permission/,
  });
  t.throws(() => save(createProlog({ permissions: {} })), { message: /No permission/ });
  t.throws(() => createProlog().restore(1), { instanceOf: TypeError });
});

const bytes = readFileSync(file);
const flipped = Buffer.from(bytes);
flipped[bytes.length - 1000] ^= 1;
const ofRelease = Buffer.from(
  bytes.toString('latin1').replace(/Hornbeam \S+/, 'Hornbeam 0.0.0'),
  'latin1',
);

/** @type {[about: string, given: Uint8Array, message: RegExp][]} */
const REFUSED = [
  ['a changed bit', flipped, /damaged or cut short/],
  ['a lost end', bytes.subarray(0, -4), /damaged or cut short/],
  ['only its first lines', bytes.subarray(0, 70), /damaged or cut short/],
  ['another release', ofRelease, /Hornbeam 0\.0\.0 saved it, and this is \d/],
  ['Prolog text', Buffer.from('a.\n'), /Hornbeam did not save it/],
  ['nothing', Buffer.alloc(0), /Hornbeam did not save it/],
];

for (const [about, given, message] of REFUSED)
  test(`a file with ${about} is refused`, (t) => {
    t.throws(() => createProlog().restore(given), { message });
  });

for (const [goal, message] of [
  ['assertz(m:log(_S))', /stream.*a clause of m:log\/1 holds it/],
  ['recordz(log, _S)', /stream.*a record/],
])
  test(`a stream in ${goal} is an error, and the earlier file stays`, (t) => {
    const prolog = createProlog();
    const File = save(prolog);
    const before = readFileSync(File);
    prolog.once(`open_null_stream(_S), ${goal}`);
    t.throws(() => prolog.once('qsave_program(File)', { File }), { message });
    t.deepEqual(readFileSync(File), before);
  });

test('triples are not saved, and a warning says so', (t) => {
  const prolog = createProlog({
    program: ':- use_module(library(semweb/rdf_db)), rdf_assert(a, b, c).',
  });
  save(prolog);
  t.regex(prolog.stderr, /no triples/);
});

test('a journal is read again', (t) => {
  const Journal = join(folder, 'journal');
  const prolog = createProlog({
    program: ':- use_module(library(persistency)). :- persistent n(v:integer).',
  });
  prolog.once('db_attach(Journal, []), assert_n(1)', { Journal });
  const saved = save(prolog);
  prolog.close();
  appendFileSync(Journal, 'assert(n(2)).\n');
  const later = restored(saved);
  t.deepEqual(later.once('assert_n(3), findall(_N, n(_N), L)'), { L: [1, 2, 3] });
  later.close();
});

test('only the class development follows its sources', (t) => {
  const File = join(folder, 'edition.pl');
  writeFileSync(File, 'edition(1).');
  const prolog = createProlog();
  prolog.consult(File);
  const saved = [save(prolog), save(prolog, '[class(development)]')];
  writeFileSync(File, 'edition(2).');
  prolog.once('set_time_file(File, _, [modified(1000)])', { File });
  t.deepEqual(
    saved.map((each) => restored(each).once('make, edition(N)').N),
    [1, 2],
  );
});

test('op(standard) and stack_limit(Bytes) take effect', (t) => {
  const maker = createProlog({ program: ':- op(700, xfx, ~>).' });
  const prolog = restored(save(maker, '[op(standard), stack_limit(50000000)]'));
  t.deepEqual(prolog.once('\\+ current_op(_, _, ~>), current_prolog_flag(stack_limit, N)'), {
    N: 50000000,
  });
});

// prettier-ignore
cases('qsave_program/2', [
  ['refuses an unknown option', 'qsave_program(a, [colour(red)])', ['raises domain_error(save_option,colour(red))']],
  ['refuses what it cannot do', 'qsave_program(a, [stand_alone(true)])', ['raises domain_error(save_option,stand_alone(true))']],
  ['checks a value', 'qsave_program(a, [goal(1)])', ['raises type_error(callable,1)']],
]);

// prettier-ignore
cases('thread_initialization/1', [
  ['runs now, and in each new thread', 'thread_initialization(flag(starts, _N, _N+1)), thread_create(true, _T), thread_join(_T), get_flag(starts, N)', ['N = 2']],
]);
