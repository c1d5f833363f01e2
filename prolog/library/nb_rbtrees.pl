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

nb_rb_insert(Tree, Key, Value) :-
    rbtrees:insert_in_place(Tree, Key, Value).

%!  nb_rb_get_node(+Tree, +Key, -Node) is semidet.
%!  nb_rb_node_value(+Node, -Value) is det.
%!  nb_rb_set_node_value(!Node, +Value) is det.
%
%   Find the node of a key, read its value, and set it in a way that backtracking keeps.

nb_rb_get_node(Tree, Key, Node) :-
    rbtrees:node_with_key(Tree, Key, Node).

nb_rb_node_value(Node, Value) :-
    arg(3, Node, Value).

nb_rb_set_node_value(Node, Value) :-
    nb_setarg(3, Node, Value).
