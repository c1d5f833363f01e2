% Compiles comparisons to plain arithmetic for the calls in which the variables
% are integers. Included by library(clpfd).

comparison_test(#=, =:=).
comparison_test(#\=, =\=).
comparison_test(#<, <).
comparison_test(#=<, =<).
comparison_test(#>, >).
comparison_test(#>=, >=).

expand_comparison(Goal, Expansion) :-
    current_prolog_flag(clpfd_monotonic, false),
    prolog_load_context(module, Module),
    current_predicate(_, Module:Goal),
    predicate_property(Module:Goal, imported_from(clpfd)),
    Goal =.. [Name, Left, Right],
    General = clpfd:post_comparison(Name, Left, Right),
    (   Name == (#=),
        ( var(Left), Result-Source = Left-Right ; var(Right), Result-Source = Right-Left )
    ->  plain(Source, Value, Checks, []),
        Quick = ( var(Result) -> Result is Value
                ; integer(Result) -> Result =:= Value
                ; General
                ),
        term_variables(Source, Vars)
    ;   plain(Left, A, Checks, More),
        plain(Right, B, More, []),
        comparison_test(Name, Test),
        Quick =.. [Test, A, B],
        term_variables(Goal, Vars)
    ),
    integer_checks(Vars, Guards, Checks),
    (   Guards == []
    ->  Expansion = Quick
    ;   conjunction(Guards, Guard),
        Expansion = ( Guard -> Quick ; General )
    ).

integer_checks([]) --> [].
integer_checks([Var|Vars]) --> [integer(Var)], integer_checks(Vars).

conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest),
        conjunction(Goals, Rest)
    ).

% The expression as is/2 takes it, and the tests under which is/2 gives its value.
plain(Term, Plain) -->
    (   { var(Term) ; integer(Term) }
    ->  { Plain = Term }
    ;   { Term = #(Plain) ; Term = ?(Plain) }
    ->  { var(Plain) }
    ;   { compound(Term),
          compound_name_arguments(Term, Name, Arguments)
        },
        foldl(plain, Arguments, Plains),
        { compound_name_arguments(Plain, Name, Plains) },
        defined(Plain)
    ).

defined(-_) --> [].
defined(\_) --> [].
defined(abs(_)) --> [].
defined(_ + _) --> [].
defined(_ - _) --> [].
defined(_ * _) --> [].
defined(_ /\ _) --> [].
defined(_ \/ _) --> [].
defined(_ xor _) --> [].
defined(_ << _) --> [].
defined(_ >> _) --> [].
defined(min(_, _)) --> [].
defined(max(_, _)) --> [].
defined(_ // Divisor) --> provided(Divisor =\= 0).
defined(_ div Divisor) --> provided(Divisor =\= 0).
defined(_ mod Divisor) --> provided(Divisor =\= 0).
defined(_ rem Divisor) --> provided(Divisor =\= 0).
defined(_ ^ Exponent) --> provided(Exponent >= 0).

provided(Test) -->
    (   { arg(1, Test, Operand), integer(Operand) }
    ->  { Test }
    ;   [Test]
    ).

:- multifile system:goal_expansion/2.
:- dynamic system:goal_expansion/2.

system:goal_expansion(A #= B, Goal) :- clpfd:expand_comparison(A #= B, Goal).
system:goal_expansion(A #\= B, Goal) :- clpfd:expand_comparison(A #\= B, Goal).
system:goal_expansion(A #< B, Goal) :- clpfd:expand_comparison(A #< B, Goal).
system:goal_expansion(A #=< B, Goal) :- clpfd:expand_comparison(A #=< B, Goal).
system:goal_expansion(A #> B, Goal) :- clpfd:expand_comparison(A #> B, Goal).
system:goal_expansion(A #>= B, Goal) :- clpfd:expand_comparison(A #>= B, Goal).
