:- module(rbtrees,
          [ is_rbtree/1,
            list_to_rbtree/2,
            ord_list_to_rbtree/2,
            rb_apply/4,
            rb_clone/3,
            rb_del_max/4,
            rb_del_min/4,
            rb_delete/3,
            rb_delete/4,
            rb_empty/1,
            rb_fold/4,
            rb_in/3,
            rb_insert/4,
            rb_insert_new/4,
            rb_keys/2,
            rb_lookup/3,
            rb_map/2,
            rb_map/3,
            rb_max/3,
            rb_min/3,
            rb_new/1,
            rb_next/4,
            rb_partial_map/4,
            rb_previous/4,
            rb_size/2,
            rb_update/4,
            rb_update/5,
            rb_visit/2
          ]).

/** <module> Red-black trees
*/

:- meta_predicate
    rb_apply(+, +, 2, -),
    rb_fold(3, +, +, -),
    rb_map(?, 1),
    rb_map(+, 2, -),
    rb_partial_map(+, +, 2, -).

%!  rb_lookup(+Key, -Value, +Tree) is semidet.
%!  rb_insert(+Tree, +Key, ?Value, -NewTree) is det.
%!  rb_insert_new(+Tree, +Key, ?Value, -NewTree) is semidet.

:- use_foreign_library(foreign(rbtrees)).

%!  rb_new(-Tree) is det.
%!  rb_empty(?Tree) is semidet.

rb_new(t(Leaf, Leaf)) :-
    Leaf = black('', _, _, '').

rb_empty(Tree) :-
    rb_new(Tree).

% Takes apart a node that is no leaf. Near is the child on Side.
open_node(Node, Side, Colour, Near, Key, Value, Far) :-
    (   Node = black(Left, Key, Value, Right)
    ->  Left \== '',
        Colour = black
    ;   Node = red(Left, Key, Value, Right),
        Colour = red
    ),
    facing(Side, Left, Right, Near, Far).

make_node(Colour, Side, Near, Key, Value, Far, Node) :-
    facing(Side, Left, Right, Near, Far),
    (   Colour == black
    ->  Node = black(Left, Key, Value, Right)
    ;   Node = red(Left, Key, Value, Right)
    ).

facing(<, Left, Right, Left, Right).
facing(>, Left, Right, Right, Left).

root(t(_, Root), Found) => Found = Root.
root(Other, _) => must_be(nonvar, Other), type_error(rbtree, Other).

%!  rb_min(+Tree, -Key, -Value) is semidet.
%!  rb_max(+Tree, -Key, -Value) is semidet.

rb_min(Tree, Key, Value) :-
    root(Tree, Root),
    outermost(Root, <, Key-Value).

rb_max(Tree, Key, Value) :-
    root(Tree, Root),
    outermost(Root, >, Key-Value).

outermost(Node, Side, Entry) :-
    open_node(Node, Side, _, Near, Key, Value, _),
    (   outermost(Near, Side, Found)
    ->  Entry = Found
    ;   Entry = Key-Value
    ).

%!  rb_next(+Tree, +Key, -Next, -Value) is semidet.
%!  rb_previous(+Tree, +Key, -Previous, -Value) is semidet.

rb_next(Tree, Key, Next, Value) :-
    root(Tree, Root),
    neighbour(Root, <, Key, none, Next-Value).

rb_previous(Tree, Key, Previous, Value) :-
    root(Tree, Root),
    neighbour(Root, >, Key, none, Previous-Value).

neighbour(Node, Back, Key, Closest, Entry) :-
    open_node(Node, Back, _, Behind, Here, Value, Ahead),
    compare(Order, Key, Here),
    (   Order == Back
    ->  neighbour(Behind, Back, Key, Here-Value, Entry)
    ;   Order \== (=)
    ->  neighbour(Ahead, Back, Key, Closest, Entry)
    ;   outermost(Ahead, Back, Found)
    ->  Entry = Found
    ;   Entry = Closest
    ).

%!  rb_update(+Tree, +Key, ?NewValue, -NewTree) is semidet.
%!  rb_update(+Tree, +Key, ?Value, ?NewValue, -NewTree) is semidet.
%!  rb_apply(+Tree, +Key, :Convert, -NewTree) is semidet.
%!  rb_partial_map(+Tree, +Keys, :Convert, -NewTree) is semidet.
%
%   Each fails if a key is absent.

rb_update(Tree, Key, NewValue, NewTree) :-
    rb_update(Tree, Key, _, NewValue, NewTree).

