% Unbounded integers: a spigot for the digits of pi, and a factorial.

bench(Sum-Residue) :-
    digits(600, 1, 180, 60, 2, 0, Sum),
    factorial(3000, 1, Factorial),
    Residue is Factorial mod 1000000007.

digits(0, _, _, _, _, Sum, Sum) :- !.
digits(N, Q, R, T, I, Sum0, Sum) :-
    U is 3*(3*I+1)*(3*I+2),
    Digit is (Q*(27*I-12)+5*R) // (5*T),
    Q1 is 10*Q*I*(2*I-1),
    R1 is 10*U*(Q*(5*I-2)+R-Digit*T),
    T1 is T*U,
    I1 is I+1,
    Sum1 is Sum0+Digit,
    M is N-1,
    digits(M, Q1, R1, T1, I1, Sum1, Sum).

factorial(0, F, F) :- !.
factorial(N, F0, F) :-
    F1 is F0*N,
    M is N-1,
    factorial(M, F1, F).
