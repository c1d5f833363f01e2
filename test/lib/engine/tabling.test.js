import test from 'ava';
import { pausable } from '../../support/pausing.js';
import { cases, createProlog } from '../../support/prolog.js';

const values = (prolog, goal) => prolog.all(goal).map(({ X }) => X);

const PRIVATE = `
:- dynamic admin/1 as incremental.
:- thread_local guest/1.
:- table (may/1, inner/1) as incremental.
:- use_module(library(semweb/rdf_db)).
:- table stored/1, plain/1, guests/1, named/1, outer/1.
admin(ada).
may(X) :- inner(X).
inner(X) :- admin(X).
plain(X) :- admin(X).
stored(X) :- rdf(X, p, o).
guests(X) :- guest(X).
named(X) :- nb_current(name, X).
outer(X) :- named(X).
`;

for (const { goal, change, others } of [
  { goal: 'may', change: 'snapshot((assertz(admin(eve)), %))', others: ['ada'] },
  { goal: 'plain', change: 'snapshot((assertz(admin(eve)), %))', others: ['ada'] },
  { goal: 'stored', change: 'rdf_transaction((rdf_assert(eve, p, o), %))', others: [] },
  { goal: 'guests', change: 'assertz(guest(eve)), %', others: [] },
  { goal: 'outer', change: 'b_setval(name, eve), named(_), %', others: [] },
]) {
  test(`the table of ${goal}/1 does not show others ${change}`, async (t) => {
    const { prolog, reach } = pausable({ program: PRIVATE });
    const check = `once((${goal}(_X), _X == eve))`;
    const finish = await reach(() =>
      prolog.onceAsync(change.replace('%', `${check}, pause, ${check}`)),
    );
    t.deepEqual(values(prolog, `${goal}(X)`), others);
    t.deepEqual(await finish(), {});
  });
}

test('a snapshot does not use a table that holds later changes', async (t) => {
  const { prolog, reach } = pausable({ program: PRIVATE });
  const finish = await reach(() =>
    prolog.onceAsync('snapshot((pause, findall(_X, (may(_X) ; plain(_X)), Xs)))'),
  );
  t.truthy(prolog.once('assertz(admin(eve)), forall(may(_), true), forall(plain(_), true)'));
  t.deepEqual(await finish(), { Xs: ['ada', 'ada'] });
});

test('the tables of a load that fails go with it', (t) => {
  const prolog = createProlog({ program: PRIVATE });
  const text = ':- assertz(admin(eve)), forall(may(_), true), forall(plain(_), true), throw(no).';
  t.throws(() => prolog.consultText(text));
  t.deepEqual(values(prolog, 'may(X) ; plain(X)'), ['ada', 'ada']);
});