rb_update(Tree, Key, Value, NewValue, NewTree) :-
    rb_lookup(Key, Value, Tree),
    rb_insert(Tree, Key, NewValue, NewTree).

rb_apply(Tree, Key, Convert, NewTree) :-
    rb_update(Tree, Key, Value, NewValue, NewTree),
    call(Convert, Value, NewValue).

rb_partial_map(Tree, Keys, Convert, NewTree) :-
    foldl(apply_at(Convert), Keys, Tree, NewTree).

apply_at(Convert, Key, Tree, NewTree) :-
    once(rb_apply(Tree, Key, Convert, NewTree)).

%!  rb_delete(+Tree, +Key, -NewTree) is semidet.
%!  rb_delete(+Tree, +Key, -Value, -NewTree) is semidet.
%!  rb_del_min(+Tree, -Key, -Value, -NewTree) is semidet.
%!  rb_del_max(+Tree, -Key, -Value, -NewTree) is semidet.

rb_delete(Tree, Key, NewTree) :-
    rb_delete(Tree, Key, _, NewTree).

rb_delete(Tree, Key, Value, NewTree) :-
    remove_from(Tree, key(Key), _-Value, NewTree).

rb_del_min(Tree, Key, Value, NewTree) :-
    remove_from(Tree, end(<), Key-Value, NewTree).

rb_del_max(Tree, Key, Value, NewTree) :-
    remove_from(Tree, end(>), Key-Value, NewTree).

remove_from(Tree, Target, Entry, t(Leaf, NewRoot)) :-
    root(Tree, Root),
    arg(1, Tree, Leaf),
    remove(Root, Target, Entry, Pruned, _),
    blacken(Pruned, NewRoot, _).

% Depth is `short` if the paths of Pruned have one black node fewer than those of Node.
remove(Node, Target, Entry, Pruned, Depth) :-
    open_node(Node, <, Colour, Left, Key, Value, Right),
    direction(Target, Key, Left, Right, Side),
    (   Side \== (=)
    ->  facing(Side, Left, Right, Near, Far),
        remove(Near, Target, Entry, Less, Below),
        rejoin(Below, Colour, Side, Less, Key, Value, Far, Pruned, Depth)
    ;   Entry = Key-Value,
        (   Colour == red,
            is_leaf(Left)
        ->  Pruned = Left,
            Depth = full
        ;   is_leaf(Left)
        ->  blacken(Right, Pruned, Depth)
        ;   is_leaf(Right)
        ->  blacken(Left, Pruned, Depth)
        ;   remove(Right, end(<), Heir-Held, Less, Below),
            rejoin(Below, Colour, >, Less, Heir, Held, Left, Pruned, Depth)
        )
    ).

direction(key(Wanted), Key, _, _, Side) :-
    compare(Side, Wanted, Key).
direction(end(End), _, Left, Right, Side) :-
    facing(End, Left, Right, Near, _),
    (   is_leaf(Near)
    ->  Side = (=)
    ;   Side = End
    ).

is_leaf(black(Left, _, _, _)) :-
    Left == ''.

blacken(red(Left, Key, Value, Right), black(Left, Key, Value, Right), full).
blacken(black(Left, Key, Value, Right), black(Left, Key, Value, Right), short).

rejoin(full, Colour, Side, Near, Key, Value, Far, Node, full) :-
    make_node(Colour, Side, Near, Key, Value, Far, Node).
rejoin(short, Colour, Side, Near, Key, Value, Sibling, Node, Depth) :-
    open_node(Sibling, Side, SiblingColour, Inner, NextKey, NextValue, Outer),
    (   SiblingColour == red
    ->  rejoin(short, red, Side, Near, Key, Value, Inner, Lowered, _),
        rejoin(full, black, Side, Lowered, NextKey, NextValue, Outer, Node, Depth)
    ;   blacken(Outer, Dark, full)
    ->  make_node(black, Side, Near, Key, Value, Inner, Lowered),
        rejoin(full, Colour, Side, Lowered, NextKey, NextValue, Dark, Node, Depth)
    ;   open_node(Inner, Side, red, First, MidKey, MidValue, Second)
    ->  make_node(black, Side, Near, Key, Value, First, Lowered),
        make_node(black, Side, Second, NextKey, NextValue, Outer, Dark),
        rejoin(full, Colour, Side, Lowered, MidKey, MidValue, Dark, Node, Depth)
    ;   make_node(red, Side, Inner, NextKey, NextValue, Outer, Light),
        make_node(Colour, Side, Near, Key, Value, Light, Joined),
        blacken(Joined, Node, Depth)
    ).

