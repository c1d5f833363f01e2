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

A tree is t(Leaf, Root). A node is red/4 or black/4, with the arguments Left, Key, Value and Right.
The leaf is the black node whose children are `''`.

A term that is no tree raises existence_error(matching_rule, Goal).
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
%!  rb_delete(+Tree, +Key, -Value, -NewTree) is semidet.
%
%   Look up, add or replace, and remove a key, in logarithmic time. rb_insert_new/4
%   fails if Key is there.

rb_lookup(Key, Value, t(_, Root)) =>
    must_be_node(Root),
    node_with_key(Root, Key, Node),
    arg(3, Node, Value).

rb_insert(t(Leaf, Root), Key, Value, NewTree) =>
    insert_at_root(Root, Key, Value, replace, Leaf, NewTree).

rb_insert_new(t(Leaf, Root), Key, Value, NewTree) =>
    insert_at_root(Root, Key, Value, refuse, Leaf, NewTree).

rb_delete(t(Leaf, Root), Key, Value, NewTree) =>
    must_be_node(Root),
    remove(Root, Key, Value, Pruned, _),
    blackened(Pruned, NewRoot),
    NewTree = t(Leaf, NewRoot).

must_be_node(Node) :-
    (   var(Node)
    ->  instantiation_error(Node)
    ;   node(Node, _, _, _, _, _)
    ->  true
    ;   type_error(rbtree, Node)
    ).

node(black(Left, Key, Value, Right), black, Left, Key, Value, Right).
node(red(Left, Key, Value, Right), red, Left, Key, Value, Right).

new_node(black, Left, Key, Value, Right, black(Left, Key, Value, Right)).
new_node(red, Left, Key, Value, Right, red(Left, Key, Value, Right)).

blackened(Node, Black) :-
    (   Node = red(Left, Key, Value, Right)
    ->  Black = black(Left, Key, Value, Right)
    ;   Black = Node
    ).

node_with_key(Root, Key, Node) :-
    '$descend'(Key, Root, Node),
    arg(2, Node, Here),
    Here == Key,
    arg(1, Node, Left),
    compound(Left).

insert_at_root(Root, Key, Value, IfPresent, Leaf, NewTree) :-
    must_be_node(Root),
    insert(Root, Key, Value, IfPresent, Leaf, Grown, _),
    blackened(Grown, NewRoot),
    NewTree = t(Leaf, NewRoot).

% State is `reddened` if Node has become red, `<` or `>` if it is red with a red child on that
% side, and otherwise `sound`.
insert(black(Left, Here, Held, Right), Key, Value, IfPresent, Leaf, Node, State) :-
    (   compound(Left)
    ->  compare(Order, Key, Here),
        (   Order == (<)
        ->  insert(Left, Key, Value, IfPresent, Leaf, NewLeft, Below),
            mend_left(Below, NewLeft, Here, Held, Right, Node, State)
        ;   Order == (>)
        ->  insert(Right, Key, Value, IfPresent, Leaf, NewRight, Below),
            mend_right(Below, Left, Here, Held, NewRight, Node, State)
        ;   IfPresent == replace,
            Node = black(Left, Key, Value, Right),
            State = sound
        )
    ;   Node = red(Leaf, Key, Value, Leaf),
        State = reddened
    ).
insert(red(Left, Here, Held, Right), Key, Value, IfPresent, Leaf, Node, State) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  Node = red(NewLeft, Here, Held, Right),
        insert(Left, Key, Value, IfPresent, Leaf, NewLeft, Below)
    ;   Order == (>)
    ->  Node = red(Left, Here, Held, NewRight),
        insert(Right, Key, Value, IfPresent, Leaf, NewRight, Below)
    ;   IfPresent == replace,
        Node = red(Left, Key, Value, Right),
        Below = sound
    ),
    (   Below == reddened
    ->  State = Order
    ;   State = sound
    ).

mend_left(Below, Left, Key, Value, Right, Node, State) :-
    (   Below \== (<),
        Below \== (>)
    ->  Node = black(Left, Key, Value, Right),
        State = sound
    ;   Right = red(_, _, _, _)
    ->  push_black_down(Left, Key, Value, Right, Node),
        State = reddened
    ;   Left = red(Outer, Low, Held, Inner),
        State = sound,
        (   Below == (<)
        ->  Node = black(Outer, Low, Held, red(Inner, Key, Value, Right))
        ;   Inner = red(Before, Middle, Lifted, After),
            Node = black(red(Outer, Low, Held, Before), Middle, Lifted, red(After, Key, Value, Right))
        )
    ).