cases(
  'tabling',
  [
    ['completes a ground goal early', 'wins(0)', ['true']],
    ['passes setup_call_cleanup/3', 'setof(_Y, reach(a, _Y), L)', ['L = [b,c]']],
    [
      'evaluates again only the tables that a change reaches',
      'total(_), counted(_), assertz(stock(a, 5)), total(T), counted(C)',
      ['T = 8, C = [amount(a),total]'],
    ],
    [
      'stops where the answers stay the same',
      'assertz(stock(b, 0)), total(T), counted(C)',
      ['T = 8, C = [amount(b)]'],
    ],
    [
      'tells which tables are invalid, and why',
      `retract(stock(b, 0)), incr_invalid_subgoals(I), setof(_G, _S^incr_trans_depends(_G, stock(b, _S)), D),
       incr_table_update, incr_invalid_subgoals(J)`,
      ['I = [user:total(_A),user:amount(b,_B)], D = [total(_C),amount(b,_D)], J = []'],
    ],
    [
      'follows a monotonic predicate',
      '\\+ priced(_), assertz(sold(nut)), \\+ incr_is_invalid(priced(_)), priced(X)',
      ['X = nut'],
    ],
    [
      'tells a listener of the new answers of a monotonic table',
      'counted(_), prolog_listen(priced/1, [_, _A]>>assertz(ran(_A))), assertz(sold(bolt)), assertz(sold(nut)), counted(C)',
      ['C = [user:priced(bolt)]'],
    ],
    [
      'keeps a true answer of a moded table beside a better one that is undefined',
      'findall(_K-_N-_T, (call_delays(best(_K, _N), _C), (_C == true -> _T = t ; _T = u)), _L), msort(_L, L)',
      ['L = [a-2-t,a-3-u,b-4-t]'],
    ],
    [
      'abolishes the tables whose conditions name an abolished one',
      'abolish_table_subgoals(undefined), \\+ current_table(best(_, _), _)',
      ['true'],
    ],
    [
      'stops at max_answers',
      'findall(_X, call_delays(few(_X), true), L), call_residual_program((few(_Y), var(_Y)), [(_ :- B)|_])',
      ['L = [1,2], B = answer_count_restraint'],
    ],
    [
      'trips over a large answer',
      'catch(natural(_), error(resource_error(tripwire(W, _)), _), true)',
      ['W = max_table_answer_size'],
    ],
    [
      'abstracts large goals and answers on request',
      `set_prolog_flag(max_table_subgoal_size_action, abstract), deep(0),
       set_prolog_flag(max_table_answer_size_action, bounded_rationality), findall(_X, natural(_X), L)`,
      ['L = [0,s(0),s(s(0)),s(s(_A))]'],
    ],
    ['settles a long ring of negations', 'call_delays(ring(0), C), \\+ ring(1)', ['C = true']],
    [
      'gives each caller its own copy of a shared answer',
      'tails([f(a), f(a)], _T), _T = [_X|_], setarg(1, _X, b), findall(_U, tails([f(a), f(a)], _U), L), !',
      ['L = [[f(a),f(a)],[f(a)],[]]'],
    ],
    [
      'brings a long chain up to date',
      '\\+ chain(20000), assertz(stock(end, 1)), chain(20000), counted(_)',
      ['true'],
    ],
  ],
  {
    program: `
:- use_module(library(increval)).
:- table wins/1, reach/2, best(_, max).
:- table few/1 as max_answers(2), natural/1 as answer_abstract(1), deep/1 as subgoal_abstract(2).
:- table ring/1, tails/2.
ring(N) :- N < 4999, M is N+1, tnot(ring(M)).
ring(4999) :- ring(0), fail.
tails(L, L).
tails([_|L], T) :- tails(L, T).
best(a, 2).
best(a, 3) :- undefined.
best(b, 3) :- undefined.
best(b, 4).
few(X) :- between(1, inf, X).
natural(0).
natural(s(X)) :- natural(X).
deep(X) :- deep(s(X)).
deep(s(s(s(0)))).
wins(_).
wins(N) :- M is N+1, wins(M).
reach(X, Y) :- setup_call_cleanup(true, (reach(X, Z), hop(Z, Y)), true).
reach(X, Y) :- hop(X, Y).
hop(a, b).
hop(b, c).
:- dynamic stock/2 as incremental.
:- dynamic sold/1 as monotonic.
:- dynamic ran/1.
:- table (total/1, amount/2, chain/1) as incremental.
:- table priced/1 as monotonic.
stock(a, 1).
stock(b, 2).
total(T) :- assertz(ran(total)), amount(a, A), amount(b, B), T is A+B.
amount(K, N) :- assertz(ran(amount(K))), aggregate_all(sum(S), stock(K, S), N).
counted(Ran) :- findall(X, retract(ran(X)), Ran).
priced(X) :- sold(X).
chain(0) :- stock(end, _).
chain(N) :- N > 0, M is N-1, chain(M).
`,
  },
);

