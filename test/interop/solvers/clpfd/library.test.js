import { join } from 'node:path';
import test from 'ava';
import { answers, cases, createProlog } from '../../../support/prolog.js';

const prolog = createProlog();
prolog.consult(join(import.meta.dirname, 'programs.pl'));
prolog.consult(join(import.meta.dirname, '../../../../bench/clpfd/puzzles.pl'));

const table = (title, rows) => cases(`${title}:`, rows, { prolog });

table('arithmetic', [
  ['solves for any one unknown', '3*X + 1 #= 22', ['X = 7']],
  ['computes on large integers', 'X #= 2^70 // 3', ['X = 393530540239137101141']],
  ['finds a large root', 'X in 0..sup, X*X #= 10^40', ['X = 100000000000000000000']],
  ['finds an exponent', '2^X #= 2^300', ['X = 300']],
  [
    'passes on the holes of a domain',
    '_X in 1..3\\/7..9, _Y #= _X+1, fd_dom(_Y, D)',
    ['D = 2..4\\/8..10'],
  ],
  ['bounds the factors of a product', '_X*_ #= 12, fd_dom(_X, D)', ['D = -12.. -1\\/1..12']],
  ['fails where a function has no value', '_ #= 1 // 0', []],
  ['fails once both sides are one variable', '_X #> _Y, _X = _Y', []],
  ['ends on a cycle over infinite domains', '_X #> _Y, _Y #> _X, _X #> 0', ['true']],
  [
    'rejects what is no expression',
    '_ #= 1 + f(a)',
    ['raises domain_error(clpfd_expression,f(a))'],
  ],
  ['rejects a float', '_ #< 1.5', ['raises domain_error(clpfd_expression,1.5)']],
  ['rejects a malformed domain', '_ in 1..2\\/a', ['raises domain_error(clpfd_domain,1..2\\/a)']],
  ['rejects binding to an atom', 'X in 1..3, X = a', ['raises type_error(integer,a)']],
  [
    'reads a very deep sum',
    'numlist(1, 100000, _L), foldl(added, _L, X, _E), _E #= 0',
    ['X = -5000050000'],
  ],
  ['needs marks when monotonic', 'monotonically(call(#=, _, 1))', ['raises instantiation_error']],
  ['takes marks when monotonic', 'monotonically(call(#=, #(X), 1+2))', ['X = 3']],
]);

table('in a clause', [
  ['runs forwards', 'once(factorial(25, F))', ['F = 15511210043330985984000000']],
  ['runs backwards', 'factorial(N, 3628800)', ['N = 10']],
  ['constrains each cell of a long list', 'numlist(1, 2000, _L), size(_L, N)', ['N = 2000']],
  ['fails on a zero divisor', 'quotient(7, 0, _)', []],
  ['takes an expression for a variable', 'quotient(3+4, 2, 1+2)', ['true']],
  [
    'rejects a float for a variable',
    'quotient(7.0, 2, _)',
    ['raises domain_error(clpfd_expression,7.0)'],
  ],
  ['has no fraction for a negative exponent', 'power(2, -1, _)', []],
]);

table('reification', [
  ['decides from the domain', '_X in 5..9, _X #> 2 #<==> A, _X #= 1 #<==> B', ['A = 1, B = 0']],
  ['posts the negation', '_X in 0..9, _X #> 4 #<==> _B, _B = 0, fd_dom(_X, D)', ['D = 0..4']],
  ['makes a division by zero false', '_ #= 1 // Y #<==> B, Y = 0', ['Y = 0, B = 0']],
  ['joins the values of one variable', '_X #= 1 #\\/ _X #= 5, fd_dom(_X, D)', ['D = 1\\/5']],
  ['rejects other integers', '2 #<==> _', ['raises domain_error(clpfd_reifiable_expression,2)']],
  ['orders from the domains', '_X in 1..2, zcompare(O, _X, 3)', ['O = <']],
  [
    'constrains from the order',
    'zcompare(O, _X, 3), O = (>), fd_dom(_X, D)',
    ['O = >, D = 4..sup'],
  ],
]);