mend_right(Below, Left, Key, Value, Right, Node, State) :-
    (   Below \== (<),
        Below \== (>)
    ->  Node = black(Left, Key, Value, Right),
        State = sound
    ;   Left = red(_, _, _, _)
    ->  push_black_down(Left, Key, Value, Right, Node),
        State = reddened
    ;   Right = red(Inner, High, Held, Outer),
        State = sound,
        (   Below == (>)
        ->  Node = black(red(Left, Key, Value, Inner), High, Held, Outer)
        ;   Inner = red(Before, Middle, Lifted, After),
            Node = black(red(Left, Key, Value, Before), Middle, Lifted, red(After, High, Held, Outer))
        )
    ).

push_black_down(Left, Key, Value, Right, red(BlackLeft, Key, Value, BlackRight)) :-
    blackened(Left, BlackLeft),
    blackened(Right, BlackRight).

% State is `short` if the paths through Pruned have lost a black node, and otherwise `sound`.
remove(Node, Key, Value, Pruned, State) :-
    node(Node, Colour, Left, Here, Held, Right),
    compound(Left),
    compare(Order, Key, Here),
    (   Order == (<)
    ->  remove(Left, Key, Value, NewLeft, Below),
        rejoin(Below, <, Colour, NewLeft, Here, Held, Right, Pruned, State)
    ;   Order == (>)
    ->  remove(Right, Key, Value, NewRight, Below),
        rejoin(Below, >, Colour, NewRight, Here, Held, Left, Pruned, State)
    ;   Value = Held,
        (   is_leaf(Left)
        ->  move_up(Right, Colour, Pruned, State)
        ;   is_leaf(Right)
        ->  move_up(Left, Colour, Pruned, State)
        ;   remove_least(Right, Heir, Brought, NewRight, Below),
            rejoin(Below, >, Colour, NewRight, Heir, Brought, Left, Pruned, State)
        )
    ).

remove_least(Node, Key, Value, Pruned, State) :-
    node(Node, Colour, Left, Here, Held, Right),
    (   is_leaf(Left)
    ->  Key = Here,
        Value = Held,
        move_up(Right, Colour, Pruned, State)
    ;   remove_least(Left, Key, Value, NewLeft, Below),
        rejoin(Below, <, Colour, NewLeft, Here, Held, Right, Pruned, State)
    ).

is_leaf(black('', _, _, _)).

% Orphan takes the place of its parent, which had Colour.
move_up(Orphan, Colour, Node, State) :-
    (   Colour == black,
        Orphan = black(_, _, _, _)
    ->  Node = Orphan,
        State = short
    ;   blackened(Orphan, Node),
        State = sound
    ).

% Makes a node whose child Near, on Side, has been pruned.
rejoin(sound, Side, Colour, Near, Key, Value, Far, Node, sound) :-
    close_node(Side, Colour, Near, Key, Value, Far, Node).
rejoin(short, Side, Colour, Near, Key, Value, Far, Node, State) :-
    open_node(Far, Side, FarColour, Inner, Next, Held, Outer),
    (   FarColour == red
    ->  rejoin(short, Side, red, Near, Key, Value, Inner, Lowered, _),
        close_node(Side, black, Lowered, Next, Held, Outer, Node),
        State = sound
    ;   Outer = red(_, _, _, _)
    ->  close_node(Side, black, Near, Key, Value, Inner, Lowered),
        blackened(Outer, Black),
        close_node(Side, Colour, Lowered, Next, Held, Black, Node),
        State = sound
    ;   open_node(Inner, Side, red, Before, Middle, Lifted, After)
    ->  close_node(Side, black, Near, Key, Value, Before, Lowered),
        close_node(Side, black, After, Next, Held, Outer, Beyond),
        close_node(Side, Colour, Lowered, Middle, Lifted, Beyond, Node),
        State = sound
    ;   close_node(Side, red, Inner, Next, Held, Outer, Red),
        close_node(Side, black, Near, Key, Value, Red, Node),
        (   Colour == black
        ->  State = short
        ;   State = sound
        )
    ).

%!  rb_new(-Tree) is det.
%!  rb_empty(?Tree) is semidet.
%
%   Make, or test for, a tree without keys.

rb_new(t(Leaf, Leaf)) :-
    Leaf = black('', _, _, '').

rb_empty(Tree) :-
    rb_new(Tree).

% Takes apart a node that is no leaf. Near is the child on Side.
open_node(Node, Side, Colour, Near, Key, Value, Far) :-
    nonvar(Node),
    node(Node, Colour, Left, Key, Value, Right),
    Left \== '',
    facing(Side, Left, Right, Near, Far).

close_node(<, Colour, Near, Key, Value, Far, Node) :-
    new_node(Colour, Near, Key, Value, Far, Node).
close_node(>, Colour, Near, Key, Value, Far, Node) :-
    new_node(Colour, Far, Key, Value, Near, Node).

facing(<, Left, Right, Left, Right).
facing(>, Left, Right, Right, Left).

