import test from 'ava';
import { outcomes } from '../../support/run.js';

const files = {
  'main.pl': `:- dynamic d/1, none/0.
:- meta_predicate twice(1, ?).
twice(_, _).
fixed(1).
sign(N, S), N > 0 => S = plus.
fill(Xs) :- retractall(d(_)), forall(member(X, Xs), assertz(d(X))).
double(N, M) :- M is N * 2.
pair --> [a], "b", { true }.
peek, [C] --> [C].
as --> [a], !, as.
as --> [].
`,
};

const cases = [
  [
    'an asserted rule runs, and is read back',
    'fill([]), assertz((d(Y) :- Y = 1 ; Y = 2)), (d(X) ; clause(d(a), X))',
    '[1,2,(a=1;a=2)]',
  ],
  [
    'an asserted rule is made regular',
    'fill([]), assertz((d(G) :- (a, b), G | c)), clause(d(g), X)',
    '[(a,b,call(g);c)]',
  ],
  [
    'a rule with the body true is a fact',
    'fill([]), assertz((d(1) :- true)), predicate_property(d(_), number_of_rules(X))',
    '[0]',
  ],
  [
    'recorded/2 passes the records that do not fit',
    'forall(member(R, [f(a, 1), g, f(_, 2), f(b, 3), _]), recordz(mixed, R)), recorded(mixed, f(a, X)), nonvar(X)',
    '[1,2]',
  ],
  [
    'current_predicate/1 finds each arity of a name',
    'assertz(both(1, 2)), assertz(both), current_predicate(both/X)',
    '[0,2]',
  ],
  ['asserta/1 adds in front', 'fill([2]), asserta(d(1)), d(X)', '[1,2]'],
  ['a running goal does not see new clauses', 'fill([1,2]), d(X), assertz(d(3))', '[1,2]'],
  [
    'retract/1 keeps its view of the clauses',
    'fill([1,2,3]), retract(d(X)), retractall(d(_))',
    '[1,2,3]',
  ],
  ['retract/1 backtracks', 'fill([1,2]), retract(d(X))', '[1,2]'],
  [
    'retractall/1 heeds repeated variables',
    'assertz(e(1,1)), assertz(e(1,2)), retractall(e(A,A)), e(_,X)',
    '[2]',
  ],
  [
    'a standard predicate is protected',
    'assertz(atom(X))',
    'permission_error(modify,static_procedure,atom/1)',
  ],
  ['another built-in may be redefined', 'assertz(m1:shell(mine)), m1:shell(X)', '[mine]'],
  [
    'a static predicate is protected',
    'retract(fixed(X))',
    'permission_error(modify,static_procedure,fixed/1)',
  ],
  [
    'a body must be callable',
    'assertz((X = 1 :- 1))',
    'permission_error(modify,static_procedure,(=)/2)',
  ],
  [
    'clause/3 goes back from a reference',
    'fill([]), assertz(d(7), R), clause(X, true, R)',
    '[d(7)]',
  ],
  ['clause/3 qualifies a foreign head', 'assertz(m2:h(1), R), clause(X, _, R)', '[m2:h(1)]'],
  ['erase/1 removes a clause', 'fill([1,2]), clause(d(1), true, R), erase(R), d(X)', '[2]'],
  ['nth_clause/3 counts from 1', 'fill([a,b]), clause(d(b), _, R), nth_clause(_, X, R)', '[2]'],
  [
    'rule/2 keeps a guard',
    'rule(sign(_,_), X), X = (sign(1,s), _ => _)',
    '[(sign(1,s),1>0=>s=plus)]',
  ],
  [
    'clause_property/2 gives the line',
    'clause(fixed(_), _, R), clause_property(R, line_count(X))',
    '[4]',
  ],
  ['records keep their order', 'recordz(k, b), recorda(k, a), recorded(k, X)', '[a,b]'],
  [
    'records may be erased meanwhile',
    'recordz(r, 1), recordz(r, 2), recordz(r, 3), recorded(r, X, R), erase(R)',
    '[1,2,3]',
  ],
  [
    'a failed transaction is undone',
    'fill([1]), \\+ transaction((assertz(d(2)), fail)), d(X)',
    '[1]',
  ],
  ['a transaction commits', 'fill([1]), transaction((retract(d(1)), assertz(d(2)))), d(X)', '[2]'],
  [
    'an exception undoes a transaction',
    'fill([1]), catch(transaction((retract(d(1)), throw(a))), a, true), d(X)',
    '[1]',
  ],
  ['a snapshot is undone', 'fill([1]), snapshot(assertz(d(2))), d(X)', '[1]'],
  [
    'abolish/1 makes a predicate unknown',
    'assertz(old(1)), abolish(old/1), old(X)',
    'existence_error(procedure,old/1)',
  ],
  ['current_predicate/1 finds arities', 'current_predicate(fixed/X)', '[1]'],
  [
    'current_predicate/1 finds modules',
    'assertz(m3:only_here), current_predicate(X:only_here/0)',
    '[m3]',
  ],
  ['current_predicate/1 takes a qualified indicator', 'current_predicate(m3:(only_here/X))', '[0]'],
  ['current_predicate/1 does not autoload', 'current_predicate(sum_list/X)', '[]'],
  ['current_predicate/2 names a head', 'current_predicate(X, fixed(_))', '[fixed]'],
  [
    'predicate_property/2 counts clauses',
    'fill([1,2]), predicate_property(d(_), number_of_clauses(X))',
    '[2]',
  ],
  ['predicate_property/2 autoloads', 'predicate_property(last(_,_), imported_from(X))', '[lists]'],
  [
    'predicate_property/2 gives meta arguments',
    'predicate_property(twice(_,_), meta_predicate(X))',
    '[twice(1,?)]',
  ],
  [
    'predicate_property/2 knows built-ins',
    'member(X, [built_in, dynamic, defined]), predicate_property(assertz(_), X)',
    '[built_in,defined]',
  ],
  [
    'copy_predicate_clauses/2 copies',
    'fill([1,2]), copy_predicate_clauses(d/1, c/1), c(X)',
    '[1,2]',
  ],
  [
    'dynamic/1 takes qualities',
    'dynamic(i/1 as incremental), member(X, [dynamic, incremental]), predicate_property(i(_), X)',
    '[dynamic,incremental]',
  ],
  [
    'wrappers nest',
    'wrap_predicate(double(N,_), a, W, (N > 0, W)), wrap_predicate(double(_,M), b, V, (V ; M = none)), member(I, [0,2]), double(I, X)',
    '[none,4,none]',
  ],
  ['a wrapper can be removed', 'unwrap_predicate(double/2, a), double(0, X)', '[0,none]'],
  ['a grammar has terminals and strings', 'phrase(pair, X)', '[[a,98]]'],
  ['a grammar pushes back', 'phrase(peek, [a,b], X)', '[[a,b]]'],
  ['a cut in a grammar commits', 'phrase(as, [a,a,b], X)', '[[b]]'],
  ['phrase/2 takes a control construct', 'phrase(([a] ; \\+ [z], [b]), [X])', '[a]'],
  ['phrase/2 needs a list', 'phrase(as, foo), X = 1', 'type_error(list,foo)'],
  ['instance/2 gives a fact a body', 'assertz(d(9), R), instance(R, X)', '[(d(9):-true)]'],
  [
    'the flag occurs_check takes effect',
    'setup_call_cleanup(set_prolog_flag(occurs_check, true), (call(=, A, f(A)) -> X = cyclic ; X = refused), set_prolog_flag(occurs_check, false))',
    '[refused]',
  ],
  [
    'a flag keeps its type',
    'create_prolog_flag(n, 1, []), set_prolog_flag(n, a), X = 1',
    'type_error(integer,a)',
  ],
  [
    'a flag may be read-only',
    'set_prolog_flag(bounded, true), X = 1',
    'permission_error(modify,flag,bounded)',
  ],
  [
    'create_prolog_flag/3 can keep a value',
    'create_prolog_flag(n, 2, [keep(true)]), current_prolog_flag(n, X)',
    '[1]',
  ],
  [
    'a type error is put in words',
    'message_to_string(error(type_error(list, x), context(foo/2, why)), X)',
    '["foo/2: Type error: `list\' expected, found `x\' (an atom) (why)"]',
  ],
  [
    'a missing key is put in words',
    'message_to_string(error(existence_error(key, k, t), _), X)',
    '["key `k\' does not exist in t"]',
  ],
];

const found = outcomes(
  files,
  cases.map(([, goal]) => goal),
);
for (const [index, [about, , expected]] of cases.entries()) {
  test(about, (t) => t.is(found[index], expected));
}
