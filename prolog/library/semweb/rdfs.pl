:- module(rdfs,
          [ rdfs_subproperty_of/2, rdfs_subclass_of/2, rdfs_class_property/2,
            rdfs_individual_of/2, rdfs_label/2, rdfs_label/3, rdfs_ns_label/2, rdfs_ns_label/3,
            rdfs_member/2, rdfs_list_to_prolog_list/2, rdfs_assert_list/2, rdfs_assert_list/3,
            rdfs_find/5
          ]).
:- use_module(rdf_db).

/** <module> The store seen as RDF Schema: classes, individuals, labels and lists */

:- rdf_meta
    rdfs_subproperty_of(r, r), rdfs_subclass_of(r, r), rdfs_class_property(r, r),
    rdfs_individual_of(r, r), rdfs_label(r, -), rdfs_label(r, ?, -),
    rdfs_ns_label(r, -), rdfs_ns_label(r, ?, -), rdfs_member(o, r),
    rdfs_list_to_prolog_list(r, -), rdfs_assert_list(t, -), rdfs_assert_list(t, -, +),
    rdfs_find(+, t, t, +, -).

%!  rdfs_subproperty_of(?Sub, ?Property) is nondet.
%!  rdfs_subclass_of(?Sub, ?Class) is nondet.
%
%   The reflexive, transitive closures. Every class is below rdfs:Resource.

rdfs_subproperty_of(Sub, Property) :-
    rdf_reachable(Sub, rdfs:subPropertyOf, Property).

rdfs_subclass_of(Sub, Class) :-
    rdf_equal(rdfs:'Resource', Top),
    (   Class == Top
    ->  (   nonvar(Sub)
        ->  once(is_class(Sub))
        ;   distinct(Sub, is_class(Sub))
        )
    ;   rdf_reachable(Sub, rdfs:subClassOf, Class)
    ).

is_class(Class) :-
    rdf_reachable(Class, rdfs:subClassOf, rdfs:'Resource').
is_class(Class) :-
    rdfs_individual_of(Class, rdfs:'Class').

%!  rdfs_individual_of(?Resource, ?Class) is nondet.
%
%   Resource has a type that is Class or one of its subclasses.

rdfs_individual_of(Resource, Class) :-
    rdf_equal(rdfs:'Resource', Top),
    (   Class == Top
    ->  (   nonvar(Resource)
        ->  true
        ;   rdf_subject(Resource)
        )
    ;   nonvar(Resource),
        nonvar(Class)
    ->  once(has_class(Resource, Class))
    ;   nonvar(Resource)
    ->  has_class(Resource, Class)
    ;   nonvar(Class)
    ->  rdfs_subclass_of(Type, Class),
        rdf_has(Resource, rdf:type, Type)
    ;   instantiation_error(Resource)
    ).

has_class(Resource, Class) :-
    rdf_has(Resource, rdf:type, Type),
    rdf_reachable(Type, rdfs:subClassOf, Class).

%!  rdfs_class_property(+Class, ?Property) is nondet.
%
%   Property has Class, or a class above it, as its domain.

rdfs_class_property(Class, Property) :-
    rdfs_individual_of(Property, rdf:'Property'),
    rdf_has(Property, rdfs:domain, Domain),
    rdfs_subclass_of(Class, Domain).

%!  rdfs_label(?Resource, ?Label) is nondet.
%!  rdfs_label(?Resource, ?Language, ?Label) is nondet.
%
%   A resource with no label in Language has its other labels, and one
%   with none at all has the last part of its IRI.

rdfs_label(Resource, Label) :-
    rdfs_label(Resource, _, Label).

rdfs_label(Resource, Language, Label) :-
    (   var(Resource)
    ->  rdf_has(Resource, rdfs:label, literal(lang(Language, Label)))
    ;   (   rdf_has(Resource, rdfs:label, literal(lang(Language, Text)))
        *-> true
        ;   rdf_has(Resource, rdfs:label, literal(Value))
        *-> (   ( Value = lang(_, Text) ; Value = type(_, Text) )
            ->  true
            ;   Text = Value
            )
        ;   last_part(Resource, Text)
        ),
        Label = Text
    ).

last_part(Resource, Part) :-
    (   sub_atom(Resource, _, _, After, #)
    ->  sub_atom(Resource, _, After, 0, Part)
    ;   file_base_name(Resource, Part)
    ).

%!  rdfs_ns_label(+Resource, -Label) is nondet.
%!  rdfs_ns_label(+Resource, ?Language, -Label) is nondet.
%
%   The label, after the resource's prefix if it has one.

rdfs_ns_label(Resource, Label) :-
    rdfs_ns_label(Resource, _, Label).

rdfs_ns_label(Resource, Language, Label) :-
    rdfs_label(Resource, Language, Text),
    (   rdf_global_id(Alias:_, Resource)
    ->  atomic_list_concat([Alias, :, Text], Label)
    ;   Label = Text
    ).

%!  rdfs_member(?Element, +Set) is nondet.
%
%   Set is an RDF list or a container.

rdfs_member(Element, Set) :-
    (   rdf_has(Set, rdf:first, _)
    ->  rdf_reachable(Set, rdf:rest, Cell),
        rdf_has(Cell, rdf:first, Element)
    ;   rdf(Set, Property, Element),
        rdf_member_property(Property, _)
    ).

%!  rdfs_list_to_prolog_list(+RDFList, -List) is semidet.
%
%   List holds the members of an RDF list.

rdfs_list_to_prolog_list(RDFList, List) :-
    findall(Cell, rdf_reachable(RDFList, rdf:rest, Cell), Nodes),
    rdf_equal(rdf:nil, Nil),
    once(append(Cells, [Nil], Nodes)),
    maplist(first_of, Cells, List).

first_of(Cell, Item) :-
    once(rdf_has(Cell, rdf:first, Item)).

%!  rdfs_assert_list(+List, -RDFList) is det.
%!  rdfs_assert_list(+List, -RDFList, +Graph) is det.
%
%   Adds the triples of an RDF list with those members.

rdfs_assert_list(List, RDFList) :-
    rdfs_assert_list(List, RDFList, user).

rdfs_assert_list(List, RDFList, Graph) :-
    rdf_equal(rdf:nil, Nil),
    reverse(List, Reversed),
    foldl(assert_cell(Graph), Reversed, Nil, RDFList).

assert_cell(Graph, Item, Rest, Cell) :-
    rdf_bnode(Cell),
    rdf_assert(Cell, rdf:rest, Rest, Graph),
    rdf_assert(Cell, rdf:first, Item, Graph),
    rdf_assert(Cell, rdf:type, rdf:'List', Graph).

%!  rdfs_find(+Text, +Class, +Properties, +Method, -Subject) is nondet.
%
%   Subject is of Class and has one of Properties, where `label` stands for
%   rdfs:label, with a value that Text matches by rdf_match_label/3.

rdfs_find(Text, Class, Properties, Method, Subject) :-
    Query =.. [Method, Text],
    distinct(Subject,
             ( member(Field, Properties),
               (   Field == label
               ->  rdf_equal(rdfs:label, Property)
               ;   Property = Field
               ),
               rdf_has(Subject, Property, literal(Query, _)),
               rdfs_individual_of(Subject, Class)
             )).
