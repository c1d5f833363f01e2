% Term rewriting with functor/3 and arg/3, which builds a large normal form.

bench(Leaves) :-
    formula(10, Formula),
    normal(Formula, Normal),
    leaves(Normal, 0, Leaves).

formula(0, p(0)) :- !.
formula(N, implies(or(p(N), Inner), and(Inner, not(q(N))))) :-
    M is N-1,
    formula(M, Inner).

normal(Term, Term) :-
    atomic(Term),
    !.
normal(Term, Normal) :-
    functor(Term, Name, Arity),
    functor(Middle, Name, Arity),
    normal_arguments(Arity, Term, Middle),
    (   rewrite(Middle, Next)
    ->  normal(Next, Normal)
    ;   Normal = Middle
    ).

normal_arguments(0, _, _) :- !.
normal_arguments(N, Old, New) :-
    arg(N, Old, Before),
    arg(N, New, After),
    normal(Before, After),
    M is N-1,
    normal_arguments(M, Old, New).

rewrite(and(P, Q), if(P, if(Q, t, f), f)).
rewrite(or(P, Q), if(P, t, if(Q, t, f))).
rewrite(not(P), if(P, f, t)).
rewrite(implies(P, Q), if(P, if(Q, t, f), t)).
rewrite(if(t, P, _), P).
rewrite(if(f, _, Q), Q).

leaves(Term, N0, N) :-
    (   Term = if(A, B, C)
    ->  leaves(A, N0, N1), leaves(B, N1, N2), leaves(C, N2, N)
    ;   N is N0+1
    ).