%!  rb_min(+Tree, -Key, -Value) is semidet.
%!  rb_max(+Tree, -Key, -Value) is semidet.
%
%   The least or the greatest key of Tree, and its value.

rb_min(t(_, Root), Key, Value) =>
    outermost(Root, <, Key-Value).

rb_max(t(_, Root), Key, Value) =>
    outermost(Root, >, Key-Value).

outermost(Node, Side, Entry) :-
    open_node(Node, Side, _, Near, Key, Value, _),
    (   outermost(Near, Side, Found)
    ->  Entry = Found
    ;   Entry = Key-Value
    ).

%!  rb_next(+Tree, +Key, -Next, -Value) is semidet.
%!  rb_previous(+Tree, +Key, -Previous, -Value) is semidet.
%
%   The key that comes after or before Key, and its value.

rb_next(t(_, Root), Key, Next, Value) =>
    neighbour(Root, <, Key, none, Next-Value).

rb_previous(t(_, Root), Key, Previous, Value) =>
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
%   Each fails if a key is absent. Keys is an ordered set.

rb_update(Tree, Key, NewValue, NewTree) :-
    rb_update(Tree, Key, _, NewValue, NewTree).

rb_update(Tree, Key, Value, NewValue, NewTree) :-
    rb_lookup(Key, Value, Tree),
    rb_insert(Tree, Key, NewValue, NewTree).

rb_apply(Tree, Key, Convert, NewTree) :-
    rb_update(Tree, Key, Value, NewValue, NewTree),
    call(Convert, Value, NewValue).

rb_partial_map(t(Leaf, Root), Keys, Convert, NewTree) =>
    is_ordset(Keys),
    foldl(apply_at(Convert), Keys, t(Leaf, Root), NewTree).

apply_at(Convert, Key, Tree, NewTree) :-
    once(rb_apply(Tree, Key, Convert, NewTree)).

%!  rb_delete(+Tree, +Key, -NewTree) is semidet.
%!  rb_del_min(+Tree, -Key, -Value, -NewTree) is semidet.
%!  rb_del_max(+Tree, -Key, -Value, -NewTree) is semidet.
%
%   NewTree is Tree without Key, or without its least or greatest key.

rb_delete(Tree, Key, NewTree) :-
    rb_delete(Tree, Key, _, NewTree).

rb_del_min(Tree, Key, Value, NewTree) :-
    rb_min(Tree, Key, _),
    rb_delete(Tree, Key, Value, NewTree).

rb_del_max(Tree, Key, Value, NewTree) :-
    rb_max(Tree, Key, _),
    rb_delete(Tree, Key, Value, NewTree).

%!  rb_in(?Key, ?Value, +Tree) is nondet.
%
%   Enumerates the keys of Tree and their values, by rising key.

rb_in(Key, Value, t(Leaf, Root)) =>
    (   ground(Key)
    ->  rb_lookup(Key, Value, t(Leaf, Root))
    ;   entry(Root, Key, Value)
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
%
%   The Key-Value pairs, the keys or their number. The fold calls call(Step, Key-Value,
%   State0, State) by rising key.

rb_visit(t(_, Root), Pairs) =>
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
%!  rb_map(+Tree, :Convert, -NewTree) is nondet.
%!  rb_clone(+Tree, -Clone, -Pairs) is det.
%
%   Clone has the keys of Tree with fresh values, which Pairs lists.

rb_map(Tree, Test) :-
    rb_map(Tree, passes(Test), _).

passes(Test, Value, Value) :-
    once(call(Test, Value)).

rb_map(t(Leaf, Root), Convert, NewTree) =>
    NewTree = t(Leaf, NewRoot),
    converted(Root, Convert, NewRoot).

converted(Node, Convert, New) :-
    (   open_node(Node, <, Colour, Left, Key, Value, Right)
    ->  call(Convert, Value, NewValue),
        converted(Left, Convert, NewLeft),
        converted(Right, Convert, NewRight),
        new_node(Colour, NewLeft, Key, NewValue, NewRight, New)
    ;   New = Node
    ).

rb_clone(Tree, Clone, Pairs) :-
    rb_map(Tree, unrelated, Clone),
    rb_visit(Clone, Pairs).

unrelated(_, _).

%!  list_to_rbtree(+Pairs, -Tree) is det.
%!  ord_list_to_rbtree(+Pairs, -Tree) is det.
%
%   Tree holds the Key-Value pairs. For the second they must be sorted by key.

list_to_rbtree(Pairs, Tree) :-
    sort(Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, t(Leaf, Root)) :-
    must_be(list, Pairs),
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
%
%   Term is a balanced tree whose keys are in order.

is_rbtree(Term) :-
    subsumes_term(t(_, _), Term),
    acyclic_term(Term),
    arg(2, Term, Root),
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
