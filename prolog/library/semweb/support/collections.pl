% The part of library(semweb/rdf11) that deals with RDF lists.

:- rdf_meta
    rdf_list(r), rdf_list(r, -), rdf_length(r, -), rdf_member(o, r), rdf_last(r, o),
    rdf_nth0(?, r, o), rdf_nth1(?, r, o), rdf_nextto(o, o), rdf_nextto(o, o, r),
    rdf_assert_list(t, r), rdf_assert_list(t, r, r), rdf_retract_list(r).

%!  rdf_list(?RDFList) is nondet.
%
%   RDFList is a proper list. Unbound, it is each that is the rest of no other.

rdf_list(RDFList) :-
    (   var(RDFList)
    ->  rdf_has(RDFList, rdf:first, _),
        \+ rdf_has(_, rdf:rest, RDFList)
    ;   true
    ),
    once(rdf_list(RDFList, _)).

%!  rdf_list(+RDFList, -Items) is nondet.
%!  rdf_length(+RDFList, -Length) is nondet.
%
%   A list that runs in a circle has neither.

rdf_list(RDFList, Items) :-
    list_cells(RDFList, Cells),
    maplist(first_item, Cells, Items).

rdf_length(RDFList, Length) :-
    list_cells(RDFList, Cells),
    length(Cells, Length).

first_item(Cell, Item) :-
    rdf_has(Cell, rdf:first, Item).

% An unbound list is any cell.
cell(Cell) :-
    (   var(Cell)
    ->  distinct(Cell, rdf_db:rdf_has(Cell, rdf:first, _))
    ;   atom(Cell)
    ).

list_cells(RDFList, Cells) :-
    cell(RDFList),
    aggregate_all(count, rdf_db:rdf_reachable(RDFList, rdf:rest, _), Most),
    list_cells(RDFList, Most, Cells).

list_cells(Cell, Most, Cells) :-
    (   rdf_equal(Cell, rdf:nil)
    ->  Cells = []
    ;   succ(Fewer, Most),
        Cells = [Cell|More],
        rdf_db:rdf_has(Cell, rdf:rest, Rest),
        list_cells(Rest, Fewer, More)
    ).

%!  rdf_member(?Item, +RDFList) is nondet.
%!  rdf_nth0(?Index, +RDFList, ?Item) is nondet.
%!  rdf_nth1(?Index, +RDFList, ?Item) is nondet.
%!  rdf_last(+RDFList, -Item) is nondet.
%
%   The members of an RDF list: any, the one at an index from 0 or from 1, or the last.

rdf_member(Item, RDFList) :-
    (   ground(Item-RDFList)
    ->  once(rdf_nth0(_, RDFList, Item))
    ;   rdf_nth0(_, RDFList, Item)
    ).

rdf_nth0(Index, RDFList, Item) :-
    cell(RDFList),
    (   var(Index)
    ->  Limit = infinite
    ;   must_be(nonneg, Index),
        Limit = Index
    ),
    rdf_db:rdf_reachable(RDFList, rdf:rest, Cell, Limit, Index),
    first_item(Cell, Item).

rdf_nth1(Index, RDFList, Item) :-
    (   var(Index)
    ->  rdf_nth0(Offset, RDFList, Item),
        succ(Offset, Index)
    ;   succ(Offset, Index),
        rdf_nth0(Offset, RDFList, Item)
    ).

rdf_last(RDFList, Item) :-
    list_cells(RDFList, Cells),
    last(Cells, Cell),
    first_item(Cell, Item).

%!  rdf_nextto(?Item, ?Next) is nondet.
%!  rdf_nextto(?Item, ?Next, ?Cell) is nondet.
%
%   Next follows Item in some list, or at the start of the list Cell.

rdf_nextto(Item, Next) :-
    distinct(Item-Next, rdf_nextto(Item, Next, _)).

rdf_nextto(Item, Next, Cell) :-
    first_item(Cell, Item),
    rdf_has(Cell, rdf:rest, Rest),
    first_item(Rest, Next).

%!  rdf_assert_list(+Items, ?RDFList) is det.
%!  rdf_assert_list(+Items, ?RDFList, +Graph) is det.
%!  rdf_retract_list(+RDFList) is det.
%
%   Add the triples of an RDF list with those members, or remove them.

rdf_assert_list(Items, RDFList) :-
    rdf_default_graph(Graph),
    rdf_assert_list(Items, RDFList, Graph).

rdf_assert_list(Items, RDFList, Graph) :-
    must_be(list, Items),
    rdf_transaction(( name_cell(Items, RDFList), assert_cells(Items, RDFList, Graph) )).

name_cell([], Nil) :-
    rdf_equal(Nil, rdf:nil).
name_cell([_|_], Cell) :-
    ( var(Cell) -> rdf_create_bnode(Cell) ; true ).

assert_cells([], _, _).
assert_cells([Item|Items], Cell, Graph) :-
    name_cell(Items, Rest),
    rdf_assert(Cell, rdf:type, rdf:'List', Graph),
    rdf_assert(Cell, rdf:first, Item, Graph),
    rdf_assert(Cell, rdf:rest, Rest, Graph),
    assert_cells(Items, Rest, Graph).

rdf_retract_list(RDFList) :-
    must_be(atom, RDFList),
    rdf_transaction(forall(( rdf_reachable(RDFList, rdf:rest, Cell), \+ rdf_equal(Cell, rdf:nil) ),
                           ( rdf_retractall(Cell, rdf:first, _),
                             rdf_retractall(Cell, rdf:rest, _),
                             rdf_retractall(Cell, rdf:type, rdf:'List')
                           ))).
