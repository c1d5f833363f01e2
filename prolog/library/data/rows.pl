:- module(data_rows,
          [ add_rows/3,
            rows/3,
            column_types/3
          ]).

/** <module> The rows of the tables that `hornbeam --data` has loaded

A column is indexed when a query first asks for a row by it. A query says so with a dict as
a pattern, or with goals after row/2 that compare a column to a value that is known already.
*/

:- use_foreign_library(foreign('row-index')).

:- dynamic rows/3.                      % Name, Keys, Index
:- multifile answer_tables:key_order/1.

answer_tables:key_order(Keys) :-
    rows(_, Keys, _).

%!  add_rows(+Name, ?Keys, +Index) is det.
%
%   Makes row(Name, Row) true of the rows in Index. Keys are the columns in their order, if that is known.

add_rows(Name, Keys, Index) :-
    (   var(Keys)
    ->  indexed_keys(Index, Keys)
    ;   true
    ),
    assertz(rows(Name, Keys, Index)),
    assertz((user:row(Name, Row) :- data_rows:matching_row(Name, Row))).

matching_row(Name, Pattern) :-
    is_dict(Pattern),
    !,
    rows(Name, Keys, Index),
    dict_pairs(Pattern, _, Pairs),
    forall(( member(Key-_, Pairs), \+ memberchk(Key, Keys) ),
           existence_error(column, Key, Name)),
    (   member(Key-Value, Pairs),
        atomic(Value)
    ->  indexed_row(Index, Key, Value, Row)
    ;   indexed_row(Index, Row)
    ),
    is_dict(Row),
    Pattern :< Row.
matching_row(Name, Row) :-
    rows(Name, _, Index),
    indexed_row(Index, Row).

% The goals that gave the hints still run, so these only spare them the rows that must fail.
hinted_row(Name, Hints, Row) :-
    (   atom(Name),
        var(Row),
        rows(Name, Keys, Index),
        member(Key-Hint, Hints),
        memberchk(Key, Keys),
        hinted_value(Hint, Value),
        atomic(Value)
    ->  indexed_row(Index, Key, Value, Row)
    ;   user:row(Name, Row)
    ).

hinted_value(value(Value), Value).
hinted_value(field(Dict, Key), Value) :-
    is_dict(Dict),
    get_dict(Key, Dict, Value).

hints(Row, Rest, Hints) :-
    phrase(conjuncts(Rest), Goals),
    leading_tests(Goals, Tests),
    convlist(field_of(Row), Tests, Fields),
    foldl(field_hints(Tests), Fields, Hints, []).

conjuncts(Goal) -->
    (   { nonvar(Goal), Goal = (First, Second) }
    ->  conjuncts(First),
        conjuncts(Second)
    ;   [Goal]
    ).

% A goal with an effect must see every row, so none after it gives a hint.
leading_tests([Goal|Goals], [Goal|Tests]) :-
    compound(Goal),
    compound_name_arity(Goal, Name, Arity),
    memberchk(Name/Arity, [ '.'/3, get_dict/3, (=)/2, (==)/2, (\==)/2, (\=)/2, (<)/2, (>)/2,
                            (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, row/2 ]),
    !,
    leading_tests(Goals, Tests).
leading_tests(_, []).

look_up(get_dict(Key, Dict, Value), Dict, Key, Value) :-
    atom(Key).
look_up('.'(Dict, Key, Value), Dict, Key, Value) :-
    atom(Key).

field_of(Row, Test, Key-Value) :-
    look_up(Test, Dict, Key, Value),
    Dict == Row.

field_hints(Tests, Key-Value, Hints, Rest) :-
    convlist(equated(Value), Tests, Others),
    foldl(value_hints(Tests, Key), [Value|Others], Hints, Rest).

equated(Value, Test, Other) :-
    (   Test = (Left = Right)
    ;   Test = (Left == Right)
    ),
    (   Left == Value
    ->  Other = Right
    ;   Right == Value
    ->  Other = Left
    ).

value_hints(Tests, Key, Value, [Key-value(Value)|Hints], Rest) :-
    convlist(source_of(Key, Value), Tests, Sources),
    append(Sources, Rest, Hints).

source_of(Key, Value, Test, Key-field(Dict, Field)) :-
    look_up(Test, Dict, Field, Found),
    Found == Value.

:- multifile user:goal_expansion/2.
:- dynamic user:goal_expansion/2.

user:goal_expansion((Goal, Rest), (data_rows:hinted_row(Name, Hints, Row), Rest)) :-
    nonvar(Goal),
    Goal = row(Name, Row),
    var(Row),
    prolog_load_context(module, user),
    hints(Row, Rest, Hints),
    Hints \== [].
% Expansion looks inside aggregate_all/3 and the like only once they are loaded.
user:goal_expansion(Goal, _) :-
    compound(Goal),
    compound_name_arity(Goal, Name, _),
    memberchk(Name, [aggregate, aggregate_all, distinct, group_by, limit, offset, order_by]),
    \+ \+ ( sub_term(Part, Goal), nonvar(Part), Part = row(_, _) ),
    predicate_property(user:Goal, meta_predicate(_)),
    fail.
