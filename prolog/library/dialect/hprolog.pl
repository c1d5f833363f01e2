:- module(hprolog,
          [ memberchk_eq/2, intersect_eq/3, list_difference_eq/3, substitute_eq/4, chr_delete/3,
            take/3, drop/3, split_at/4, sublist/2, bounded_sublist/3, or_list/2, max_go_list/2,
            empty_ds/1, get_ds/3, put_ds/4, ds_to_list/2,
            init_store/2, get_store/2, update_store/2,
            make_init_store_goal/3, make_get_store_goal/3, make_get_store_goal_no_error/3,
            make_update_store_goal/3,
            time/3
          ]).
:- use_module(library(assoc)).

/** <module> The utilities of hProlog, which CHR and its relatives use */

:- meta_predicate
    time(0, -, -).

%!  memberchk_eq(+Item, +List) is semidet.
%!  intersect_eq(+List, +Others, -Common) is det.
%!  list_difference_eq(+List, +Others, -Rest) is det.
%!  substitute_eq(+Old, +List, +New, -Changed) is det.
%!  chr_delete(+List, +Item, -Rest) is det.
%
%   Operations on lists that compare by ==/2, and so bind nothing.

memberchk_eq(Item, List) :-
    member(Other, List),
    Other == Item,
    !.

intersect_eq(List, Others, Common) :-
    include(is_among(Others), List, Common).

list_difference_eq(List, Others, Rest) :-
    exclude(is_among(Others), List, Rest).

is_among(List, Item) :-
    memberchk_eq(Item, List).

substitute_eq(Old, List, New, Changed) :-
    maplist(replaced(Old, New), List, Changed).

replaced(Old, New, Item, Result) :-
    (   Item == Old
    ->  Result = New
    ;   Result = Item
    ).

chr_delete(List, Item, Rest) :-
    exclude(==(Item), List, Rest).

%!  split_at(+Count, +List, -Front, -Back) is semidet.
%!  take(+Count, +List, -Front) is semidet.
%!  drop(+Count, +List, -Back) is semidet.
%
%   Front is the first Count items of List, and Back the others.

split_at(Count, List, Front, Back) :-
    length(Front, Count),
    append(Front, Back, List).

take(Count, List, Front) :-
    split_at(Count, List, Front, _).

drop(Count, List, Back) :-
    split_at(Count, List, _, Back).

%!  sublist(?Part, +List) is nondet.
%!  bounded_sublist(?Part, +List, +Most) is nondet.
%
%   Part has some of the items of List, in order, and at most Most.

sublist(List, List).
sublist(Part, List) :-
    append(Kept, [_|Later], List),
    append(Kept, Rest, Part),
    sublist(Rest, Later).

bounded_sublist(Part, _, _) :-
    Part = [].
bounded_sublist([Item|Part], List, Most) :-
    Most > 0,
    Fewer is Most-1,
    append(_, [Item|Later], List),
    bounded_sublist(Part, Later, Fewer).

%!  or_list(+Integers, -Bits) is det.
%
%   Bits is their bitwise disjunction.

or_list(Integers, Bits) :-
    foldl(with_bits, Integers, 0, Bits).

with_bits(Integer, Bits0, Bits) :-
    Bits is Bits0 \/ Integer.

%!  max_go_list(+List, -Largest) is semidet.
%
%   Largest is the last of List in the standard order.

max_go_list(List, Largest) :-
    max_member(Largest, List).

%!  empty_ds(-Map) is det.
%!  get_ds(+Key, +Map, -Value) is semidet.
%!  put_ds(+Key, +Map0, +Value, -Map) is det.
%!  ds_to_list(+Map, -Pairs) is det.
%
%   Other names for the operations of library(assoc).

empty_ds(Map) :-
    empty_assoc(Map).

get_ds(Key, Map, Value) :-
    get_assoc(Key, Map, Value).

put_ds(Key, Map0, Value, Map) :-
    put_assoc(Key, Map0, Value, Map).

ds_to_list(Map, Pairs) :-
    assoc_to_list(Map, Pairs).

%!  init_store(+Name, +Value) is det.
%!  get_store(+Name, -Value) is det.
%!  update_store(+Name, +Value) is det.
%
%   A store is a global variable whose updates backtracking undoes.

init_store(Name, Value) :-
    nb_setval(Name, Value).

get_store(Name, Value) :-
    nb_getval(Name, Value).

update_store(Name, Value) :-
    b_setval(Name, Value).

%!  make_init_store_goal(+Name, +Value, -Goal) is det.
%!  make_get_store_goal(+Name, ?Value, -Goal) is det.
%!  make_get_store_goal_no_error(+Name, ?Value, -Goal) is det.
%!  make_update_store_goal(+Name, +Value, -Goal) is det.
%
%   Goal is the operation on a store, for generated code.

make_init_store_goal(Name, Value, nb_setval(Name, Value)).

make_get_store_goal(Name, Value, nb_getval(Name, Value)).

make_get_store_goal_no_error(Name, Value, nb_current(Name, Value)).

make_update_store_goal(Name, Value, b_setval(Name, Value)).

%!  time(:Goal, -Processor, -Wall) is semidet.
%
%   Calls Goal once, and gives the seconds that it took.

time(Goal, Processor, Wall) :-
    call_time(once(Goal), Times),
    get_dict(cpu, Times, Processor),
    get_dict(wall, Times, Wall).