/** The same rules twice: with upkeep, and with tables that are abolished before each question. */
const rules = (upkeep) =>
  ['kept', 'fresh']
    .map((module) =>
      `:- table (M:path/2, M:odd/2, M:even/2, M:win/1, M:lone/1, M:far(_, _, min)) as ${module === 'kept' ? upkeep : 'variant'}.
M:(path(X, Y) :- edge(X, Y) ; edge(X, Z), path(Z, Y)).
M:(odd(X, Y) :- edge(X, Y) ; even(X, Z), edge(Z, Y)).
M:(even(X, Y) :- edge(X, Z), odd(Z, Y)).
M:(win(X) :- edge(X, Y), tnot(win(Y))).
M:(lone(X) :- between(1, 6, X), \\+ path(X, X)).
M:(far(X, Y, N) :- edge(X, Y), N = 1 ; far(X, Z, D), edge(Z, Y), N is D+1).
`.replaceAll('M:', `${module}:`),
    )
    .join('');

const RANDOM_UPDATES = `
node(X) :- random_between(1, 6, X).
answers(Module, Goal, Answers) :-
    findall(Goal-Truth, ( call_delays(Module:Goal, C), ( C == true -> Truth = t ; Truth = u ) ), All),
    sort(All, Answers).
step(Depth) :- random_between(1, 12, Kind), node(X), node(Y), step(Kind, X, Y, Depth).
step(Kind, X, Y, _) :- Kind =< 2, !, assertz(edge(X, Y)).
step(3, X, _, _) :- !, retractall(edge(X, _)).
step(4, _, _, Depth) :- Depth < 2, !, snapshot(steps(6, Depth+1)).
step(5, _, _, Depth) :- Depth < 2, !, transaction(steps(6, Depth+1)).
step(_, X, Y, _) :-
    random_member(Goal, [path(X, _), path(X, Y), odd(X, _), even(_, Y), win(X), lone(_), far(X, _, _)]),
    abolish_module_tables(fresh),
    answers(kept, Goal, Kept),
    answers(fresh, Goal, Fresh),
    ( Kept == Fresh -> true ; throw(differs(Goal, Kept, Fresh)) ).
steps(Count, Depth) :- forall(between(1, Count, _), step(Depth)).
`;

for (const upkeep of ['incremental', 'monotonic', '(monotonic, lazy)']) {
  test(`${upkeep} tables agree with fresh ones through random updates and transactions`, (t) => {
    const declaration = `:- dynamic edge/2 as ${upkeep.match(/\w+/)[0]}.\n`;
    const prolog = createProlog({ program: declaration + rules(upkeep) + RANDOM_UPDATES });
    t.deepEqual(prolog.once('set_random(seed(7)), steps(1500, 0)'), {});
  });
}

const SHAPES = `
:- table same/2, number/2, count/1, rest//1, wide/1, cheapest(_, min), dearest(_, max), early(_, first),
    linked(_, lattice(older/3)), pruned/1, fragile/1, solid/1, frozen/1, many/1, guarded/1, shortest(_, lattice(shorter/3)).
shorter(A, B, C) :- length(A, N), length(B, M), ( N =< M, C = A ; C = B ).
shortest(f(X), Path) :- member(Path, [[X, b, c], [X, d], [X, e], [X, f, g, h]]).
guarded(0).
guarded(N) :- catch(( guarded(M), M < 3, throw(next(M)) ), next(K), N is K+1).
same(X, X).
number(Text, X) :- member(_, [1, 2]), atom_to_term(Text, X, _).
count(0).
count(N) :- count(M), N is M+1.
rest(N) --> rest(M), [_], { N is M+1 }.
rest(0) --> [].
wide(Vs) :- length(Half, 20), member(_, [1, 2]), append(Half, Half, Vs).
price(a, 3). price(a, 2.5). price(a, 7). price(b, f(2)). price(b, f(1)). price(b, f(3)).
cheapest(K, V) :- price(K, V).
dearest(K, V) :- price(K, V).
early(K, V) :- price(K, V).
older(Old, _, Old).
linked(X, f(X)).
linked(_, g).
pruned(0).
pruned(1).
pruned(N) :- pruned(M), M < 4, ( member(D, [2, 3]) -> N is M+D ).
solid(1).
solid(N) :- catch(fragile(N), broken, N = 2).
fragile(N) :- solid(N).
fragile(_) :- throw(broken).
frozen(1).
frozen(N) :- dif(N, 3), frozen(M), M < 5, N is M+1.
many(f(N, Text)) :- between(1, 20000, N), number_string(N, Text).
doubled(0, a) :- !.
doubled(N, f(T, T)) :- M is N-1, doubled(M, T).
`;

