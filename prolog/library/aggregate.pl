:- module(aggregate,
          [ aggregate/3,
            aggregate/4,
            aggregate_all/3,
            aggregate_all/4,
            foreach/2,
            free_variables/4
          ]).

/** <module> Counts, sums, extremes and collections of the solutions of a goal
*/

:- meta_predicate
    aggregate(?, ^, -),
    aggregate(?, ?, ^, -),
    aggregate_all(?, 0, -),
    aggregate_all(?, ?, 0, -),
    foreach(0, 0).

%!  aggregate_all(+Spec, :Goal, -Result) is semidet.
%
%   Spec is `count`, sum(X), max(X), min(X), max(X, Witness), min(X, Witness), bag(X), set(X), or a
%   compound of these. The first six run in constant memory. An extreme of no solutions fails.

aggregate_all(Spec, Goal, Result) :-
    (   nonvar(Spec),
        running(Spec, Initial)
    ->  State = state(Initial, _),
        accumulate(Spec, Goal, State),
        arg(1, State, Final),
        Final \== none,
        Result = Final
    ;   plan(Spec, Plan, Row),
        without_carets(Goal, Plain),
        findall(Row, Plain, Rows),
        conclude(Plan, Rows, Result)
    ).

running(count, 0).
running(sum(_), 0).
running(max(_), none).
running(min(_), none).
running(max(_, _), none).
running(min(_, _), none).

accumulate(Spec, Goal, State) :-
    (   call(Goal),
        arg(1, State, Old),
        improve(Spec, Old, New),
        nb_setarg(1, State, New),
        fail
    ;   true
    ).

% Fails if the solution changes nothing.
improve(count, Old, New) :-
    New is Old+1.
improve(sum(Amount), Old, New) :-
    New is Old+Amount.
improve(max(Amount), Old, New) :-
    (   Old == none
    ->  New is Amount
    ;   New is max(Old, Amount)
    ).
improve(min(Amount), Old, New) :-
    (   Old == none
    ->  New is Amount
    ;   New is min(Old, Amount)
    ).
improve(max(Amount, Witness), Old, max(Amount, Witness)) :-
    (   Old = max(Best, _)
    ->  Amount > Best
    ;   must_be(number, Amount)
    ).
improve(min(Amount, Witness), Old, min(Amount, Witness)) :-
    (   Old = min(Best, _)
    ->  Amount < Best
    ;   must_be(number, Amount)
    ).

without_carets(Goal, Module:Plain) :-
    strip_module(Goal, Context, Inner),
    (   nonvar(Inner),
        Inner = _^Body
    ->  without_carets(Context:Body, Module:Plain)
    ;   Module:Plain = Context:Inner
    ).

%!  aggregate_all(+Spec, +Discriminator, :Goal, -Result) is semidet.
%
%   Solutions that agree on Discriminator and on Spec count once.

aggregate_all(Spec, Discriminator, Goal, Result) :-
    plan(Spec, Plan, Row),
    without_carets(Goal, Plain),
    findall(Discriminator-Row, Plain, Found),
    sort(Found, Distinct),
    pairs_values(Distinct, Rows),
    conclude(Plan, Rows, Result).

%!  aggregate(+Spec, :Goal, -Result) is nondet.
%!  aggregate(+Spec, +Discriminator, :Goal, -Result) is nondet.
%
%   One Result for each binding of the free variables of Goal, as with bagof/3 and setof/3.

aggregate(Spec, Goal, Result) :-
    plan(Spec, Plan, Row),
    bagof(Row, Goal, Rows),
    conclude(Plan, Rows, Result).

aggregate(Spec, Discriminator, Goal, Result) :-
    plan(Spec, Plan, Row),
    setof(Discriminator-Row, Goal, Distinct),
    pairs_values(Distinct, Rows),
    conclude(Plan, Rows, Result).

% Row is what to collect from each solution, and Plan is what to do with the rows.
plan(Spec, Plan, Row) :-
    (   nonvar(Spec),
        operation(Spec, Operation, Row)
    ->  Plan = one(Operation)
    ;   compound(Spec)
    ->  compound_name_arguments(Spec, Name, Specs),
        maplist(must_be_operation, Specs, Operations, Row),
        Plan = many(Name, Operations)
    ;   must_be_operation(Spec, _, _)
    ).

must_be_operation(Spec, Operation, Row) :-
    (   var(Spec)
    ->  instantiation_error(Spec)
    ;   operation(Spec, Operation, Row)
    ->  true
    ;   callable(Spec)
    ->  domain_error(aggregate_template, Spec)
    ;   type_error(aggregate_template, Spec)
    ).

