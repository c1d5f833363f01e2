:- module('$validate_explain', [failure_trail/2]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Why a goal fails */

%!  failure_trail(+Goal, -Trail:list(string)) is det.
%
%   Goal is qualified, and fails. Trail is the subgoal that it cannot get past, then the one
%   within that, and so on, each with the values it was called with. This runs parts of Goal again.

failure_trail(Goal, Trail) :-
    findall(Texts, once(( trail(Goal, user, 8, Goals), goal_texts(Goals, Texts) )), Trails),
    append(Trails, Trail).

goal_texts(Goals, Texts) :-
    copy_term_nat(Goals, Copy),
    term_variables(Copy, Variables),
    maplist(=('$VAR'('_')), Variables),
    maplist(goal_text, Copy, Texts).

goal_text(Goal, Text) :-
    Options = [quoted(true), numbervars(true), portray(true), spacing(next_argument), max_depth(6)],
    (   Goal =.. [Name, Left, Right],
        current_op(700, xfx, Name)
    ->  Operand = [priority(699)|Options],
        format(string(Text), '~W ~w ~W', [Left, Operand, Name, Right, Operand])
    ;   format(string(Text), '~W', [Goal, Options])
    ).

trail(Module:Goal, _, Depth, Trail) :-
    !,
    trail(Goal, Module, Depth, Trail).
trail((First, Rest), Module, Depth, Trail) :-
    comma_list((First, Rest), Goals),
    furthest(Goals, Module, Failing),
    !,
    trail(Failing, Module, Depth, Trail).
trail((If -> Then ; Else), Module, Depth, Trail) :-
    !,
    (   Module:If
    ->  trail(Then, Module, Depth, Trail)
    ;   trail(Else, Module, Depth, Trail)
    ).
trail((If -> Then), Module, Depth, Trail) :-
    !,
    trail((once(If), Then), Module, Depth, Trail).
trail(once(Goal), Module, Depth, Trail) :-
    !,
    trail(Goal, Module, Depth, Trail).
trail(forall(Each, Goal), Module, Depth, Trail) :-
    Module:Each,
    \+ Module:Goal,
    !,
    trail(Goal, Module, Depth, Trail).
trail(\+ Goal, Module, _, [\+ Shown]) :-
    Module:Goal,
    !,
    comma_list(Goal, Goals),
    exclude(is_dict_lookup, Goals, Written),
    (   Written == []
    ->  Shown = Goal
    ;   comma_list(Shown, Written)
    ).
trail(Goal, Module, Depth, [Shown|Trail]) :-
    copy_term_nat(Goal, Shown),
    (   Depth > 0,
        failing_body(Module:Goal, Home:Body)
    ->  Deeper is Depth - 1,
        trail(Body, Home, Deeper, Trail)
    ;   Trail = []
    ).

is_dict_lookup(Goal) :-
    functor(Goal, '.', 3).

% Failing comes after the longest start of Goals that has a solution, whose bindings are kept.
furthest([First|Goals], Module, Failing) :-
    furthest(Goals, true, First, Module, Failing).

furthest(Goals, Before, Goal, Module, Failing) :-
    (   Goals = [Next|Rest],
        \+ \+ Module:(Before, Goal)
    ->  furthest(Rest, (Before, Goal), Next, Module, Failing)
    ;   once(Module:Before),
        Failing = Goal
    ).

% Only the program's own predicates are opened, and only where one clause is to blame.
failing_body(Module:Goal, Home:Body) :-
    predicate_property(Module:Goal, implementation_module(Home)),
    module_property(Home, class(user)),
    \+ predicate_property(Home:Goal, foreign),
    \+ predicate_property(Home:Goal, tabled),
    catch(findall(Goal-Candidate, limit(2, clause(Home:Goal, Candidate)), [Goal-Body]),
          error(_, _),
          fail),
    Body \== true.
