% catch and throw, errors of built-ins, and clean-up handlers.

bench(Caught) :-
    rounds(30000, 0, Caught).

rounds(0, Caught, Caught) :- !.
rounds(N, Caught0, Caught) :-
    catch(descend(5, N), found(Value), true),
    catch(quiet(Value), _, fail),
    catch(atom_length(f(N), _), error(type_error(_, _), _), true),
    setup_call_cleanup(true, quiet(N), quiet(N)),
    Caught1 is Caught0+Value mod 2,
    M is N-1,
    rounds(M, Caught1, Caught).

descend(0, N) :- throw(found(N)).
descend(Depth, N) :- Depth > 0, Next is Depth-1, descend(Next, N), quiet(N).

quiet(_).