operation(count, count, 1).
operation(sum(Amount), sum, Amount).
operation(max(Amount), max, Amount).
operation(min(Amount), min, Amount).
operation(max(Amount, Witness), witnessed(max), Amount-Witness).
operation(min(Amount, Witness), witnessed(min), Amount-Witness).
operation(bag(Item), bag, Item).
operation(set(Item), set, Item).

conclude(one(Operation), Rows, Result) :-
    reduce(Operation, Rows, Found),
    Result = Found.
conclude(many(Name, Operations), Rows, Result) :-
    reduce_columns(Operations, Rows, Results),
    compound_name_arguments(Result, Name, Results).

reduce_columns([], _, []).
reduce_columns([Operation|Operations], Rows, [Result|Results]) :-
    maplist(first_and_rest, Rows, Column, Rests),
    reduce(Operation, Column, Result),
    reduce_columns(Operations, Rests, Results).

first_and_rest([First|Rest], First, Rest).

reduce(count, Items, Count) :-
    length(Items, Count).
reduce(sum, Amounts, Sum) :-
    sum_list(Amounts, Sum).
reduce(max, Amounts, Max) :-
    max_list(Amounts, Greatest),
    Max is Greatest.
reduce(min, Amounts, Min) :-
    min_list(Amounts, Least),
    Min is Least.
reduce(witnessed(Extreme), [Amount-Witness|Pairs], Result) :-
    First is Amount,
    foldl(better(Extreme), Pairs, First-Witness, Best-Holder),
    Result =.. [Extreme, Best, Holder].
reduce(bag, Items, Items).
reduce(set, Items, Set) :-
    sort(Items, Set).

better(Extreme, Amount-Witness, Best-Holder, Winner) :-
    Value is Amount,
    (   ( Extreme == max -> Value > Best ; Value < Best )
    ->  Winner = Value-Witness
    ;   Winner = Best-Holder
    ).

%!  foreach(:Generator, :Goal) is nondet.
%
%   Calls the conjunction of the instances of Goal that Generator yields, keeping its bindings.

foreach(Generator, Goal) :-
    term_variables(Generator, Generated),
    term_variables(Goal, Used),
    include(among(Used), Generated, Shared),
    findall(Shared, Generator, Instances),
    skeleton(Shared, Goal, Skeleton, Parts, []),
    pairs_keys_values(Parts, Holes, Constants),
    call_instances(Instances, Shared-Holes-Skeleton, Constants).

call_instances([], _, _).
call_instances([Values|Instances], Template, Constants) :-
    copy_term_nat(Template, Values-Constants-Instance),
    call(Instance),
    call_instances(Instances, Template, Constants).

% Leaves a hole for each part that has none of Shared: it may be large, or changed in place.
skeleton(Shared, Term, Skeleton, Parts, Rest) :-
    term_variables(Term, Variables),
    (   \+ ( member(Variable, Shared), among(Variables, Variable) )
    ->  Parts = [Skeleton-Term|Rest]
    ;   var(Term)
    ->  Skeleton-Parts = Term-Rest
    ;   compound_name_arguments(Term, Name, Arguments),
        foldl(skeleton(Shared), Arguments, Skeletons, Parts, Rest),
        compound_name_arguments(Skeleton, Name, Skeletons)
    ).

among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

%!  free_variables(:Goal, +Bound, +Known, -Free) is det.
%
%   Free is Known after those variables of Goal that neither Bound nor a quantifier holds.

free_variables(Goal, Bound, Known, Free) :-
    unquantified(Goal, Bound, Found, []),
    term_variables(Found, Distinct),
    exclude(among(Known), Distinct, New),
    append(New, Known, Free).

unquantified(Term, Bound, Found, Rest) :-
    (   var(Term)
    ->  (   sub_var(Term, Bound)
        ->  Found = Rest
        ;   Found = [Term|Rest]
        )
    ;   quantifier(Term, Hidden, Scope)
    ->  unquantified(Scope, Hidden-Bound, Found, Rest)
    ;   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        foldl(unquantified_in(Bound), Arguments, Found, Rest)
    ;   Found = Rest
    ).

unquantified_in(Bound, Term, Found, Rest) :-
    unquantified(Term, Bound, Found, Rest).

quantifier(\+ _, [], true).
quantifier(not(_), [], true).
quantifier(Hidden^Goal, Hidden, Goal).
quantifier(bagof(Hidden, Goal, Bag), Hidden, Goal-Bag).
quantifier(setof(Hidden, Goal, Set), Hidden, Goal-Set).
