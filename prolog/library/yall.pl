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

%!  >>(+Parameters, :Body, ...) is nondet.
%!  /(+Free, :Body, ...) is nondet.
%
%   Calls a copy of Body, in which only the variables of Free are shared with the caller.

:- use_foreign_library(foreign(yall)).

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
    ;   subsumes_term({_}, Free)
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

system:goal_expansion(Call, Goal) :-
    compound(Call),
    compound_name_arity(Call, Name, _),
    ( Name == (>>) ; Name == (/) ),
    !,
    compiled(Call, Goal).
