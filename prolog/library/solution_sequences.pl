:- module(solution_sequences,
          [ call_nth/2,
            distinct/1,
            distinct/2,
            group_by/4,
            limit/2,
            offset/2,
            order_by/2,
            reduced/1,
            reduced/3
          ]).

/** <module> Limiting, ordering and grouping the solutions of a goal
*/

:- meta_predicate
    call_nth(0, ?),
    distinct(0),
    distinct(?, 0),
    group_by(?, ?, 0, -),
    limit(+, 0),
    offset(+, 0),
    order_by(+, 0),
    reduced(0),
    reduced(?, 0, +).

%!  distinct(:Goal) is nondet.
%!  distinct(?Witness, :Goal) is nondet.
%
%   Skips the solutions whose Witness is a variant of an earlier one.

distinct(Goal) :-
    distinct(Goal, Goal).

distinct(Witness, Goal) :-
    term_variables(Witness, Unknowns),
    empty_nb_set(Seen),
    call(Goal),
    add_nb_set(Unknowns, Seen, true).

%!  reduced(:Goal) is nondet.
%!  reduced(?Witness, :Goal, +Options) is nondet.
%
%   As distinct/2, forgetting all it has seen once that exceeds size_limit(Count).

reduced(Goal) :-
    reduced(Goal, Goal, []).

reduced(Witness, Goal, Options) :-
    option(size_limit(Capacity), Options, 10000),
    term_variables(Witness, Unknowns),
    empty_nb_set(Initial),
    Memory = memory(Initial),
    call(Goal),
    arg(1, Memory, Seen),
    add_nb_set(Unknowns, Seen, true),
    size_nb_set(Seen, Size),
    (   Size > Capacity
    ->  empty_nb_set(Fresh),
        nb_setarg(1, Memory, Fresh)
    ;   true
    ).

%!  limit(+Count, :Goal) is nondet.
%!  offset(+Count, :Goal) is nondet.
%!  call_nth(:Goal, ?Place) is nondet.
%
%   The first Count solutions; those after them; the solution at Place, counted from 1.

limit(Count, Goal) :-
    (   Count == infinite
    ->  call(Goal)
    ;   Count > 0,
        numbered(Goal, Place),
        (   Place >= Count
        ->  !
        ;   true
        )
    ).

offset(Count, Goal) :-
    (   Count < 0
    ->  domain_error(not_less_than_zero, Count)
    ;   numbered(Goal, Place),
        Place > Count
    ).

call_nth(Goal, Place) :-
    (   var(Place)
    ->  numbered(Goal, Place)
    ;   must_be(integer, Place),
        Place < 1
    ->  domain_error(not_less_than_one, Place)
    ;   once(numbered(Goal, Place))
    ).

numbered(Goal, Place) :-
    Counter = counter(0, _),
    call(Goal),
    arg(1, Counter, Previous),
    Next is Previous+1,
    nb_setarg(1, Counter, Next),
    Place = Next.

%!  order_by(+Criteria, :Goal) is nondet.
%
%   Criteria is a list of asc(Term) and desc(Term). Ties keep their order.

order_by(Criteria, Goal) :-
    must_be(list, Criteria),
    (   Criteria == []
    ->  domain_error(non_empty_list, Criteria)
    ;   maplist(criterion, Criteria, Keys, Orders)
    ),
    term_variables(Goal, Unknowns),
    append(Keys, [Unknowns], Columns),
    Row =.. [row|Columns],
    findall(Row, Goal, Rows),
    sort_columns(Orders, 1, Rows, Sorted),
    member(Row, Sorted).

criterion(asc(Term), Key, Order) => Key-Order = Term-(@=<).
criterion(desc(Term), Key, Order) => Key-Order = Term-(@>=).
criterion(Other, _, _) => must_be(nonvar, Other), domain_error(order_specifier, Other).

sort_columns([], _, Rows, Rows).
sort_columns([Order|Orders], Column, Rows, Sorted) :-
    Next is Column+1,
    sort_columns(Orders, Next, Rows, ByLater),
    sort(Column, Order, ByLater, Sorted).

%!  group_by(?Key, ?Item, :Goal, -Items) is nondet.
%
%   As bagof/3, with the variables of Key as the only free ones.

group_by(Key, Item, Goal, Items) :-
    term_variables(Key, Free),
    term_variables(Free-Goal, All),
    append(Free, Hidden, All),
    bagof(Item, Hidden^Goal, Items).
