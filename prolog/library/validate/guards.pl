:- module('$validate_guards', [guarded_rule/3]).
:- autoload(library(validate/shortcuts), [shortcut/3]).

/** <module> Rules that go on after an error

An exception would end the search through a document, and leave its other records unchecked. So
each goal of a rule catches its own, reports it at the record in hand, and fails to the next.
*/

%!  guarded_rule(+Module, +Clause, -Guarded) is semidet.
%
%   Guarded is a clause of check/2 with its goals so protected.

guarded_rule(Module, (check(Rule, Document) :- Body), (check(Rule, Document) :- Guarded)) :-
    term_variables(Document, Known),
    (   nonvar(Document),
        functor(Document, Form, _),
        memberchk(Form, [row, csv, json])
    ->  Context = in(Module, shortcuts)
    ;   Context = in(Module, plain)
    ),
    guarded(Body, Context, Known, Guarded).

% Known has the variables that may be bound by now, the latest first.
guarded(Goal, _, Known, Guarded) :-
    var(Goal),
    !,
    failing_on_error(Goal, Known, Guarded).
guarded((First, Rest), Context, Known, (GuardedFirst, GuardedRest)) :-
    !,
    guarded(First, Context, Known, GuardedFirst),
    now_known(First, Known, Known1),
    guarded(Rest, Context, Known1, GuardedRest).
guarded(Goal, Context, Known, Guarded) :-
    (   guarded_goal(Goal, Context, Known, General)
    ->  true
    ;   failing_on_error(Goal, Known, General)
    ),
    (   Context = in(Module, shortcuts),
        shortcut(Goal, Module, Shortcut)
    ->  Guarded = ( Shortcut -> true ; General )
    ;   Guarded = General
    ).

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
% It reports what is no number by itself, and raises no error on data.
guarded_goal(Search, in(Module, _), _, Search) :-
    ( Search = xpath(_, _, _) ; Search = xpath_chk(_, _, _) ),
    predicate_property(Module:Search, imported_from(xpath)).
guarded_goal(must(Where, Goal, Message), in(Module, _), Known, Inline) :-
    validate:is_ours(Module, must(_, _, _)),
    expectation(error, Where, Module:Goal, Message, Known, Inline).
guarded_goal(should(Where, Goal, Message), in(Module, _), Known, Inline) :-
    validate:is_ours(Module, should(_, _, _)),
    expectation(warning, Where, Module:Goal, Message, Known, Inline).
guarded_goal(forall(Each, Action), Context, Known, Guarded) :-
    now_known(Each, Known, Inner),
    guarded_action(Action, Context, Inner, GuardedAction),
    succeeding_on_error(forall(Each, GuardedAction), Known, Guarded).
guarded_goal(maplist(Closure, List), in(Module, _), Known, Guarded) :-
    callable(Closure),
    Closure \= (_>>_),
    Each = '$validate_guards':call_guarded(Module:Closure),
    failing_on_error(maplist(Each, List), Known, Guarded).
guarded_goal(Control, Context, Known, Guarded) :-
    functor(Control, Name, 2),
    memberchk(Name, [;, ->, *->]),
    (   has_cut(Control)
    ->  branches(Control, guarded, Context, Known, Guarded)
    ;   branches(Control, bare, Context, Known, Inner),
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

has_cut(Goal) :-
    sub_term(Cut, Goal),
    Cut == !.

% Failure would end the forall/2.
guarded_action(Action, Context, Known, Guarded) :-
    (   nonvar(Action),
        Action = forall(_, _)
    ->  guarded_goal(Action, Context, Known, Guarded)
    ;   succeeding_on_error(Action, Known, Guarded)
    ).

call_guarded(Closure, Item) :-
    catch(call(Closure, Item), Ball, validate:raised([Item], Ball)).

% An error in a condition should not lead to the other branch. So conditions are bare, within one
% guard around the whole, unless that would hide a cut.
branches((Left ; Right), Conditions, Context, Known, (GuardedLeft ; GuardedRight)) :-
    (   nonvar(Left),
        Left \= (_ ; _),
        branches(Left, Conditions, Context, Known, GuardedLeft)
    ->  true
    ;   guarded(Left, Context, Known, GuardedLeft)
    ),
    guarded(Right, Context, Known, GuardedRight).
branches(Control, Conditions, Context, Known, Guarded) :-
    Control =.. [Arrow, If, Then],
    memberchk(Arrow, [->, *->]),
    (   Conditions == bare
    ->  GuardedIf = If
    ;   failing_on_error(If, Known, GuardedIf)
    ),
    now_known(If, Known, Inner),
    guarded(Then, Context, Inner, GuardedThen),
    Guarded =.. [Arrow, GuardedIf, GuardedThen].
