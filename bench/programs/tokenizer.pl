% A DCG over character codes, which reads and evaluates a long sum.

bench(Value) :-
    source(8000, Codes),
    phrase(tokens(Tokens), Codes),
    phrase(sum(0, Value), Tokens).

source(0, []) :- !.
source(N, Codes) :-
    atom_codes('+ (width * 12) + 345 ', Piece),
    append(Piece, Rest, Codes),
    M is N-1,
    source(M, Rest).

tokens(Tokens) --> [Code], { code_type(Code, space) }, !, tokens(Tokens).
tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(number(N)) --> digit(D), digits(Ds), { number_codes(N, [D|Ds]) }.
token(name(Name)) --> letter(L), letters(Ls), { atom_codes(Name, [L|Ls]) }.
token(Mark) --> [Code], { memberchk(Code, [0'+, 0'*, 0'(, 0')]), char_code(Mark, Code) }.

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].
digit(D) --> [D], { D >= 0'0, D =< 0'9 }.

letters([L|Ls]) --> letter(L), !, letters(Ls).
letters([]) --> [].
letter(L) --> [L], { code_type(L, alpha) }.

sum(V0, V) --> [+], !, factor(X), { V1 is V0+X }, sum(V1, V).
sum(V, V) --> [].

factor(N) --> [number(N)].
factor(7) --> [name(width)].
factor(V) --> ['('], factor(A), [*], factor(B), [')'], { V is A*B }.
