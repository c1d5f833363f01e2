:- module(dif,
          [ dif/2
          ]).

/** <module> Terms that must stay different
*/

%!  dif(@A, @B) is semidet.
%
%   Fails as soon as A and B become identical.

dif(A, B) :-
    (   atomic(A)
    ->  not_constant(B, A)
    ;   atomic(B)
    ->  not_constant(A, B)
    ;   unifiable(A, B, Bindings)
    ->  % All the bindings must come about, so it is enough to watch one.
        Bindings = [Variable=Value|_],
        Constraint = apart(_Done, Bindings),
        watch(Variable, Constraint),
        (   var(Value)
        ->  watch(Value, Constraint)
        ;   true
        ),
        mention(Bindings, Constraint)
    ;   true
    ).

not_constant(Term, Constant) :-
    (   var(Term)
    ->  watch(Term, apart(_Done, [Term=Constant]))
    ;   Term \== Constant
    ).

% Only with several bindings can another variable settle the constraint or show it.

mention(Bindings, Constraint) :-
    (   Bindings = [_|Others],
        Others \== []
    ->  sides(Others, Variables, _),
        watch_all(Variables, Constraint)
    ;   true
    ).

watch_all([], _).
watch_all([Variable|Variables], Constraint) :-
    watch(Variable, Constraint),
    watch_all(Variables, Constraint).

watch(Variable, Constraint) :-
    (   get_attr(Variable, dif, Earlier)
    ->  put_attr(Variable, dif, [Constraint|Earlier])
    ;   put_attr(Variable, dif, [Constraint])
    ).

sides([], [], []).
sides([Variable=Value|Bindings], [Variable|Variables], [Value|Values]) :-
    sides(Bindings, Variables, Values).

attr_unify_hook([], _).
attr_unify_hook([apart(Done, Bindings)|Constraints], Value) :-
    (   nonvar(Done)
    ->  true
    ;   Done = true,
        (   Bindings = [A=B]
        ->  true
        ;   sides(Bindings, A, B)
        ),
        dif(A, B),
        release_all(Bindings)
    ),
    attr_unify_hook(Constraints, Value).

% A variable whose constraints are all settled becomes a plain one again.

release_all([]).
release_all([Variable=Value|Bindings]) :-
    release(Variable),
    release(Value),
    release_all(Bindings).

release(Term) :-
    (   get_attr(Term, dif, Constraints),
        all_done(Constraints)
    ->  del_attr(Term, dif)
    ;   true
    ).

all_done([]).
all_done([apart(Done, _)|Constraints]) :-
    nonvar(Done),
    all_done(Constraints).

attribute_goals(Variable) -->
    { get_attr(Variable, dif, Constraints) },
    goals(Constraints).

goals([]) -->
    [].
goals([apart(Done, Bindings)|Older]) -->
    goals(Older),
    (   { nonvar(Done) }
    ->  []
    ;   { Done = true,
          reverse(Bindings, Ordered),
          sides(Ordered, Variables, Values)
        },
        (   { Bindings = [A=B] }
        ->  (   { var(B) }
            ->  [dif(B, A)]
            ;   [dif(A, B)]
            )
        ;   { A =.. [f|Variables],
              B =.. [f|Values]
            },
            [dif(A, B)]
        )
    ).