cases(
  'a table',
  [
    ['keeps the sharing of variables', 'same(f(X, Y, X), Z)', ['X = _A, Y = _B, Z = f(_A,_B,_A)']],
    [
      'takes equal strings and numbers as one answer',
      `findall(_X, number('f("s", 1.5, 10000000000, 100000000000000000000000, 1r3)', _X), L)`,
      ['L = [f("s",1.5,10000000000,100000000000000000000000,1r3)]'],
    ],
    ['tells 1 from 1.0', 'same(1, X), same(1.0, Y)', ['X = 1, Y = 1.0']],
    [
      'numbers many variables',
      'findall(N, ( wide(_Vs), term_variables(_Vs, _Ds), length(_Ds, N) ), L)',
      ['N = _A, L = [20]'],
    ],
    [
      'refuses a cyclic goal',
      '_X = f(_X), catch(same(_X, _), error(type_error(T, _), _), true)',
      ['T = acyclic_term'],
    ],
    [
      'refuses a goal with attributes',
      'dif(_X, a), catch(same(_X, _), error(type_error(T, _), _), true)',
      ['T = free_of_attvar'],
    ],
    [
      'finds a goal with much sharing',
      'doubled(60, _T), \\+ current_table(same(_T, _), _)',
      ['true'],
    ],
    ['holds a long list', 'numlist(1, 300000, _L), same(_L, _M), _L == _M', ['true']],
    ['serves a left-recursive grammar', 'numlist(1, 500, _L), phrase(rest(N), _L)', ['N = 500']],
    [
      'keeps the least, greatest or first value of any type',
      'member(K, [a, b]), cheapest(K, L), dearest(K, G), early(K, F)',
      ['K = a, L = 2.5, G = 7, F = 3', 'K = b, L = f(1), G = f(3), F = f(2)'],
    ],
    ['keeps what a moded value shares with its key', 'linked(K, V)', ['K = _A, V = f(_A)']],
    [
      'goes with its temporary module',
      "in_temporary_module(_M, ( _M:table(brief/1), assertz(_M:brief(1)) ), _M:brief(X)), \\+ ( '$tbl_local_variant_table'(_All), trie_gen(_All, _:brief(_), _) )",
      ['X = 1'],
    ],
    ['feeds a goal that cuts', 'setof(_N, pruned(_N), L)', ['L = [0,1,2,3,4,5]']],
    ['outlasts a ball that ends another', 'setof(_N, solid(_N), L)', ['L = [1,2]']],
    [
      'joins answers that share a variable with their key, taking the first result',
      'findall(_K-_P, shortest(_K, _P), [f(1)-Path])',
      ['Path = [1,d]'],
    ],
    ['keeps the catch around a waiting goal', 'setof(_N, guarded(_N), L)', ['L = [0,1,2,3]']],
    ['keeps the constraints of a waiting goal', 'setof(_N, frozen(_N), L)', ['L = [1,2]']],
    [
      'gives all its answers though it is abolished meanwhile',
      `aggregate_all(count, ( many(f(_N, _S)), number_string(_N, _S),
         ( _N mod 4000 =:= 0 -> abolish_all_tables, once(many(_)), garbage_collect_atoms ; true ) ), Count)`,
      ['Count = 20000'],
    ],
    [
      'that grows without a call can be stopped',
      'catch(call_with_time_limit(0.05, count(_)), Ball, true), call_with_inference_limit(count(_), 1000, R)',
      ['Ball = time_limit_exceeded, R = inference_limit_exceeded'],
    ],
  ],
  { program: SHAPES },
);
