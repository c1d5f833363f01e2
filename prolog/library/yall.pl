:- module(yall,
          [ (/)/2,
            (/)/3,
            (/)/4,
            (/)/5,
            (/)/6,
            (/)/7,
            (/)/8,
            (/)/9,
            (>>)/2,
            (>>)/3,
            (>>)/4,
            (>>)/5,
            (>>)/6,
            (>>)/7,
            (>>)/8,
            (>>)/9,
            is_lambda/1,
            lambda_calls/2,
            lambda_calls/3
          ]).

/** <module> Lambda expressions: `{Free}/[Parameters]>>Body` and `{Free}/Body`
*/

:- meta_predicate
    '>>'(?, 0),
    '>>'(?, :, ?),
    '>>'(?, :, ?, ?),
    '>>'(?, :, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?, ?),
    '/'(?, 0),
    '/'(?, 1, ?),
    '/'(?, 2, ?, ?),
    '/'(?, 3, ?, ?, ?),
    '/'(?, 4, ?, ?, ?, ?),
    '/'(?, 5, ?, ?, ?, ?, ?),
    '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '/'(?, 7, ?, ?, ?, ?, ?, ?, ?).

%!  >>(+Parameters, :Body, ...) is nondet.
%!  /(+Free, :Body, ...) is nondet.
%
%   Calls a copy of Body, in which only the variables of Free are shared with the caller.

'>>'(Head, Body) :-
    call_lambda(Head, Body, []).

'>>'(Head, Body, A) :-
    call_lambda(Head, Body, [A]).

'>>'(Head, Body, A, B) :-
    call_lambda(Head, Body, [A, B]).

'>>'(Head, Body, A, B, C) :-
    call_lambda(Head, Body, [A, B, C]).

'>>'(Head, Body, A, B, C, D) :-
    call_lambda(Head, Body, [A, B, C, D]).

'>>'(Head, Body, A, B, C, D, E) :-
    call_lambda(Head, Body, [A, B, C, D, E]).

'>>'(Head, Body, A, B, C, D, E, F) :-
    call_lambda(Head, Body, [A, B, C, D, E, F]).

'>>'(Head, Body, A, B, C, D, E, F, G) :-
    call_lambda(Head, Body, [A, B, C, D, E, F, G]).

'/'(Free, Body) :-
    renamed(Free, Body, Goal),
    call(Goal).

'/'(Free, Body, A) :-
    renamed(Free, Body, Goal),
    call(Goal, A).

'/'(Free, Body, A, B) :-
    renamed(Free, Body, Goal),
    call(Goal, A, B).

'/'(Free, Body, A, B, C) :-
    renamed(Free, Body, Goal),
    call(Goal, A, B, C).

'/'(Free, Body, A, B, C, D) :-
    renamed(Free, Body, Goal),
    call(Goal, A, B, C, D).

'/'(Free, Body, A, B, C, D, E) :-
    renamed(Free, Body, Goal),
    call(Goal, A, B, C, D, E).

'/'(Free, Body, A, B, C, D, E, F) :-
    renamed(Free, Body, Goal),
    call(Goal, A, B, C, D, E, F).

'/'(Free, Body, A, B, C, D, E, F, G) :-
    renamed(Free, Body, Goal),
    call(Goal, A, B, C, D, E, F, G).

call_lambda(Head, Body, Arguments) :-
    (   nonvar(Head),
        Head = Free/Written
    ->  renamed(Free, Written-Body, Parameters-Goal)
    ;   renamed({}, Head-Body, Parameters-Goal)
    ),
    (   is_list(Parameters),
        split_arguments(Parameters, Arguments, Passed, Surplus)
    ->  Parameters = Passed,
        (   Surplus == []
        ->  call(Goal)
        ;   Call =.. [call, Goal|Surplus],
            call(Call)
        )
    ;   must_be(list, Parameters),
        domain_error(lambda_parameters, Head>>Body)
    ).

split_arguments([], Surplus, [], Surplus).
split_arguments([_|Parameters], [Argument|Arguments], [Argument|Passed], Surplus) :-
    split_arguments(Parameters, Arguments, Passed, Surplus).

% What has no variable to rename is not copied, so that setarg/3 reaches the caller's term.
renamed(Free, Term, Copy) :-
    (   is_free(Free)
    ->  true
    ;   must_be(nonvar, Free),
        type_error(lambda_free, Free)
    ),
    (   '$rename'(Free, Term, Small)
    ->  Copy = Small
    ;   term_variables(Free, Shared),
        term_variables(Shared-Term, Variables),
        append(Shared, Own, Variables),
        copy_term_nat(Own, Term, _, Copy)
    ).

