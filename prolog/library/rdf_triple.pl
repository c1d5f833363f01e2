:- module(rdf_triple,
          [ rdf_triples/2, rdf_triples/3, rdf_start_file/2, rdf_end_file/1,
            anon_prefix/1, rdf_reset_ids/0
          ]).
:- use_module(library(gensym), [gensym/2, reset_gensym/1]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(semweb/support/xml_faults, [rdf_fault/1]).

/** <module> From the descriptions of library(rdf_parser) to triples */

%!  anon_prefix(?Prefix) is semidet.
%
%   The names of blank nodes start with Prefix while a file with a base is read.

:- thread_local anon_prefix/1, in_document/0, shares/0, shared/3, labelled/2, defined/1.
:- dynamic counted/1.

%!  rdf_start_file(+Options, -Cleanup) is det.
%!  rdf_end_file(+Cleanup) is det.
%
%   Bracket the descriptions of one document. Options are base_uri(Base)
%   and blank_nodes(share or noshare).

rdf_start_file(Options, cleanup) :-
    option(blank_nodes(Sharing), Options, noshare),
    (   memberchk(Sharing, [share, noshare])
    ->  true
    ;   domain_error(share, Sharing)
    ),
    rdf_end_file(cleanup),
    assertz(in_document),
    forall(Sharing == share, assertz(shares)),
    forall(( option(base_uri(Base), Options), Base \== [] ),
           ( atomic_list_concat(['_:', Base, #], Prefix), assertz(anon_prefix(Prefix)) )).

rdf_end_file(_) :-
    maplist(retractall,
            [anon_prefix(_), in_document, shares, shared(_, _, _), labelled(_, _), defined(_)]).

%!  rdf_reset_ids is det.
%
%   Numbers blank nodes from 1 again.

rdf_reset_ids :-
    forall(retract(counted(Stem)), reset_gensym(Stem)).

new_blank(Kind, Node) :-
    (   anon_prefix(Prefix)
    ->  atom_concat(Prefix, Kind, Stem)
    ;   Stem = Kind
    ),
    (   counted(Stem)
    ->  true
    ;   assertz(counted(Stem))
    ),
    gensym(Stem, Node).

%!  rdf_triples(+Descriptions, -Triples) is det.
%!  rdf_triples(+Descriptions, -Triples, ?Tail) is det.
%
%   Descriptions is one description or a list.

rdf_triples(Descriptions, Triples) :-
    rdf_triples(Descriptions, Triples, []).

rdf_triples(Descriptions, Triples, Tail) :-
    (   is_list(Descriptions)
    ->  foldl(rdf_triples, Descriptions, Found, Tail)
    ;   node(Descriptions, _, Found, Tail)
    ),
    Triples = Found.

node(Value, _) -->
    { var(Value), !, instantiation_error(Value) }.
node(description(Type, Id, Properties), Node) -->
    !,
    (   { nonvar(Id) }
    ->  { subject(Id, Node) },
        statements(Type, Properties, Node)
    ;   { shares }
    ->  shared_node(Type, Properties, Node)
    ;   { new_blank('_:Description', Node) },
        statements(Type, Properties, Node)
    ).
node(unparsed(XML), Node) -->
    !,
    { rdf_fault(unparsed(XML)), new_blank('_:Error', Node) }.
node(literal(type(Type, Value)), literal(type(IRI, Value))) -->
    !,
    { iri(Type, IRI) }.
node(Value, Object) -->
    { iri(Value, Object) }.

shared_node(Type, Properties, Node) -->
    { copy_term(Type-Properties, Key), numbervars(Key, 0, _), term_hash(Key, Hash) },
    (   { shared(Hash, Key, Node) }
    ->  []
    ;   { new_blank('_:Description', Node), assertz(shared(Hash, Key, Node)) },
        statements(Type, Properties, Node)
    ).

subject(about(IRI), IRI).
subject(id(IRI), IRI) :-
    (   defined(IRI)
    ->  rdf_fault(redefined_id(IRI))
    ;   assertz(defined(IRI))
    ).
subject(node(Label), Node) :-
    (   labelled(Label, Node)
    ->  true
    ;   new_blank('_:Node', Node),
        assertz(labelled(Label, Node))
    ).
subject(each(IRI), each(IRI)).
subject(prefix(Prefix), prefix(Prefix)).

iri(Name, IRI) :-
    (   Name = rdf:Local
    ->  atom_concat('http://www.w3.org/1999/02/22-rdf-syntax-ns#', Local, IRI)
    ;   Name = Namespace:Local
    ->  atom_concat(Namespace, Local, IRI)
    ;   IRI = Name
    ).

triple(Subject, Name, Value) -->
    { iri(Name, Predicate), iri(Value, Object) },
    [ rdf(Subject, Predicate, Object) ].

statements(Type, Properties, Subject) -->
    (   { Type == description }
    ->  []
    ;   triple(Subject, rdf:type, Type)
    ),
    properties(Properties, Subject, 1).

properties([], _, _) -->
    [].
properties([Property|Properties], Subject, Index0) -->
    property(Property, Subject, Index0, Index),
    properties(Properties, Subject, Index).

property(Name=Value, Subject, Index0, Index) -->
    statement(Name, Value, Subject, [], Index0, Index).
property(id(IRI, Name=Value), Subject, Index0, Index) -->
    statement(Name, Value, Subject, id(IRI), Index0, Index).
property(unparsed(XML), _, Index, Index) -->
    { rdf_fault(unparsed(XML)) }.

statement(Name, Value, Subject, Id, Index0, Index) -->
    {   Name == rdf:li
    ->  atom_concat('_', Index0, Local),
        Predicate = rdf:Local,
        Index is Index0 + 1
    ;   Predicate = Name,
        Index = Index0
    },
    (   { subsumes_term(collection(_), Value), Value = collection(Items) }
    ->  { cell(Items, Object) }
    ;   { Items = [] },
        node(Value, Object)
    ),
    triple(Subject, Predicate, Object),
    reification(Id, Subject, Predicate, Object),
    cells(Items, Object).

reification([], _, _, _) -->
    [].
reification(id(IRI), Subject, Predicate, Object) -->
    { subject(id(IRI), Statement) },
    triple(Statement, rdf:type, rdf:'Statement'),
    triple(Statement, rdf:subject, Subject),
    triple(Statement, rdf:predicate, Predicate),
    triple(Statement, rdf:object, Object).

cell([], rdf:nil).
cell([_|_], Cell) :-
    new_blank('_:List', Cell).

cells([], _) -->
    [].
cells([Item|Items], Cell) -->
    node(Item, First),
    triple(Cell, rdf:type, rdf:'List'),
    triple(Cell, rdf:first, First),
    { cell(Items, Rest) },
    triple(Cell, rdf:rest, Rest),
    cells(Items, Rest).
