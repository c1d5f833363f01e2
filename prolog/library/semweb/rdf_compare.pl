:- module(rdf_compare, [rdf_equal_graphs/3]).
:- use_module(support/on_demand).
:- use_module(library(assoc)).

/** <module> Comparing graphs up to the names of their blank nodes */

%!  rdf_equal_graphs(+TriplesA, +TriplesB, -Renaming) is semidet.
%
%   The lists of rdf/3 (or rdf/4) terms are the same set if each A=B of
%   Renaming is applied. A blank node is node(Id) or an atom after `_:`.

rdf_equal_graphs(TriplesA, TriplesB, Renaming) :-
    split(TriplesA, Ground, OpenA),
    split(TriplesB, Ground, OpenB),
    same_length(OpenA, OpenB),
    empty_assoc(None),
    once(match_all(OpenA, OpenB, None-None, Forward-_)),
    assoc_to_list(Forward, Pairs),
    findall(A=B, member(A-B, Pairs), Renaming).

split(Triples, Ground, Open) :-
    sort(Triples, Set),
    partition(has_blank, Set, Open, Ground).

has_blank(Triple) :-
    arg(_, Triple, Node),
    is_blank(Node),
    !.

is_blank(node(_)) :-
    !.
is_blank(Node) :-
    atom(Node),
    ( sub_atom(Node, 0, _, _, '_:') -> true ; sub_atom(Node, 0, _, _, '__') ).

% A triple that touches a node already matched goes first, so that a wrong guess fails soon.
match_all([], [], Maps, Maps).
match_all([First|Others], TriplesB, Maps0, Maps) :-
    Maps0 = Forward-_,
    (   select(A, [First|Others], RestA),
        arg(_, A, Node),
        get_assoc(Node, Forward, _)
    ->  true
    ;   A = First,
        RestA = Others
    ),
    A =.. [Name|NodesA],
    select(B, TriplesB, RestB),
    B =.. [Name|NodesB],
    foldl(match_node, NodesA, NodesB, Maps0, Maps1),
    match_all(RestA, RestB, Maps1, Maps).

match_node(A, B, Forward0-Backward0, Maps) :-
    (   \+ is_blank(A)
    ->  A == B,
        Maps = Forward0-Backward0
    ;   get_assoc(A, Forward0, Known)
    ->  Known == B,
        Maps = Forward0-Backward0
    ;   is_blank(B),
        \+ get_assoc(B, Backward0, _),
        put_assoc(A, Forward0, B, Forward),
        put_assoc(B, Backward0, A, Backward),
        Maps = Forward-Backward
    ).
