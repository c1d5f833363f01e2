% Deep recursion that leaves a choice point at every level.

bench(Sum) :-
    numbers(300000, List),
    weigh(List, Weights),
    total(Weights, Sum),
    !.

numbers(N, [N|Rest]) :- N > 0, M is N-1, numbers(M, Rest).
numbers(_, []).

weigh([], []).
weigh([N|Ns], [W|Ws]) :- weight(N, W), weigh(Ns, Ws).

weight(N, light(N)).
weight(N, heavy(N)).

total([], 0).
total([light(N)|Ws], Sum) :- total(Ws, Rest), Sum is Rest+N.
total([_|Ws], Sum) :- total(Ws, Sum).
