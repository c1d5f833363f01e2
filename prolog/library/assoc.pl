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

A tree is `t`, or t(Key, Value, Balance, Left, Right). Balance is `<` if Left is deeper, `>` if
Right is, and otherwise `-`.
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

get_assoc(Key, Tree, Value) :-
    must_be_tree(Tree),
    lookup(Tree, Key, Value).

put_assoc(Key, Tree, Value, NewTree) :-
    must_be_tree(Tree),
    insert(Tree, Key, Value, NewTree, _).

del_assoc(Key, Tree, Value, NewTree) :-
    must_be_tree(Tree),
    remove(Tree, Key, Value, NewTree, _).

min_assoc(Tree, Key, Value) :-
    must_be_tree(Tree),
    least(Tree, Key, Value).

max_assoc(Tree, Key, Value) :-
    must_be_tree(Tree),
    greatest(Tree, Key, Value).

del_min_assoc(Tree, Key, Value, NewTree) :-
    must_be_tree(Tree),
    remove_least(Tree, Key, Value, NewTree, _).

del_max_assoc(Tree, Key, Value, NewTree) :-
    must_be_tree(Tree),
    remove_greatest(Tree, Key, Value, NewTree, _).

must_be_tree(Tree) :-
    (   var(Tree)
    ->  instantiation_error(Tree)
    ;   Tree == t
    ->  true
    ;   Tree = t(_, _, _, _, _)
    ->  true
    ;   type_error(btree, Tree)
    ).

lookup(Tree, Key, Value) :-
    '$descend'(Key, Tree, Node),
    Node = t(Here, Held, _, _, _),
    Here == Key,
    Value = Held.

least(t(Here, Held, _, Left, _), Key, Value) :-
    (   compound(Left)
    ->  least(Left, Key, Value)
    ;   Key = Here,
        Value = Held
    ).

greatest(t(Here, Held, _, _, Right), Key, Value) :-
    (   compound(Right)
    ->  greatest(Right, Key, Value)
    ;   Key = Here,
        Value = Held
    ).

% Depth is `deeper` or `same`.
insert(t, Key, Value, t(Key, Value, -, t, t), deeper).
insert(t(Here, Held, Balance, Left, Right), Key, Value, Tree, Depth) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  insert(Left, Key, Value, NewLeft, Below),
        (   Below == same
        ->  Tree = t(Here, Held, Balance, NewLeft, Right),
            Depth = same
        ;   lean_left(Balance, Here, Held, NewLeft, Right, Tree),
            depth_after_growth(Balance, Depth)
        )
    ;   Order == (>)
    ->  insert(Right, Key, Value, NewRight, Below),
        (   Below == same
        ->  Tree = t(Here, Held, Balance, Left, NewRight),
            Depth = same
        ;   lean_right(Balance, Here, Held, Left, NewRight, Tree),
            depth_after_growth(Balance, Depth)
        )
    ;   Tree = t(Key, Value, Balance, Left, Right),
        Depth = same
    ).

depth_after_growth(<, same).
depth_after_growth(-, deeper).
depth_after_growth(>, same).

% Depth is `shallower` or `same`. A neighbour from the deeper side takes the place of the entry.
remove(t(Here, Held, Balance, Left, Right), Key, Value, Tree, Depth) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  remove(Left, Key, Value, NewLeft, Below),
        left_pruned(Below, Here, Held, Balance, NewLeft, Right, Tree, Depth)
    ;   Order == (>)
    ->  remove(Right, Key, Value, NewRight, Below),
        right_pruned(Below, Here, Held, Balance, Left, NewRight, Tree, Depth)
    ;   Value = Held,
        (   Balance == (>)
        ->  remove_least(Right, Heir, Brought, NewRight, Below),
            right_pruned(Below, Heir, Brought, Balance, Left, NewRight, Tree, Depth)
        ;   Left == t
        ->  Tree = t,
            Depth = shallower
        ;   remove_greatest(Left, Heir, Brought, NewLeft, Below),
            left_pruned(Below, Heir, Brought, Balance, NewLeft, Right, Tree, Depth)
        )
    ).

remove_least(t(Here, Held, Balance, Left, Right), Key, Value, Tree, Depth) :-
    (   compound(Left)
    ->  remove_least(Left, Key, Value, NewLeft, Below),
        left_pruned(Below, Here, Held, Balance, NewLeft, Right, Tree, Depth)
    ;   Key = Here,
        Value = Held,
        Tree = Right,
        Depth = shallower
    ).

remove_greatest(t(Here, Held, Balance, Left, Right), Key, Value, Tree, Depth) :-
    (   compound(Right)
    ->  remove_greatest(Right, Key, Value, NewRight, Below),
        right_pruned(Below, Here, Held, Balance, Left, NewRight, Tree, Depth)
    ;   Key = Here,
        Value = Held,
        Tree = Left,
        Depth = shallower
    ).

left_pruned(same, Key, Value, Balance, Left, Right, t(Key, Value, Balance, Left, Right), same).
left_pruned(shallower, Key, Value, Balance, Left, Right, Tree, Depth) :-
    lean_right(Balance, Key, Value, Left, Right, Tree),
    depth_after_loss(Tree, Depth).

right_pruned(same, Key, Value, Balance, Left, Right, t(Key, Value, Balance, Left, Right), same).
right_pruned(shallower, Key, Value, Balance, Left, Right, Tree, Depth) :-
    lean_left(Balance, Key, Value, Left, Right, Tree),
    depth_after_loss(Tree, Depth).

depth_after_loss(t(_, _, Balance, _, _), Depth) :-
    (   Balance == (-)
    ->  Depth = shallower
    ;   Depth = same
    ).

% Makes a node that had the given balance, until its left side gained a level on its right.
lean_left(>, Key, Value, Left, Right, t(Key, Value, -, Left, Right)).
lean_left(-, Key, Value, Left, Right, t(Key, Value, <, Left, Right)).
lean_left(<, Key, Value, t(Low, Held, Tilt, Outer, Inner), Right, Tree) :-
    (   Tilt == (<)
    ->  Tree = t(Low, Held, -, Outer, t(Key, Value, -, Inner, Right))
    ;   Tilt == (-)
    ->  Tree = t(Low, Held, >, Outer, t(Key, Value, <, Inner, Right))
    ;   lift_middle(Inner, Outer, Low, Held, Key, Value, Right, Tree)
    ).

lean_right(<, Key, Value, Left, Right, t(Key, Value, -, Left, Right)).
lean_right(-, Key, Value, Left, Right, t(Key, Value, >, Left, Right)).
lean_right(>, Key, Value, Left, t(High, Held, Tilt, Inner, Outer), Tree) :-
    (   Tilt == (>)
    ->  Tree = t(High, Held, -, t(Key, Value, -, Left, Inner), Outer)
    ;   Tilt == (-)
    ->  Tree = t(High, Held, <, t(Key, Value, >, Left, Inner), Outer)
    ;   lift_middle(Inner, Left, Key, Value, High, Held, Outer, Tree)
    ).

% The double rotation: the root of the subtree between Low and High goes above both.
lift_middle(t(Key, Value, Tilt, Before, After), Left, Low, LowValue, High, HighValue, Right, Tree) :-
    shared_out(Tilt, LowTilt, HighTilt),
    Tree = t(Key, Value, -,
             t(Low, LowValue, LowTilt, Left, Before),
             t(High, HighValue, HighTilt, After, Right)).

shared_out(<, -, >).
shared_out(-, -, -).
shared_out(>, <, -).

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
