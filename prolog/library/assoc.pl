:- module(assoc,
          [ assoc_to_keys/2,
            assoc_to_list/2,
            assoc_to_values/2,
            del_assoc/4,
            del_max_assoc/4,
            del_min_assoc/4,
            empty_assoc/1,
            gen_assoc/3,
            get_assoc/3,
            get_assoc/5,
            is_assoc/1,
            list_to_assoc/2,
            map_assoc/2,
            map_assoc/3,
            max_assoc/3,
            min_assoc/3,
            ord_list_to_assoc/2,
            put_assoc/4
          ]).

/** <module> Association lists, as AVL trees
*/

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

%!  get_assoc(+Key, +Tree, -Value) is semidet.
%!  put_assoc(+Key, +Tree, +Value, -NewTree) is det.
%!  del_assoc(+Key, +Tree, ?Value, -NewTree) is semidet.
%!  min_assoc(+Tree, -Key, -Value) is semidet.
%!  max_assoc(+Tree, -Key, -Value) is semidet.
%!  del_min_assoc(+Tree, ?Key, ?Value, -NewTree) is semidet.
%!  del_max_assoc(+Tree, ?Key, ?Value, -NewTree) is semidet.
%
%   Look up, add or replace, and remove a key; or do so for the least or the greatest
%   one. Each takes logarithmic time, and leaves Tree as it is.

:- use_foreign_library(foreign(assoc)).

%!  empty_assoc(?Tree) is semidet.
%
%   Tree has no keys.

empty_assoc(t).

%!  get_assoc(+Key, +Tree, ?Value, -NewTree, ?NewValue) is semidet.
%
%   Key has Value in Tree and NewValue in NewTree, which is otherwise the same.

get_assoc(Key, Tree, Value, NewTree, NewValue) :-
    get_assoc(Key, Tree, Value),
    put_assoc(Key, Tree, NewValue, NewTree).

%!  gen_assoc(?Key, +Tree, ?Value) is nondet.
%
%   Enumerates the entries by ascending key.

gen_assoc(Key, Tree, Value) :-
    (   ( ground(Key) ; var(Tree) )
    ->  get_assoc(Key, Tree, Value)
    ;   entry(Tree, Key, Value)
    ).

entry(t(Here, Held, _, Left, Right), Key, Value) :-
    (   entry(Left, Key, Value)
    ;   Key = Here,
        Value = Held
    ;   entry(Right, Key, Value)
    ).

%!  assoc_to_list(+Tree, -Pairs) is det.
%!  assoc_to_keys(+Tree, -Keys) is det.
%!  assoc_to_values(+Tree, -Values) is det.
%
%   The Key-Value pairs, the keys or the values, by rising key.

assoc_to_list(Tree, Pairs) :-
    must_be_bound(Tree),
    pairs_before(Tree, [], Pairs).

assoc_to_keys(Tree, Keys) :-
    must_be_bound(Tree),
    keys_before(Tree, [], Keys).

assoc_to_values(Tree, Values) :-
    must_be_bound(Tree),
    values_before(Tree, [], Values).

must_be_bound(Tree) :-
    (   var(Tree)
    ->  instantiation_error(Tree)
    ;   true
    ).

pairs_before(t, Pairs, Pairs).
pairs_before(t(Key, Value, _, Left, Right), Later, Pairs) :-
    pairs_before(Right, Later, Above),
    pairs_before(Left, [Key-Value|Above], Pairs).

keys_before(t, Keys, Keys).
keys_before(t(Key, _, _, Left, Right), Later, Keys) :-
    keys_before(Right, Later, Above),
    keys_before(Left, [Key|Above], Keys).

values_before(t, Values, Values).
values_before(t(_, Value, _, Left, Right), Later, Values) :-
    values_before(Right, Later, Above),
    values_before(Left, [Value|Above], Values).

%!  list_to_assoc(+Pairs, -Tree) is det.
%!  ord_list_to_assoc(+Pairs, -Tree) is det.
%
%   @error domain_error if a key is repeated or, for the latter, out of order.

list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    (   from_ascending(Sorted, Built)
    ->  Tree = Built
    ;   domain_error(unique_key_pairs, Pairs)
    ).

ord_list_to_assoc(Pairs, Tree) :-
    must_be(list, Pairs),
    (   from_ascending(Pairs, Built)
    ->  Tree = Built
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

from_ascending(Pairs, Tree) :-
    ascending(Pairs),
    length(Pairs, Size),
    grow(Size, Pairs, [], Tree, _).

ascending(Pairs) :-
    (   Pairs = [Low-_, High-Value|Rest]
    ->  Low @< High,
        ascending([High-Value|Rest])
    ;   true
    ).

grow(Size, Pairs, Unused, Tree, Height) :-
    (   Size =:= 0
    ->  Unused = Pairs,
        Tree = t,
        Height = 0
    ;   LeftSize is Size>>1,
        RightSize is Size-LeftSize-1,
        grow(LeftSize, Pairs, [Key-Value|Later], Left, LeftHeight),
        grow(RightSize, Later, Unused, Right, RightHeight),
        balance(LeftHeight, RightHeight, Balance, Height),
        Tree = t(Key, Value, Balance, Left, Right)
    ).

balance(LeftHeight, RightHeight, Balance, Height) :-
    Height is max(LeftHeight, RightHeight)+1,
    Tilt is RightHeight-LeftHeight,
    tilt(Tilt, Balance).

tilt(-1, <).
tilt(0, -).
tilt(1, >).

%!  is_assoc(@Term) is semidet.
%
%   True when Term is a balanced tree whose keys are ground and in order.

is_assoc(Term) :-
    acyclic_term(Term),
    height(Term, _),
    pairs_before(Term, [], Pairs),
    ascending(Pairs).

height(t, Height) => Height = 0.
height(t(Key, _, Balance, Left, Right), Height), ground(Key-Balance) =>
    height(Left, LeftHeight),
    height(Right, RightHeight),
    balance(LeftHeight, RightHeight, Balance, Height).
height(_, _) => fail.

%!  map_assoc(:Test, +Tree) is nondet.
%!  map_assoc(:Convert, +Tree, ?NewTree) is nondet.
%
%   Calls the closure on each value, by ascending key.

map_assoc(Test, Tree) :-
    assoc_to_values(Tree, Values),
    maplist(Test, Values).

map_assoc(Convert, Tree, NewTree) :-
    converted(Tree, Convert, NewTree).

converted(t, _, t).
converted(t(Key, Value, Balance, Left, Right), Convert, t(Key, New, Balance, NewLeft, NewRight)) :-
    converted(Left, Convert, NewLeft),
    call(Convert, Value, New),
    converted(Right, Convert, NewRight).
