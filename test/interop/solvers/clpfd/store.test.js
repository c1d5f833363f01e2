// The store lives on the heap, which moves, is collected and is copied.
import { FORMS, prologIn } from '../../../support/forms.js';
import { cases } from '../../../support/prolog.js';

const program = `
:- use_module(library(clpfd)).

% A copy that Copier makes of X-Y follows its own constraints, and leaves the original's alone.
copied(Copier, Other-Domain) :-
    [X, Y] ins 1..3,
    X #< Y,
    call(Copier, X-Y, Copy),
    garbage_collect,
    Copy = 2-Other,
    fd_dom(Y, Domain).

collected(Term, Copy) :- findall(Term, true, [Copy]).
thrown(Term, Copy) :- catch(throw(Term), Copy, true).
kept(Term, Copy) :- nb_setval(kept, Term), nb_getval(kept, Copy).
noted(Term, Copy) :- recorda(noted, Term), once(recorded(noted, Copy)).
sent(Term, Copy) :-
    message_queue_create(Queue),
    thread_send_message(Queue, Term),
    thread_get_message(Queue, Copy).
`;

const COPIERS = ['copy_term', 'collected', 'thrown', 'kept', 'noted', 'sent'];

const ROWS = [
  ...COPIERS.map((name) => [`a copy by ${name}/2`, `copied(${name}, R)`, ['R = 3-2..3']]),
  [
    'a collection between choices',
    `_L = [_,_,_], _L ins 1..3, all_different(_L),
     aggregate_all(count, (maplist([_X]>>(indomain(_X), garbage_collect), _L)), N)`,
    ['N = 6'],
  ],
  [
    'a constraint that makes the heap grow',
    'length(_L, 3000), _L ins 0..1, sum(_L, #=, 3000), sum_list(_L, N)',
    ['N = 3000'],
  ],
  [
    'integers of each size',
    '_X in 0..2, _Y #= _X*2^35, _Z #= _Y*2^35, _Z #> 2^70, _Y = Y, _Z = Z',
    ['Y = 68719476736, Z = 2361183241434822606848'],
  ],
  [
    'a long propagation that is undone',
    '[_X,_Y] ins 1..100000, _X #> _Y, \\+ _Y #> _X, fd_dom(_X, D)',
    ['D = 2..100000'],
  ],
  ['a variable with a delayed goal', '_X in 1..3, freeze(_X, Woken = _X), _X #> 2', ['Woken = 3']],
];

for (const form of FORMS) cases(`${form}:`, ROWS, { prolog: prologIn(form, { program }) });
