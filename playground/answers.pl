:- module(playground, []).

%!  answer(+Query:text, -Line:atom) is nondet.
%
%   Line shows the bindings and the remaining constraints of a solution.

answer(Query, Line) :-
    term_string(Written, Query, [variable_names(Names), module(user)]),
    expand_goal(user:Written, Goal),
    call(Goal),
    copy_term(Names, Copies, Constraints),
    exclude(is_hidden(Copies), Copies, Bindings),
    append(Bindings, Constraints, Items),
    maplist(item_text(Copies), Items, Texts),
    (   Texts == []
    ->  Line = true
    ;   atomic_list_concat(Texts, ', ', Line)
    ).

%   An unbound variable shows only as an alias of an earlier one.

is_hidden(Names, Name=Value) :-
    (   sub_atom(Name, 0, _, _, '_')
    ->  true
    ;   var(Value),
        once(( member(First=Same, Names), Same == Value )),
        First == Name
    ).

item_text(Names, Item, Text) :-
    Options = [quoted(true), spacing(next_argument), variable_names(Names), module(user)],
    (   Item = (Name=Value)
    ->  format(atom(Text), '~w = ~W', [Name, Value, [priority(699)|Options]])
    ;   strip_module(Item, _, Constraint),
        format(atom(Text), '~W', [Constraint, Options])
    ).
