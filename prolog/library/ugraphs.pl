:- module(ugraphs,
          [ add_edges/3,
            add_vertices/3,
            complement/2,
            compose/3,
            connect_ugraph/3,
            del_edges/3,
            del_vertices/3,
            edges/2,
            neighbors/3,
            neighbours/3,
            reachable/3,
            top_sort/2,
            top_sort/3,
            transitive_closure/2,
            transpose_ugraph/2,
            ugraph_layers/2,
            ugraph_union/3,
            vertices/2,
            vertices_edges_to_ugraph/3
          ]).

/** <module> Directed graphs, as ordered lists of Vertex-Successors
*/

:- use_module(library(assoc)).
:- use_module(library(ordsets)).

%!  vertices_edges_to_ugraph(+Vertices, +Edges, -Graph) is det.
%
%   Graph also has the vertices that only Edges, a list of From-To, names.

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, Sorted),
    pairs_keys_values(Sorted, Sources, Targets),
    append([Vertices, Sources, Targets], Named),
    sort(Named, All),
    maplist(isolated, All, Bare),
    group_pairs_by_key(Sorted, Linked),
    ugraph_union(Bare, Linked, Graph).

isolated(Vertex, Vertex-[]).

%!  vertices(+Graph, -Vertices) is det.
%!  edges(+Graph, -Edges) is det.
%
%   The ordered set of the vertices of Graph, or of its From-To edges.

vertices(Graph, Vertices) :-
    pairs_keys(Graph, Vertices).

edges(Graph, Edges) :-
    foldl(edges_from, Graph, Edges, []).

edges_from(From-Targets, Edges, Rest) :-
    foldl(edge(From), Targets, Edges, Rest).

edge(From, To, [From-To|Rest], Rest).

%!  neighbours(+Vertex, +Graph, -Successors) is semidet.
%!  neighbors(+Vertex, +Graph, -Successors) is semidet.
%
%   Successors is the ordered set of the vertices to which an edge leads from Vertex.

neighbours(Vertex, [Other-Targets|Graph], Successors) :-
    (   Other == Vertex
    ->  Successors = Targets
    ;   neighbours(Vertex, Graph, Successors)
    ).

neighbors(Vertex, Graph, Successors) :-
    neighbours(Vertex, Graph, Successors).

%!  ugraph_union(+First, +Second, -Both) is det.
%!  add_vertices(+Graph, +Vertices, -Larger) is det.
%!  add_edges(+Graph, +Edges, -Larger) is det.
%
%   The graph that also has the vertices and edges of another, or of a list.

ugraph_union(First, Second, Both) :-
    (   First = [A-As|Firsts],
        Second = [B-Bs|Seconds]
    ->  (   A == B
        ->  ord_union(As, Bs, Targets),
            Both = [A-Targets|More],
            ugraph_union(Firsts, Seconds, More)
        ;   A @< B
        ->  Both = [A-As|More],
            ugraph_union(Firsts, Second, More)
        ;   Both = [B-Bs|More],
            ugraph_union(First, Seconds, More)
        )
    ;   append(First, Second, Both)
    ).

add_vertices(Graph, Vertices, Larger) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph, Added, Larger).

add_edges(Graph, Edges, Larger) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph, Added, Larger).

%!  del_vertices(+Graph, +Vertices, -Smaller) is det.
%!  del_edges(+Graph, +Edges, -Smaller) is det.
%
%   The graph without those vertices and their edges, or without those From-To edges.

del_vertices(Graph, Vertices, Smaller) :-
    sort(Vertices, Unwanted),
    convlist(without_vertices(Unwanted), Graph, Smaller).

without_vertices(Unwanted, Vertex-Targets, Vertex-Kept) :-
    \+ ord_memberchk(Vertex, Unwanted),
    ord_subtract(Targets, Unwanted, Kept).

del_edges(Graph, Edges, Smaller) :-
    vertices_edges_to_ugraph([], Edges, Unwanted),
    list_to_assoc(Unwanted, Index),
    maplist(without_edges(Index), Graph, Smaller).

without_edges(Index, Vertex-Targets, Vertex-Kept) :-
    successors(Index, Vertex, Unwanted),
    ord_subtract(Targets, Unwanted, Kept).

successors(Index, Vertex, Targets) :-
    (   get_assoc(Vertex, Index, Found)
    ->  Targets = Found
    ;   Targets = []
    ).

%!  transpose_ugraph(+Graph, -Reversed) is det.
%
%   Reversed is Graph with every edge turned round.

transpose_ugraph(Graph, Reversed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Backwards),
    vertices_edges_to_ugraph(Vertices, Backwards, Reversed).

%!  complement(+Graph, -Missing) is det.
%
%   Missing has the edges between different vertices that Graph lacks.

