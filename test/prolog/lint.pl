:- module(lint,
          [ undefined_call/3
          ]).

/** <module> Finds calls that would raise an existence error
*/

%!  undefined_call(+Module, -Caller, -Callee) is nondet.
%
%   A clause of Caller, in Module, calls Callee, which is neither defined nor autoloadable.

undefined_call(Module, Name/Arity, Home:Missing/Count) :-
    current_predicate(Name, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, foreign),
    functor(Head, Name, Arity),
    rule(Module:Head, Rule),
    rule_body(Rule, Body),
    called(Body, Module, Home:Goal),
    \+ predicate_property(Home:Goal, defined),
    functor(Goal, Missing, Count).

rule_body((_ :- Body), Body).
rule_body((Head => Body), Goals) :-
    (   Head = (_, Guard)
    ->  Goals = (Guard, Body)
    ;   Goals = Body
    ).

called(Goal, _, _) :-
    \+ callable(Goal),
    !,
    fail.
called(Module:Goal, _, Called) :-
    !,
    atom(Module),
    called(Goal, Module, Called).
% Such a goal is called only where it exists.
called((current_predicate(_) -> _ ; Otherwise), Module, Called) :-
    !,
    called(Otherwise, Module, Called).
called(Goal, Module, Module:Goal).
called(Goal, Module, Called) :-
    compound(Goal),
    predicate_property(Module:Goal, meta_predicate(Modes)),
    arg(Place, Modes, Mode),
    arg(Place, Goal, Argument),
    strip_module(Argument, _, Plain),
    callable(Plain),
    Plain \= _:_,
    argument_goal(Mode, Argument, Inner),
    called(Inner, Module, Called).

argument_goal(^, Argument, Goal) :-
    (   Argument = _^Inner
    ->  nonvar(Inner),
        argument_goal(^, Inner, Goal)
    ;   Goal = Argument
    ).
argument_goal(//, Body, Goal) :-
    dcg_translate_rule((start --> Body), (_ :- Goal)).
argument_goal(Count, Closure, Goal) :-
    integer(Count),
    length(Extra, Count),
    extend_goal(Closure, Extra, Goal).
