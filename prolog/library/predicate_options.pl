:- module(predicate_options,
          [ assert_predicate_options/4,
            check_predicate_option/3,
            current_option_arg/2,
            current_predicate_option/3,
            current_predicate_options/3,
            predicate_options/3
          ]).

/** <module> Declaring the options that a predicate takes
*/

:- meta_predicate
    assert_predicate_options(:, +, +, ?),
    check_predicate_option(:, ?, ?),
    current_option_arg(:, ?),
    current_predicate_option(:, ?, ?),
    current_predicate_options(:, ?, ?),
    predicate_options(:, +, +).
:- dynamic declared/4.

%!  predicate_options(:Indicator, +Place, +Options) is det.
%!  assert_predicate_options(:Indicator, +Place, +Options, ?IsNew) is semidet.
%
%   The argument at Place takes Options: each is Name(Type), or pass_to(Indicator, Place).

predicate_options(Indicator, Place, Options) :-
    assert_predicate_options(Indicator, Place, Options, _).

assert_predicate_options(Module:Indicator, Place, Options, IsNew) :-
    must_be(list, Options),
    (   forall(member(Option, Options), declared(Indicator, Module, Place, Option))
    ->  IsNew = false
    ;   IsNew = true,
        forall(( member(Option, Options), \+ declared(Indicator, Module, Place, Option) ),
               assertz(declared(Indicator, Module, Place, Option)))
    ).

%!  current_option_arg(:Indicator, ?Place) is nondet.
%!  current_predicate_options(:Indicator, ?Place, -Options) is nondet.
%!  current_predicate_option(:Indicator, ?Place, ?Option) is nondet.
%!  check_predicate_option(:Indicator, +Place, +Option) is det.
%
%   Ask which argument of a predicate takes options and which ones, as
%   predicate_options/3 declared. The check raises an error for any other option.

current_option_arg(Module:Indicator, Place) :-
    distinct(Indicator-Place, visible(Module:Indicator, Place, _, _)).

current_predicate_options(Indicator, Place, Options) :-
    current_option_arg(Indicator, Place),
    findall(Option, accepted(Indicator, Place, [], Option), Options).

current_predicate_option(Indicator, Place, Option) :-
    accepted(Indicator, Place, [], Declared),
    same_functor(Declared, Option),
    Declared =.. [_|Types],
    Option =.. [_|Values],
    maplist(check_value, Types, Values).

check_predicate_option(Indicator, Place, Option) :-
    (   current_predicate_option(Indicator, Place, Option)
    ->  true
    ;   existence_error(option, Option)
    ).

check_value(Type, Value) :-
    (   ( var(Value) ; Type = -_ )
    ->  true
    ;   Type = +Plain
    ->  must_be(Plain, Value)
    ;   must_be(Type, Value)
    ).

accepted(Indicator, Place, Callers, Option) :-
    visible(Indicator, Place, Module, Declared),
    (   Declared = pass_to(Callee, CalleePlace)
    ->  strip_module(Module:Callee, Home, Plain),
        \+ memberchk(Home:Plain, Callers),
        accepted(Home:Plain, CalleePlace, [Home:Plain|Callers], Option)
    ;   Option = Declared
    ).

visible(Context:Indicator, Place, Module, Option) :-
    declared(Indicator, Module, Place, Option),
    (   Module = Context
    ->  true
    ;   pi_head(Indicator, Head),
        predicate_property(Context:Head, imported_from(Module))
    ).
