% Small programs for library.test.js.

:- use_module(library(clpfd)).

%!  residue(+Term, -Text) is det.
%
%   Text shows the residual goals of Term, with its variables named from A.

residue(Term, Text) :-
    copy_term(Term, Copy, Qualified),
    maplist(unqualified, Qualified, Goals),
    numbervars(Copy-Goals, 0, _),
    format(atom(Text), '~W', [Goals, [numbervars(true)]]).

unqualified(Qualified, Goal) :-
    strip_module(Qualified, _, Goal).

factorial(0, 1).
factorial(N, F) :-
    N #> 0,
    M #= N - 1,
    F #= N * G,
    factorial(M, G).

size([], 0).
size([_|Rest], N) :-
    N #> 0,
    N #= M + 1,
    size(Rest, M).

quotient(X, Y, Z) :-
    Z #= X // Y.

power(X, Y, Z) :-
    X ^ Y #= Z.

peaks(Signs, Count) :-
    automaton(Signs, _, Signs,
              [source(flat), sink(flat), sink(rising)],
              [ arc(flat, 0, flat), arc(flat, 1, rising),
                arc(rising, 1, rising), arc(rising, 0, flat, [C+1])
              ],
              [C], [0], [Count]).

picked_weight(Items, Picks, Total) :-
    same_length(Items, Picks),
    automaton(Items, _-Weight, Picks, [source(s), sink(s)],
              [arc(s, 0, s), arc(s, 1, s, [Sum+Weight])], [Sum], [0], [Total]).

:- multifile clpfd:run_propagator/2.

either_known(X, Y, Flag) :-
    clpfd:make_propagator(either_known(X, Y, Flag), Propagator),
    clpfd:init_propagator(X, Propagator),
    clpfd:init_propagator(Y, Propagator),
    clpfd:trigger_once(Propagator).

clpfd:run_propagator(either_known(X, Y, Flag), State) :-
    (   ( integer(X) ; integer(Y) )
    ->  clpfd:kill(State),
        Flag = 1
    ;   true
    ).

added(X, Sum, Sum + X).

monotonically(Goal) :-
    setup_call_cleanup(set_prolog_flag(clpfd_monotonic, true),
                       once(Goal),
                       set_prolog_flag(clpfd_monotonic, false)).
