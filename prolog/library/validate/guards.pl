:- module('$validate_guards', [guarded_rule/3]).
:- use_module(library(prolog_code), [comma_list/2]).
:- use_module(library(validate/shortcuts)).

/** <module> Rules that go on after an error

An exception would end the search through a document, and leave its other records unchecked. So
each goal of a rule catches its own, reports it at the record in hand, and fails to the next.
*/

%!  guarded_rule(+Module, +Clause, -Guarded) is semidet.
%
%   Guarded is a clause of check/2 with its goals so protected.

guarded_rule(Module, (check(Rule, Document) :- Body), (check(Rule, Document) :- Guarded)) :-
    term_variables(Document, Known),
    guarded(Body, Module, Known, Guarded).

% Known has the variables that may be bound by now, the latest first.
guarded(Body, Module, Known, Guarded) :-
    comma_list(Body, Goals),
    guarded_goals(Goals, Module, Known, Each),
    comma_list(Guarded, Each).

guarded_goals([], _, _, []).
guarded_goals([Goal|Goals], Module, Known, [Guarded|Rest]) :-
    (   nonvar(Goal),
        guarded_goal(Goal, Module, Known, General)
    ->  true
    ;   failing_on_error(Goal, Known, General)
    ),
    (   shortcut(Goal, Module, Shortcut)
    ->  Guarded = ( Shortcut -> true ; General )
    ;   Guarded = General
    ),
    now_known(Goal, Known, Known1),
    guarded_goals(Goals, Module, Known1, Rest).

now_known(Goal, Known, All) :-
    term_variables(Known-Goal, Variables),
    append(Known, New, Variables),
    !,
    reverse(New, Latest),
    append(Latest, Known, All).

failing_on_error(Goal, Known, catch(Goal, Ball, ( validate:raised(Known, Ball), fail ))).

succeeding_on_error(Goal, Known, catch(Goal, Ball, validate:raised(Known, Ball))).

guarded_goal(!, _, _, !).
guarded_goal(member(Item, List), _, _, member(Item, List)) :-
    var(Item),
    var(List).
guarded_goal(must(Where, Goal, Message), Module, Known, Inline) :-
    is_ours(Module, must(_, _, _)),
    expectation(error, Where, Module:Goal, Message, Known, Inline).
guarded_goal(should(Where, Goal, Message), Module, Known, Inline) :-
    is_ours(Module, should(_, _, _)),
    expectation(warning, Where, Module:Goal, Message, Known, Inline).
guarded_goal(forall(Each, Action), Module, Known, Guarded) :-
    now_known(Each, Known, Inner),
    guarded_action(Action, Module, Inner, GuardedAction),
    succeeding_on_error(forall(Each, GuardedAction), Known, Guarded).
guarded_goal(maplist(Closure, List), Module, Known, Guarded) :-
    callable(Closure),
    Closure \= (_>>_),
    Each = '$validate_guards':call_guarded(Module:Closure),
    failing_on_error(maplist(Each, List), Known, Guarded).
guarded_goal(Control, Module, Known, Guarded) :-
    (   sub_term(Cut, Control),
        Cut == !
    ->  branches(Control, guarded, Module, Known, Guarded)
    ;   branches(Control, bare, Module, Known, Inner),
        failing_on_error(Inner, Known, Guarded)
    ).

% As must/3, but the goal is compiled in place, and the message is put together only if it fails.
expectation(Severity, Where, Module:Goal, Message, Known,
            ( validate:count_check,
              (   catch(Goal, Ball, Raised)
              ->  true
              ;   Failed
              )
            )) :-
    succeeding_on_error(validate:raised_at(Where, Ball), Known, Raised),
    succeeding_on_error(validate:failed(Severity, Where, Module:Goal, Message), Known, Failed).

% Failure would end the forall/2.
guarded_action(Action, Module, Known, Guarded) :-
    (   nonvar(Action),
        Action = forall(_, _)
    ->  guarded_goal(Action, Module, Known, Guarded)
    ;   succeeding_on_error(Action, Known, Guarded)
    ).

call_guarded(Closure, Item) :-
    catch(call(Closure, Item), Ball, validate:raised([Item], Ball)).

% An error in a condition should not lead to the other branch. So conditions are bare, within one
% guard around the whole, unless that would hide a cut.
branches((Left ; Right), Conditions, Module, Known, (GuardedLeft ; GuardedRight)) :-
    (   nonvar(Left),
        Left \= (_ ; _),
        branches(Left, Conditions, Module, Known, GuardedLeft)
    ->  true
    ;   guarded(Left, Module, Known, GuardedLeft)
    ),
    guarded(Right, Module, Known, GuardedRight).
branches(Control, Conditions, Module, Known, Guarded) :-
    Control =.. [Arrow, If, Then],
    memberchk(Arrow, [->, *->]),
    (   Conditions == bare
    ->  GuardedIf = If
    ;   failing_on_error(If, Known, GuardedIf)
    ),
    now_known(If, Known, Inner),
    guarded(Then, Module, Inner, GuardedThen),
    Guarded =.. [Arrow, GuardedIf, GuardedThen].
