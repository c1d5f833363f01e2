% Stacks near the end of the 2 GB that an instance can address. Too large for `npm test`.

:- initialization(main, main).

check('a cut works above twelve million choice points') :-
    choices(12_000_000),
    findall(X, first_large([1, 2, 3], X), Found),
    Found == [2].
check('a heap that outgrows the memory raises an error, and there is room afterwards') :-
    catch(hoard([]), error(Formal, _), true),
    Formal == resource_error(memory),
    numlist(1, 100_000, Numbers),
    sum_list(Numbers, 5_000_050_000).

choices(0) :- !.
choices(N) :- ( true ; true ), M is N-1, choices(M).

first_large(List, X) :- ( member(X, List), X > 1 -> true ).

hoard(Rows) :- functor(Row, row, 60_000_000), hoard([Row|Rows]).

main :-
    set_prolog_flag(stack_limit, 16_000_000_000),
    findall(About, clause(check(About), _), All),
    exclude(passes, All, Failed),
    forall(member(About, Failed), format('FAILED: ~w~n', [About])),
    length(All, Count),
    length(Failed, Failures),
    Passes is Count-Failures,
    format('~d passed, ~d failed~n', [Passes, Failures]),
    Failures =:= 0.

passes(About) :- \+ \+ check(About).
