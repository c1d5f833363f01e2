:- module(when,
          [ when/2
          ]).

/** <module> Goals that wait for a condition
*/

:- meta_predicate
    when(+, 0).

%!  when(+Condition, :Goal) is nondet.
%
%   Calls Goal once Condition holds. A condition is nonvar(X), ground(X),
%   ?=(X, Y), or a conjunction or disjunction of conditions.
%
%   @error domain_error(when_condition, Condition)

when(Condition, Goal) :-
    must_be_condition(Condition, 0),
    try(waiting(_Done, Condition, Goal)).

must_be_condition(Condition, Depth) :-
    (   var(Condition)
    ->  throw(error(instantiation_error, _))
    ;   Depth == 100,
        cyclic_term(Condition)
    ->  throw(error(type_error(expression, Condition), _))
    ;   ( Condition = (A, B) ; Condition = (A ; B) )
    ->  Deeper is Depth+1,
        must_be_condition(A, Deeper),
        must_be_condition(B, Deeper)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) )
    ->  true
    ;   throw(error(domain_error(when_condition, Condition), _))
    ).

try(waiting(Done, Condition0, Goal)) :-
    (   nonvar(Done)
    ->  true
    ;   Done = true,
        remainder(Condition0, Condition, Watched, []),
        (   Condition == true
        ->  call(Goal)
        ;   watch(Watched, waiting(_, Condition, Goal))
        )
    ).

% remainder(+Condition, -Rest)// lists the variables whose binding could satisfy Rest.

remainder(nonvar(X), Rest) -->
    (   { nonvar(X) }
    ->  { Rest = true }
    ;   { Rest = nonvar(X) },
        [X]
    ).
remainder(ground(Term), Rest) -->
    (   { nonground(Term, X) }
    ->  { Rest = ground(Term) },
        [X]
    ;   { Rest = true }
    ).
remainder(?=(A, B), Rest, Watched, Tail) :-
    (   unifiable(A, B, [Binding|Bindings])
    ->  Rest = ?=(A, B),
        term_variables([Binding|Bindings], Watched, Tail)
    ;   Rest = true,
        Watched = Tail
    ).
remainder((A, B), Rest) -->
    remainder(A, RestA),
    (   { RestA == true }
    ->  remainder(B, Rest)
    ;   { Rest = (RestA, B) }
    ).
remainder((A ; B), Rest) -->
    remainder(A, RestA),
    remainder(B, RestB),
    {   ( RestA == true ; RestB == true )
    ->  Rest = true
    ;   Rest = (RestA ; RestB)
    }.

watch([], _).
watch([Variable|Variables], Waiting) :-
    (   get_attr(Variable, when, Earlier)
    ->  still_waiting(Earlier, Others)
    ;   Others = []
    ),
    put_attr(Variable, when, [Waiting|Others]),
    watch(Variables, Waiting).

still_waiting([], []).
still_waiting([Waiting|All], Open) :-
    (   arg(1, Waiting, Done),
        var(Done)
    ->  Open = [Waiting|Others]
    ;   Open = Others
    ),
    still_waiting(All, Others).

attr_unify_hook(Newest, _) :-
    try_oldest_first(Newest).

try_oldest_first([]).
try_oldest_first([Waiting|Older]) :-
    try_oldest_first(Older),
    try(Waiting).

attribute_goals(Variable) -->
    { get_attr(Variable, when, Newest) },
    goals(Newest).

% Marking a goal done shows it once, however many variables it waits on.

goals([]) -->
    [].
goals([waiting(Done, Condition, Goal)|Older]) -->
    goals(Older),
    (   { var(Done) }
    ->  { Done = true },
        [when(Condition, Goal)]
    ;   []
    ).