%!  is_lambda(@Term) is semidet.
%
%   Term has the form Parameters>>Body.

is_lambda(Term) :-
    nonvar(Term),
    (   Term = (Head>>Body)
    ->  head_parts(Head, _, _)
    ;   Term = Free/Body,
        is_free(Free)
    ),
    strip_module(Body, _, Plain),
    callable(Plain).

head_parts(Head, Free, Parameters) :-
    (   is_list(Head)
    ->  Free = {},
        Parameters = Head
    ;   Head = Free/Parameters,
        is_free(Free),
        is_list(Parameters)
    ).

is_free(Free) :-
    (   Free == {}
    ->  true
    ;   nonvar(Free),
        Free = {_}
    ).

%!  lambda_calls(+Call, -Goal) is det.
%!  lambda_calls(+Lambda, +Arguments, -Goal) is det.
%
%   Goal is what the lambda runs. Arguments is a list, or their number.

lambda_calls(Call, Goal) :-
    compound_name_arguments(Call, Name, [Head, Body|Arguments]),
    Lambda =.. [Name, Head, Body],
    lambda_calls(Lambda, Arguments, Goal).

lambda_calls(Lambda, Count, Goal) :-
    integer(Count),
    !,
    length(Arguments, Count),
    lambda_calls(Lambda, Arguments, Goal).
lambda_calls(Lambda, Arguments, Goal) :-
    Lambda =.. [Name, Head, Body],
    (   parts(Name, Head, Free, Parameters),
        copy_term_nat(Free-Parameters-Body, Free-Passed-Closure),
        append(Passed, Surplus, Arguments)
    ->  add_arguments(Closure, Surplus, Goal)
    ;   domain_error(lambda_parameters, Lambda)
    ).

parts(>>, Head, Free, Parameters) :-
    head_parts(Head, Free, Parameters).
parts(/, Free, Free, []) :-
    is_free(Free).

add_arguments(Closure, Arguments, Goal) :-
    (   Arguments == []
    ->  Goal = Closure
    ;   Closure = Module:Inner
    ->  Goal = Module:Extended,
        add_arguments(Inner, Arguments, Extended)
    ;   Closure =.. Front,
        append(Front, Arguments, All),
        Goal =.. All
    ).

% Where this library is imported, a lambda in a clause becomes a predicate of its own. Its variables
% that are not declared free are then local to it, even those that the clause binds.
compiled(Call, Goal) :-
    \+ current_prolog_flag(xref, true),
    source_location(_, _),
    compound_name_arguments(Call, Name, [Head, Body|Arguments]),
    callable(Body),
    parts(Name, Head, Free, Written),
    (   Name == (>>)
    ->  same_length(Written, Arguments),
        Parameters = Written,
        Inner = Body
    ;   same_length(Parameters, Arguments),
        catch(add_arguments(Body, Parameters, Inner), error(_, _), fail)
    ),
    prolog_load_context(module, Module),
    functor(Call, _, Arity),
    functor(Skeleton, Name, Arity),
    current_predicate(Name, Module:Skeleton),
    predicate_property(Module:Skeleton, imported_from(yall)),
    term_variables(Free, Shared),
    copy_term_nat(Shared-Parameters-Inner, Locals-Patterns-Copy),
    % Two short hashes, since variant_sha1/2 would load the cryptography.
    findall(Hash, ( between(1, 2, Salt), variant_hash(Salt-Locals-Patterns-Copy, Hash) ), Hashes),
    atomic_list_concat(['__aux_yall'|Hashes], '_', Auxiliary),
    append(Shared, Arguments, Actuals),
    append(Locals, Patterns, Formals),
    Goal =.. [Auxiliary|Actuals],
    Definition =.. [Auxiliary|Formals],
    (   current_predicate(Auxiliary, Module:Definition)
    ->  true
    ;   expand_goal(Copy, Expanded),
        compile_aux_clauses([(Definition :- Expanded)])
    ).

:- multifile system:goal_expansion/2.

% A hook that names its goals is not called for any others.
term_expansion(lambda_hooks, Clauses) :-
    findall((system:goal_expansion(Call, Goal) :- compiled(Call, Goal)),
            ( ( Name = (>>) ; Name = (/) ),
              between(2, 9, Arity),
              functor(Call, Name, Arity)
            ),
            Clauses).

lambda_hooks.
