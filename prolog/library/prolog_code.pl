:- module(prolog_code,
          [ body_term_calls/2,
            comma_list/2,
            extend_goal/3,
            head_name_arity/3,
            is_control_goal/1,
            is_predicate_indicator/1,
            mkconj/3,
            mkdisj/3,
            most_general_goal/2,
            pi_head/2,
            predicate_label/2,
            predicate_sort_key/2,
            semicolon_list/2
          ]).

/** <module> Taking goals and predicate indicators apart, and building them
*/

:- meta_predicate body_term_calls(:, -).

%!  comma_list(?Conjunction, ?Goals) is semidet.
%!  semicolon_list(?Disjunction, ?Goals) is semidet.
%
%   Convert between goals joined by `,` or by `;` and the list of those goals.

comma_list(Conjunction, Goals) :-
    chain(',', Conjunction, Goals).

semicolon_list(Disjunction, Goals) :-
    chain(;, Disjunction, Goals).

chain(Operator, Term, Operands) :-
    (   var(Term),
        is_list(Operands)
    ->  reverse(Operands, [Last|Earlier]),
        foldl(join(Operator), Earlier, Last, Term)
    ;   operands(Term, Operator, Found, []),
        Operands = Found
    ).

join(Operator, Left, Right, Term) :-
    compound_name_arguments(Term, Operator, [Left, Right]).

operands(Term, Operator, Operands, Rest) :-
    (   compound(Term),
        join(Operator, Left, Right, Term)
    ->  operands(Left, Operator, Operands, Middle),
        operands(Right, Operator, Middle, Rest)
    ;   Operands = [Term|Rest]
    ).

%!  mkconj(+Left, +Right, -Conjunction) is det.
%!  mkdisj(+Left, +Right, -Disjunction) is det.
%
%   Joins two goals, leaving out one that has no effect.

mkconj(Left, Right, Conjunction) :-
    combine(',', [true], Left, Right, Conjunction).

mkdisj(Left, Right, Disjunction) :-
    combine(;, [fail, false], Left, Right, Disjunction).

combine(Operator, Neutral, Left, Right, Term) :-
    (   atom(Left),
        memberchk(Left, Neutral)
    ->  Term = Right
    ;   atom(Right),
        memberchk(Right, Neutral)
    ->  Term = Left
    ;   operands(Left, Operator, Operands, [Right]),
        chain(Operator, Joined, Operands),
        Term = Joined
    ).

%!  pi_head(?Indicator, ?Head) is det.
%!  head_name_arity(?Head, ?Name, ?Arity) is det.
%!  most_general_goal(+Goal, -General) is det.
%
%   Convert between a head and its indicator, or its name and arity; or give a goal new
%   variables for its arguments. A module in front is kept.

pi_head(Indicator, Head) :-
    (   ( subsumes_term(_:_, Indicator) ; subsumes_term(_:_, Head) )
    ->  Indicator-Head = (Module:Inner)-(Module:Plain),
        pi_head(Inner, Plain)
    ;   subsumes_term(_//_, Indicator)
    ->  Indicator = Name//Shown,
        Arity is Shown+2,
        head_name_arity(Head, Name, Arity)
    ;   Indicator = Name/Arity
    ->  head_name_arity(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

head_name_arity(Head, Name, Arity) :-
    (   compound(Head)
    ->  compound_name_arity(Head, Name, Arity)
    ;   functor(Head, Name, Arity)
    ).

most_general_goal(Module:Goal, General) =>
    General = Module:Inner,
    most_general_goal(Goal, Inner).
most_general_goal(Goal, General) =>
    must_be(callable, Goal),
    same_functor(Goal, General).

%!  extend_goal(+Closure, +Arguments, -Goal) is det.
%
%   Goal is Closure with Arguments added at the end, as call/N would call it.

extend_goal(Closure, Arguments, Goal), var(Closure) =>
    Goal =.. [call, Closure|Arguments].
extend_goal(Module:Closure, Arguments, Goal) =>
    Goal = Module:Inner,
    extend_goal(Closure, Arguments, Inner).
extend_goal(Closure, Arguments, Goal), compound(Closure) =>
    compound_name_arguments(Closure, Name, Front),
    append(Front, Arguments, All),
    compound_name_arguments(Goal, Name, All).
extend_goal(Closure, Arguments, Goal) =>
    Goal =.. [Closure|Arguments].

%!  is_predicate_indicator(@Term) is semidet.
%!  is_control_goal(@Term) is semidet.
%
%   Term has the form Name/Arity or Name//Arity; or it is a control construct such as
%   `,` or `;`.

is_predicate_indicator(Module:Inner) => atom(Module), is_predicate_indicator(Inner).
is_predicate_indicator(Name/Arity) => atom(Name), is_of_type(nonneg, Arity).
is_predicate_indicator(Name//Arity) => is_predicate_indicator(Name/Arity).
is_predicate_indicator(_) => fail.

is_control_goal(Term) :-
    nonvar(Term),
    memberchk(Term, [(_, _), (_ ; _), (_ -> _), (_ *-> _), \+ _]).

%!  predicate_label(+Predicate, -Label) is det.
%!  predicate_sort_key(+Predicate, -Key) is det.
%
%   Label is the text of the indicator, without the module if that is `user` or `system`.

predicate_label(Predicate, Label) :-
    indicator_of(Predicate, Module, Indicator),
    (   memberchk(Module, [user, system])
    ->  format(string(Label), '~q', [Indicator])
    ;   format(string(Label), '~q:~q', [Module, Indicator])
    ).

predicate_sort_key(Predicate, Key) :-
    indicator_of(Predicate, _, Indicator),
    arg(1, Indicator, Key).

indicator_of(Predicate, Module, Indicator) :-
    strip_module(user:Predicate, Module, Plain),
    (   is_predicate_indicator(Plain)
    ->  Indicator = Plain
    ;   pi_head(Indicator, Plain)
    ).

%!  body_term_calls(:Body, -Goal) is nondet.
%
%   Goal is Body or a goal within it, found by the meta_predicate declarations.

body_term_calls(Module:Body, Goal) :-
    calls(Body, Module, Module, Goal).

calls(Body, Module, Home, Goal) :-
    strip_module(Module:Body, Context, Plain),
    callable(Plain),
    (   (   Context == Home
        ->  Goal = Plain
        ;   Goal = Context:Plain
        )
    ;   predicate_property(Context:Plain, meta_predicate(Declaration)),
        arg(Index, Declaration, Kind),
        arg(Index, Plain, Argument),
        nonvar(Argument),
        argument_goal(Kind, Argument, Inner),
        calls(Inner, Context, Home, Goal)
    ).

argument_goal(Count, Closure, Goal), integer(Count) =>
    callable(Closure),
    length(Arguments, Count),
    (   Count =:= 0
    ->  Goal = Closure
    ;   extend_goal(Closure, Arguments, Goal)
    ).
argument_goal(^, _^Inner, Goal) => argument_goal(^, Inner, Goal).
argument_goal(^, Inner, Goal) => Goal = Inner.
argument_goal(//, Body, Goal) => dcg_translate_rule((head --> Body), (_ :- Goal)).
argument_goal(_, _, _) => fail.