%!  rb_in(?Key, ?Value, +Tree) is nondet.

rb_in(Key, Value, Tree) :-
    (   ground(Key)
    ->  rb_lookup(Key, Value, Tree)
    ;   root(Tree, Root),
        entry(Root, Key, Value)
    ).

entry(Node, Key, Value) :-
    open_node(Node, <, _, Left, Here, Held, Right),
    (   entry(Left, Key, Value)
    ;   Key-Value = Here-Held
    ;   entry(Right, Key, Value)
    ).

%!  rb_visit(+Tree, -Pairs) is det.
%!  rb_keys(+Tree, -Keys) is det.
%!  rb_size(+Tree, -Count) is det.
%!  rb_fold(:Step, +Tree, +Start, -End) is nondet.

rb_visit(Tree, Pairs) :-
    root(Tree, Root),
    pairs_before(Root, [], Pairs).

pairs_before(Node, Later, Pairs) :-
    (   open_node(Node, <, _, Left, Key, Value, Right)
    ->  pairs_before(Right, Later, Above),
        pairs_before(Left, [Key-Value|Above], Pairs)
    ;   Pairs = Later
    ).

rb_keys(Tree, Keys) :-
    rb_visit(Tree, Pairs),
    pairs_keys(Pairs, Keys).

rb_size(Tree, Count) :-
    rb_visit(Tree, Pairs),
    length(Pairs, Count).

rb_fold(Step, Tree, Start, End) :-
    rb_visit(Tree, Pairs),
    foldl(Step, Pairs, Start, End).

%!  rb_map(+Tree, :Test) is semidet.
%!  rb_map(+Tree, :Convert, -NewTree) is semidet.
%!  rb_clone(+Tree, -Clone, -Pairs) is det.
%
%   Clone has the keys of Tree with fresh values, which Pairs lists.

rb_map(Tree, Test) :-
    rb_map(Tree, passes(Test), _).

passes(Test, Value, Value) :-
    call(Test, Value).

rb_map(Tree, Convert, t(Leaf, NewRoot)) :-
    root(Tree, Root),
    arg(1, Tree, Leaf),
    converted(Root, Convert, NewRoot).

converted(Node, Convert, New) :-
    (   open_node(Node, <, Colour, Left, Key, Value, Right)
    ->  once(call(Convert, Value, NewValue)),
        converted(Left, Convert, NewLeft),
        converted(Right, Convert, NewRight),
        make_node(Colour, <, NewLeft, Key, NewValue, NewRight, New)
    ;   New = Node
    ).

rb_clone(Tree, Clone, Pairs) :-
    rb_map(Tree, unrelated, Clone),
    rb_visit(Clone, Pairs).

unrelated(_, _).

%!  list_to_rbtree(+Pairs, -Tree) is det.
%!  ord_list_to_rbtree(+Pairs, -Tree) is det.

list_to_rbtree(Pairs, Tree) :-
    sort(Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, t(Leaf, Root)) :-
    rb_new(t(Leaf, _)),
    length(Pairs, Size),
    Levels is max(1, msb(max(1, Size))),
    grow(Size, Levels, Leaf, Pairs, [], Root).

% The nodes below the given number of levels are red.
grow(Size, Levels, Leaf, Pairs, Unused, Node) :-
    (   Size =:= 0
    ->  Unused = Pairs,
        Node = Leaf
    ;   RightSize is Size>>1,
        LeftSize is Size-RightSize-1,
        Fewer is Levels-1,
        grow(LeftSize, Fewer, Leaf, Pairs, [Key-Value|Later], Left),
        grow(RightSize, Fewer, Leaf, Later, Unused, Right),
        (   Levels > 0
        ->  Node = black(Left, Key, Value, Right)
        ;   Node = red(Left, Key, Value, Right)
        )
    ).

%!  is_rbtree(@Term) is semidet.

is_rbtree(Term) :-
    subsumes_term(t(_, _), Term),
    acyclic_term(Term),
    root(Term, Root),
    black_depth(Root, black, _),
    rb_keys(Term, Keys),
    is_ordset(Keys).

black_depth(black('', _, _, ''), _, Depth) => Depth = 0.
black_depth(black(Left, _, _, Right), _, Depth) =>
    black_depth(Left, black, Below),
    black_depth(Right, black, Below),
    Depth is Below+1.
black_depth(red(Left, _, _, Right), black, Depth) =>
    black_depth(Left, red, Depth),
    black_depth(Right, red, Depth).
black_depth(_, _, _) => fail.