table('labeling', [
  [
    'reconsiders the variable after each step',
    '[_X,_Y] ins 0..2, findall(_X-_Y, labeling([min], [_X,_Y]), L)',
    ['L = [0-0,0-1,0-2,1-0,2-0,1-1,1-2,2-1,2-2]'],
  ],
  [
    'keeps to the variable with enum',
    '[_X,_Y] ins 0..2, findall(_X-_Y, labeling([min,enum], [_X,_Y]), L)',
    ['L = [0-0,0-1,0-2,1-0,1-1,1-2,2-0,2-1,2-2]'],
  ],
  [
    'bisects negative domains',
    '[_X,_Y] ins -3..0, findall(_X/_Y, limit(6, labeling([max,bisect], [_X,_Y])), L)',
    ['L = [-3/ -3,-3/ -2,-2/ -3,-2/ -2,-3/ -1,-2/ -1]'],
  ],
  [
    'breaks ties by constraints',
    '[X,Y,Z] ins 1..2, Y #\\= Z, limit(2, labeling([ffc], [X,Y,Z]))',
    ['X = 1, Y = 1, Z = 2', 'X = 2, Y = 1, Z = 2'],
  ],
  [
    'orders by several objectives',
    '[X,Y] ins 0..1, labeling([max(X+Y),min(X)], [X,Y])',
    ['X = 1, Y = 1', 'X = 0, Y = 1', 'X = 1, Y = 0', 'X = 0, Y = 0'],
  ],
  [
    'finds every solution in random order',
    '[_X,_Y] ins 1\\/3, setof(_X-_Y, labeling([random_variable(1),random_value(2)], [_X,_Y]), L)',
    ['L = [1-1,1-3,3-1,3-3]'],
  ],
  ['needs finite domains', 'X #> 0, label([X])', ['raises instantiation_error']],
  [
    'needs the objective to be decided',
    '[X,Y] ins 1..3, labeling([min(Y)], [X])',
    ['raises instantiation_error'],
  ],
  [
    'rejects a repeated option',
    'labeling([ff,ff], [])',
    ['raises domain_error(nonrepeating_labeling_options,[ff,ff])'],
  ],
  [
    'rejects rival options',
    'labeling([up,down], [])',
    ['raises domain_error(consistent_labeling_options,[up,down])'],
  ],
]);

table('global constraints', [
  [
    'all_distinct sees a full set',
    '[_X,_Y] ins 1..2, _Z in 1..9, all_distinct([_X,_Y,_Z]), fd_dom(_Z, D)',
    ['D = 3..9'],
  ],
  [
    'global_cardinality adds up costs',
    'global_cardinality([X,Y], [1-1,2-1], [cost(C, [[1,5],[2,7]])]), label([X,Y])',
    ['X = 1, Y = 2, C = 8', 'X = 2, Y = 1, C = 7'],
  ],
  [
    'global_cardinality needs distinct keys',
    'global_cardinality([_], [1-1,1-2])',
    ['raises domain_error(gcc_unique_key_pairs,[1-1,1-2])'],
  ],
  [
    'cumulative needs bounded tasks',
    'cumulative([task(_,1,_,1,_)])',
    ['raises instantiation_error'],
  ],
  ['element checks an index bound with its value', 'element(I, [4,5], V), V-I = 4-9', []],
  ['automaton counts', 'length(S, 4), peaks(S, 2), label(S)', ['S = [1,0,1,0]']],
  [
    'automaton reads the sequence',
    'picked_weight([a-3,b-5,c-9], P, 12), label(P)',
    ['P = [1,0,1]'],
  ],
  ['transpose needs rows of one length', 'transpose([[1],[]], _)', []],
]);

table('residual goals', [
  [
    'of a sum',
    '[_X,_Y] ins 0..10, _X+_Y #= 15, residue([_X,_Y], T)',
    ["T = '[A in 5..10,A+B#=15,B in 5..10]'"],
  ],
  [
    'of an order',
    '[_X,_Y] ins 1..10, _X #< _Y, residue([_X,_Y], T)',
    ["T = '[A in 1..9,A#=<B+ -1,B in 2..10]'"],
  ],
  ['of a weighted sum', '2*_X + 3*_Y #= _Z + 4, residue([_X,_Y,_Z], T)', ["T = '[2*A+3*B#=C+4]'"]],
  ['of a truth value', '_X #= 3 #<==> _B, residue([_X,_B], T)', ["T = '[B in 0..1,A#=3#<==>B]'"]],
  [
    'leave out a disjunction that holds',
    '_X #= 1 #\\/ _Y #= 2, _X = 1, residue(_Y, T)',
    ["T = '[A in inf..sup]'"],
  ],
  [
    'list a copied constraint once',
    'findall(_L, (_L = [_,_,_], all_different(_L)), [_M]), residue(_M, T)',
    ["T = '[all_different([A,B,C])]'"],
  ],
]);

