% Floating-point loops.

bench(Inside) :-
    findall(x, ( between(0, 79, Row), between(0, 79, Column), inside(Row, Column) ), Points),
    length(Points, Inside).

inside(Row, Column) :-
    X is Column/32.0-2.0,
    Y is Row/32.0-1.25,
    stays(100, X, Y, 0.0, 0.0).

stays(0, _, _, _, _) :- !.
stays(N, X, Y, A, B) :-
    A*A+B*B =< 4.0,
    A1 is A*A-B*B+X,
    B1 is 2*A*B+Y,
    M is N-1,
    stays(M, X, Y, A1, B1).