complement(Graph, Missing) :-
    vertices(Graph, Vertices),
    maplist(missing_edges(Vertices), Graph, Missing).

missing_edges(Vertices, Vertex-Targets, Vertex-Others) :-
    ord_add_element(Targets, Vertex, Present),
    ord_subtract(Vertices, Present, Others).

%!  compose(+First, +Second, -Composed) is det.
%
%   An edge of Composed is an edge of First followed by one of Second.

compose(First, Second, Composed) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Starts),
    list_to_assoc(Second, Index),
    maplist(step_further(Index), Starts, Composed).

step_further(Index, Vertex-Targets, Vertex-Further) :-
    maplist(successors(Index), Targets, Sets),
    ord_union(Sets, Further).

%!  connect_ugraph(+Graph, -Start, -Connected) is det.
%
%   Adds a least vertex, Start, with an edge to every other.

connect_ugraph([], 0, []).
connect_ugraph([Least-Targets|Graph], Start, [Start-Vertices, Least-Targets|Graph]) :-
    must_be(nonvar, Least),
    (   number(Least)
    ->  Start is Least-1
    ;   Start = 0
    ),
    vertices([Least-Targets|Graph], Vertices).

%!  reachable(+Vertex, +Graph, -Vertices) is semidet.
%!  transitive_closure(+Graph, -Closure) is det.
%
%   The vertices that some path from Vertex reaches, itself included; or the graph with
%   an edge for every path.

reachable(Vertex, Graph, Vertices) :-
    list_to_assoc(Graph, Index),
    get_assoc(Vertex, Index, _),
    explore(Index, Vertex-[Vertex], _-Vertices).

transitive_closure(Graph, Closure) :-
    list_to_assoc(Graph, Index),
    maplist(explore(Index), Graph, Closure).

explore(Index, Vertex-Starts, Vertex-Reached) :-
    empty_assoc(Nothing),
    foldl(visit(Index), Starts, Nothing, Seen),
    assoc_to_keys(Seen, Reached).

visit(Index, Vertex, Before, After) :-
    (   get_assoc(Vertex, Before, _)
    ->  After = Before
    ;   put_assoc(Vertex, Before, seen, Marked),
        successors(Index, Vertex, Targets),
        foldl(visit(Index), Targets, Marked, After)
    ).

%!  top_sort(+Graph, -Sorted) is semidet.
%!  top_sort(+Graph, ?Tail, -Sorted) is semidet.
%!  ugraph_layers(+Graph, -Layers) is semidet.
%
%   Every edge leads to a later vertex, or layer. Fails if Graph has a cycle.

top_sort(Graph, Sorted) :-
    sources(Graph, Index, Waiting, Ready),
    drain(Ready, Index, Waiting, Found),
    same_length(Graph, Found),
    Sorted = Found.

top_sort(Graph, Tail, Sorted) :-
    top_sort(Graph, Front),
    append(Front, Tail, Sorted).

ugraph_layers(Graph, Layers) :-
    sources(Graph, Index, Waiting, Ready),
    layers(Ready, Index, Waiting, Found),
    append(Found, Vertices),
    same_length(Graph, Vertices),
    Layers = Found.

% Waiting maps each vertex that is no source to the number of edges that lead to it.
sources(Graph, Index, Waiting, Sources) :-
    list_to_assoc(Graph, Index),
    pairs_keys_values(Graph, Vertices, Sets),
    append(Sets, Targets),
    msort(Targets, Sorted),
    clumped(Sorted, Counts),
    ord_list_to_assoc(Counts, Waiting),
    pairs_keys(Counts, Entered),
    ord_subtract(Vertices, Entered, Sources).

drain([], _, _, []).
drain([Vertex|Stack], Index, Waiting, [Vertex|Sorted]) :-
    leave(Index, Vertex, Waiting-Stack, StillWaiting-Ready),
    drain(Ready, Index, StillWaiting, Sorted).

layers([], _, _, []).
layers([Vertex|Vertices], Index, Waiting, [[Vertex|Vertices]|Layers]) :-
    foldl(leave(Index), [Vertex|Vertices], Waiting-[], StillWaiting-Freed),
    reverse(Freed, Ready),
    layers(Ready, Index, StillWaiting, Layers).

leave(Index, Vertex, Before, After) :-
    get_assoc(Vertex, Index, Targets),
    foldl(release, Targets, Before, After).

release(Vertex, Waiting-Stack, StillWaiting-Ready) :-
    get_assoc(Vertex, Waiting, Count, StillWaiting, Fewer),
    Fewer is Count-1,
    (   Fewer =:= 0
    ->  Ready = [Vertex|Stack]
    ;   Ready = Stack
    ).
