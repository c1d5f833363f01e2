:- module(arithmetic,
          [ arithmetic_expression_value/2,
            arithmetic_function/1
          ]).

/** <module> Arithmetic functions defined by predicates
*/

:- meta_predicate arithmetic_expression_value(:, -), arithmetic_function(:).
:- dynamic function/3.
:- multifile system:goal_expansion/2.

%!  arithmetic_function(:Indicator) is det.
%
%   Lets the clauses that follow use Name/Arity in is/2 and in comparisons. It is computed by the
%   predicate of that name, whose extra, last argument is the result.

arithmetic_function(Module:Indicator) :-
    (   Indicator = Name/Arity
    ->  must_be(atom, Name),
        must_be(nonneg, Arity),
        retractall(function(Name, Arity, Module)),
        assertz(function(Name, Arity, Module))
    ;   type_error(predicate_indicator, Indicator)
    ).

%!  arithmetic_expression_value(:Expression, -Value) is nondet.
%
%   As is/2, with the declared functions, for an expression that is built at run time.

arithmetic_expression_value(Module:Expression, Value) :-
    with_calls(Module, Expression, Plain, Goal, Value is Plain),
    call(Module:Goal).

% Programs ask this whether a term is a built-in function.
evaluable(Function) :-
    current_arithmetic_function(Function).

% Goal calls the declared functions of Expression, and then Last. Plain has their results.
with_calls(Module, Expression, Plain, Goal, Last) :-
    (   callable(Expression),
        Expression \= [_|_]
    ->  (   compound(Expression)
        ->  compound_name_arguments(Expression, Name, Arguments)
        ;   Name-Arguments = Expression-[]
        ),
        foldl(with_calls(Module), Arguments, Operands, Goal, Next),
        length(Arguments, Arity),
        (   default_module(Module, Home),
            function(Name, Arity, Home)
        ->  foldl(evaluated, Operands, Values, Next, (Call, Last)),
            append(Values, [Plain], All),
            Call =.. [Name|All]
        ;   Next = Last,
            (   atom(Expression)
            ->  Plain = Expression
            ;   compound_name_arguments(Plain, Name, Operands)
            )
        )
    ;   Plain-Goal = Expression-Last
    ).

evaluated(Operand, Value, Goal, Next) :-
    (   callable(Operand)
    ->  Goal = (Value is Operand, Next)
    ;   Value-Goal = Operand-Next
    ).

% A hook whose head names its goal costs the other goals nothing.
system:goal_expansion(A is B, Goal) :- test_with_calls(is, A, B, Goal).
system:goal_expansion(A =:= B, Goal) :- test_with_calls(=:=, A, B, Goal).
system:goal_expansion(A =\= B, Goal) :- test_with_calls(=\=, A, B, Goal).
system:goal_expansion(A < B, Goal) :- test_with_calls(<, A, B, Goal).
system:goal_expansion(A > B, Goal) :- test_with_calls(>, A, B, Goal).
system:goal_expansion(A =< B, Goal) :- test_with_calls(=<, A, B, Goal).
system:goal_expansion(A >= B, Goal) :- test_with_calls(>=, A, B, Goal).

test_with_calls(Name, Left, Right, Goal) :-
    \+ \+ function(_, _, _),
    prolog_load_context(module, Module),
    (   Name == is
    ->  PlainLeft-Goal = Left-Next
    ;   with_calls(Module, Left, PlainLeft, Goal, Next)
    ),
    with_calls(Module, Right, PlainRight, Next, Last),
    Last =.. [Name, PlainLeft, PlainRight],
    Goal \== Last.