table('with the rest of Prolog', [
  [
    'a copy has its own constraints',
    '_X in 1..9, _Y #= _X+1, copy_term(_X-_Y, 3-B), fd_size(_Y, S)',
    ['B = 4, S = 9'],
  ],
  [
    'a global variable is restored',
    '_X in 1..9, nb_setval(k, _X), \\+ \\+ (nb_getval(k, _Y), _Y #> 5), nb_getval(k, _Z), fd_dom(_Z, D)',
    ['D = 1..9'],
  ],
  [
    'propagation wakes frozen goals',
    'X in 1..5, freeze(X, Y = woken), X #> 4',
    ['X = 5, Y = woken'],
  ],
  ['labeling respects dif/2', 'X in 1..3, dif(X, 2), label([X])', ['X = 1', 'X = 3']],
  [
    'a time limit stops propagation',
    '_X in 0..1000000000000, call_with_time_limit(0.05, (_X #> _Y, _Y #> _X))',
    ['throws time_limit_exceeded'],
  ],
  ["a user's propagator is woken", 'either_known(_, Y, Flag), Y #> 3, Y #< 5', ['Y = 4, Flag = 1']],
  ["a user's propagator can fail", 'either_known(X, _, 0), X = 1', []],
]);

table('FD sets', [
  [
    'combine',
    'range_to_fdset(1..9, _A), list_to_fdset([3,5,4,12], _B), fdset_subtract(_A, _B, _C), fdset_complement(_C, _D), fdset_to_range(_D, R)',
    ['R = inf..0\\/3..5\\/10..sup'],
  ],
  [
    'come apart',
    'range_to_fdset(inf..2\\/5\\/7, _S), fdset_parts(_S, Min, Max, _R), fdset_to_list(_R, L), fdset_size(_S, N)',
    ['Min = inf, Max = 2, L = [5,7], N = sup'],
  ],
  [
    'are built from parts',
    'fdset_singleton(_R, 7), fdset_parts(_S, 1, 2, _R), fdset_add_element(_S, 9, _T), fdset_del_element(_T, 1, _U), fdset_member(X, _U)',
    ['X = 2', 'X = 7', 'X = 9'],
  ],
  [
    'compare',
    'fdset_interval(_A, 1, 3), list_to_fdset([3,2,1], _B), fdset_eq(_A, _B), fdset_subset(_A, _B), fdset_intersect(_A, _B), \\+ fdset_disjoint(_A, _B)',
    ['true'],
  ],
  [
    'survive the database',
    '_X in 1\\/4..sup, fd_set(_X, _S), assertz(kept(_S)), kept(_T), _Y in_set _T, fd_dom(_Y, D)',
    ['D = 1\\/4..sup'],
  ],
]);

table('puzzles', [
  ['SEND + MORE', 'money(P)', ['P = [9,5,6,7]+[1,0,8,5]=[1,0,6,5,2]']],
  ['sudoku', 'sudoku([Top|_])', ['Top = [8,1,2,7,5,3,6,4,9]']],
  [
    '30 queens',
    'once(queens(30, Q))',
    ['Q = [1,3,5,24,26,4,23,7,28,16,18,15,6,22,20,27,8,30,2,29,25,12,9,21,19,14,11,13,10,17]'],
  ],
  ["a knight's tour", 'once(knights_tour(6, _T)), circuit(_T), sum_list(_T, S)', ['S = 666']],
  ['the shortest schedule', 'once(schedule(M))', ['M = 22']],
  ['a Golomb ruler', 'once(golomb(6, M))', ['M = [0,1,4,10,12,17]']],
  ['a magic series', 'magic_series(7, S)', ['S = [3,2,1,1,0,0,0]']],
]);

table('bad input', [
  [
    'a cyclic expression',
    '_E = _E+1, catch(_E #= 3, error(domain_error(Kind, _), _), true)',
    ['Kind = clpfd_expression'],
  ],
  [
    'a power too large to hold',
    'catch(_ #= 2^(2^40), error(resource_error(_), _), Caught = yes)',
    ['Caught = yes'],
  ],
  ['a term that is no FD set', '_ in_set a', ['raises type_error(fdset,a)']],
  ['a term that is no task', 'cumulative([foo])', ['raises type_error(task,foo)']],
]);

test('a module that defines its own #=/2 keeps it', async (t) => {
  const program = `:- module(own, [equal/1]).
    :- use_module(library(clpfd), [op(_, _, _), label/1]).
    equal(X) :- X #= 1 + 2.
    X #= X.`;
  t.deepEqual(await answers('equal(X)', { program }), ['X = 1+2']);
});
