:- module(nb_rbtrees,
          [ nb_rb_get_node/3,
            nb_rb_insert/3,
            nb_rb_node_value/2,
            nb_rb_set_node_value/2
          ]).

/** <module> Changes to red-black trees that survive backtracking
*/

:- use_module(library(rbtrees), []).

%!  nb_rb_insert(!Tree, +Key, +Value) is det.
%
%   Adds a copy of the entry, even if Tree has Key already.

nb_rb_insert(Tree, Key, Value), compound(Tree), functor(Tree, t, 2) =>
    arg(2, Tree, Root),
    rbtrees:must_be_node(Root),
    insert(2, Tree, Key, Value, _),
    paint(2, Tree, black).

% A subtree is named by its Place among the arguments of its Parent. A side is 1 or 4.
insert(Place, Parent, Key, Value, Side) :-
    arg(Place, Parent, Node),
    arg(1, Node, Left),
    (   Left == ''
    ->  Side = 1,
        duplicate_term(Key, OwnKey),
        duplicate_term(Value, OwnValue),
        nb_linkarg(Place, Parent, red(Node, OwnKey, OwnValue, Node))
    ;   arg(2, Node, Here),
        (   Key @< Here
        ->  Side = 1
        ;   Side = 4
        ),
        insert(Side, Node, Key, Value, Next),
        arg(Side, Node, Child),
        (   Child = red(_, _, _, _),
            is_red(Next, Child)
        ->  mend(Place, Parent, Node, Side, Next)
        ;   true
        )
    ).

is_red(Side, Node) :-
    arg(Side, Node, Child),
    Child = red(_, _, _, _).

% Node has a red child on Side, which has one on Next.
mend(Place, Parent, Node, Side, Next) :-
    Far is 5-Side,
    (   is_red(Far, Node)
    ->  paint(Side, Node, black),
        paint(Far, Node, black),
        paint(Place, Parent, red)
    ;   (   Next == Side
        ->  true
        ;   lift(Side, Node, Next)
        ),
        paint(Side, Node, black),
        paint(Place, Parent, red),
        lift(Place, Parent, Side)
    ).

% Rotates a subtree, so that its child on Side is on top.
lift(Place, Parent, Side) :-
    Far is 5-Side,
    arg(Place, Parent, Node),
    arg(Side, Node, Child),
    arg(Far, Child, Inner),
    nb_linkarg(Side, Node, Inner),
    nb_linkarg(Far, Child, Node),
    nb_linkarg(Place, Parent, Child).

% Another colour takes another term. The old one points to it, for callers that hold the node.
paint(Place, Parent, Colour) :-
    arg(Place, Parent, Node),
    (   functor(Node, Colour, _)
    ->  true
    ;   Node =.. [_|Parts],
        New =.. [Colour|Parts],
        nb_linkarg(Place, Parent, New),
        nb_linkarg(1, Node, moved(New))
    ).

%!  nb_rb_get_node(+Tree, +Key, -Node) is semidet.
%!  nb_rb_node_value(+Node, -Value) is det.
%!  nb_rb_set_node_value(!Node, +Value) is det.
%
%   Find the node of a key, read its value, and set it in a way that backtracking keeps.

nb_rb_get_node(t(_, Root), Key, Node) =>
    rbtrees:must_be_node(Root),
    rbtrees:node_with_key(Root, Key, Found),
    Node = Found.

nb_rb_node_value(Node, Value) :-
    current_node(Node, Current),
    arg(3, Current, Value).

nb_rb_set_node_value(Node, Value) :-
    current_node(Node, Current),
    nb_setarg(3, Current, Value).

current_node(Node, Current) :-
    arg(1, Node, Left),
    (   nonvar(Left),
        Left = moved(New)
    ->  current_node(New, Current)
    ;   Current = Node
    ).
