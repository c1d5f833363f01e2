:- module(rdf_db,
          [ rdf/3, rdf/4, rdf_has/3, rdf_has/4, rdf_reachable/3, rdf_reachable/5,
            rdf_assert/3, rdf_assert/4, rdf_retractall/3, rdf_retractall/4,
            rdf_update/4, rdf_update/5, rdf_reset_db/0,
            rdf_transaction/1, rdf_transaction/2, rdf_transaction/3, rdf_active_transaction/1,
            rdf_snapshot/1, rdf_delete_snapshot/1, rdf_current_snapshot/1,
            rdf_generation/1, rdf_monitor/2,
            rdf_subject/1, rdf_resource/1, rdf_current_predicate/1, rdf_current_literal/1,
            rdf_set_predicate/2, rdf_predicate_property/2,
            rdf_graph/1, rdf_create_graph/1, rdf_unload_graph/1, rdf_graph_property/2,
            rdf_set_graph/2, rdf_graph_prefixes/2, rdf_graph_prefixes/3,
            rdf_source/1, rdf_source/2, rdf_source_location/2, rdf_md5/2, rdf_atom_md5/3,
            rdf_load/1, rdf_load/2, rdf_unload/1, rdf_make/0,
            rdf_save/1, rdf_save/2, rdf_save_header/2, rdf_save_footer/1, rdf_save_subject/3,
            rdf_save_db/1, rdf_save_db/2, rdf_load_db/1,
            rdf_bnode/1, rdf_node/1, rdf_is_bnode/1, rdf_is_resource/1, rdf_is_literal/1,
            rdf_equal/2, rdf_compare/3, rdf_literal_value/2, rdf_match_label/3,
            lang_equal/2, lang_matches/2, rdf_member_property/2,
            rdf_split_url/3, rdf_url_namespace/2,
            rdf_statistics/1, rdf_estimate_complexity/4, rdf_version/1, rdf_gc/0,
            rdf_set/1, rdf_debug/1, rdf_warm_indexes/0, rdf_warm_indexes/1,
            rdf_update_duplicates/0,
            rdf_new_literal_map/1, rdf_destroy_literal_map/1, rdf_reset_literal_map/1,
            rdf_insert_literal_map/3, rdf_insert_literal_map/4,
            rdf_delete_literal_map/2, rdf_delete_literal_map/3, rdf_find_literal_map/3,
            rdf_keys_in_literal_map/3, rdf_statistics_literal_map/2
          ]).
:- use_foreign_library(foreign('rdf-store')).
:- use_foreign_library(foreign('rdf-literal-map')).
:- reexport(rdf_prefixes, except([register_file_prefixes/1])).
:- autoload(library(semweb/support/load), [load_sources/2, unload_source/1, reload_changed/0]).
:- autoload(library(semweb/support/save_xml),
            [save_xml/2, save_xml_header/2, save_xml_footer/1, save_xml_subject/3]).
:- autoload(library(semweb/support/names), [split_iri/3, graph_namespaces/3]).

/** <module> The triple store */

:- meta_predicate
    rdf_transaction(0),
    rdf_transaction(0, +),
    rdf_transaction(0, +, +),
    rdf_load(+, :),
    rdf_save(+, :),
    rdf_save_subject(+, +, :),
    rdf_graph_prefixes(?, -, :).

:- multifile
    property_of_graph/2,
    rdf_file_type/2,
    rdf_load_stream/3.

:- rdf_meta
    rdf(r, r, o), rdf(r, r, o, ?), rdf_has(r, r, o), rdf_has(r, r, o, r),
    rdf_reachable(r, r, o), rdf_reachable(r, r, o, +, ?),
    rdf_assert(r, r, o), rdf_assert(r, r, o, +),
    rdf_retractall(r, r, o), rdf_retractall(r, r, o, ?),
    rdf_update(r, r, o, t), rdf_update(r, r, o, +, t),
    rdf_subject(r), rdf_resource(r), rdf_current_predicate(r), rdf_source_location(r, -),
    rdf_set_predicate(r, t), rdf_predicate_property(r, t), rdf_estimate_complexity(r, r, o, -),
    rdf_create_graph(r), rdf_graph(r), rdf_unload_graph(r), rdf_graph_property(r, ?),
    rdf_set_graph(r, +), rdf_load(+, t), rdf_save(+, t),
    rdf_equal(o, o), rdf_compare(-, o, o), rdf_literal_value(o, -), rdf_member_property(r, ?).

:- initialization(warn_of_unsaved_triples, prepare_state).

warn_of_unsaved_triples :-
    (   rdf(_, _, _)
    ->  print_message(warning, format('A saved program has no triples: load them with initialization/1', []))
    ;   true
    ).

%!  rdf_transaction(:Goal) is semidet.
%!  rdf_transaction(:Goal, +Id) is semidet.
%!  rdf_transaction(:Goal, +Id, +Options) is semidet.
%
%   Runs Goal once and commits its changes if it succeeds. Under
%   snapshot(true) or snapshot(Snapshot) they are always discarded.

rdf_transaction(Goal) :-
    rdf_transaction(Goal, user, []).

rdf_transaction(Goal, Id) :-
    rdf_transaction(Goal, Id, []).

rdf_transaction(Goal, Id, Options) :-
    must_be(list, Options),
    (   memberchk(snapshot(Snapshot), Options)
    ->  true
    ;   Snapshot = false
    ),
    transaction_depth(Depth),
    setup_call_cleanup(begin_transaction(Id, Snapshot),
                       ( Goal -> end_transaction(true) ),
                       ( transaction_depth(Depth) -> true ; end_transaction(false) )).

%!  rdf_predicate_property(?Predicate, ?Property) is nondet.
%
%   Property is symmetric(B), transitive(B), inverse_of(P), triples(Count), or a branch
%   factor such as rdf_subject_branch_factor(F).

rdf_predicate_property(Predicate, Property) :-
    rdf_current_predicate(Predicate),
    one_of(Property,
           [ symmetric(_), inverse_of(_), transitive(_), triples(_),
             rdf_subject_branch_factor(_), rdf_object_branch_factor(_),
             rdfs_subject_branch_factor(_), rdfs_object_branch_factor(_)
           ]),
    Property =.. [Name, Value],
    predicate_fact(Predicate, Name, Value).

one_of(Term, Terms) :-
    (   var(Term)
    ->  member(Term, Terms)
    ;   memberchk(Term, Terms)
    ).

%!  rdf_graph_property(?Graph, ?Property) is nondet.
%
%   Libraries add properties as clauses of property_of_graph(Property, Graph).

rdf_graph_property(Graph, Property) :-
    rdf_graph(Graph),
    property_of_graph(Property, Graph).

property_of_graph(hash(Hash), Graph) :-
    rdf_md5(Graph, Hash).
property_of_graph(modified(Boolean), Graph) :-
    graph_modified(Graph, Boolean).
property_of_graph(source(URL), Graph) :-
    graph_source(Graph, URL, _).
property_of_graph(source_last_modified(Time), Graph) :-
    graph_source(Graph, _, Time).
property_of_graph(triples(Count), Graph) :-
    graph_size(Graph, Count).

%!  rdf_set_graph(+Graph, +Property) is det.
%
%   With modified(false), marks Graph as unchanged since it was loaded or saved.

rdf_set_graph(Graph, Property) :-
    must_be(oneof([modified(false)]), Property),
    clear_graph_modified(Graph).

%!  rdf_graph_prefixes(?Graph, -Namespaces) is det.
%!  rdf_graph_prefixes(?Graph, -Namespaces, :Options) is det.
%
%   Namespaces is the ordered set of those that the triples of Graph use.

rdf_graph_prefixes(Graph, Namespaces) :-
    rdf_graph_prefixes(Graph, Namespaces, []).

rdf_graph_prefixes(Graph, Namespaces, Options) :-
    graph_namespaces(Graph, Namespaces, Options).

%!  rdf_source(?Graph, ?URL) is nondet.
%!  rdf_source(?URL) is nondet.
%
%   Graph was loaded from URL.

rdf_source(Graph, URL) :-
    rdf_graph_property(Graph, source(URL)).

rdf_source(URL) :-
    rdf_source(_, URL).

%!  rdf_source_location(+Subject, -Location) is nondet.
%
%   Location is a graph, or Graph:Line, that has a triple about Subject.

rdf_source_location(Subject, Location) :-
    setof(Place, P^O^rdf(Subject, P, O, Place), Places),
    member(Location, Places).

%!  rdf_load(+Sources) is det.
%!  rdf_load(+Sources, :Options) is det.
%
%   Loads a file, URL, stream(Stream) or a list of them, each into a graph
%   that it replaces.

rdf_load(Sources) :-
    rdf_load(Sources, []).

rdf_load(Sources, Options) :-
    load_sources(Sources, Options).

%!  rdf_unload(+Source) is det.
%
%   Removes the graph that was loaded from Source.

rdf_unload(Source) :-
    unload_source(Source).

%!  rdf_make is det.
%
%   Loads again the files that have changed.

rdf_make :-
    reload_changed.

%!  rdf_save(+Output) is det.
%!  rdf_save(+Output, :Options) is det.
%!  rdf_save_header(+Stream, +Options) is det.
%!  rdf_save_subject(+Stream, +Subject, :Options) is det.
%!  rdf_save_footer(+Stream) is det.
%
%   Write RDF/XML, at once or in parts.

rdf_save(Output) :-
    rdf_save(Output, []).

rdf_save(Output, Options) :-
    save_xml(Output, Options).

rdf_save_header(Stream, Options) :-
    save_xml_header(Stream, Options).

rdf_save_subject(Stream, Subject, Options) :-
    save_xml_subject(Stream, Subject, Options).

rdf_save_footer(Stream) :-
    save_xml_footer(Stream).

%!  rdf_save_db(+File) is det.
%!  rdf_save_db(+File, ?Graph) is det.
%!  rdf_load_db(+File) is det.
%
%   Save and restore triples in the store's own format.

rdf_save_db(File) :-
    rdf_save_db(File, _).

rdf_save_db(File, Graph) :-
    absolute_file_name(File, Path),
    save_snapshot(Path, Graph).

rdf_load_db(File) :-
    absolute_file_name(File, Path, [access(read)]),
    load_snapshot(Path).

rdf_node(Node) :-
    rdf_bnode(Node).

rdf_is_resource(Term) :-
    atom(Term).

rdf_is_literal(Term) :-
    ground(Term),
    Term = literal(_).

%!  rdf_equal(?A, ?B) is semidet.
%
%   Unification, after both sides were expanded at compile time.

rdf_equal(Term, Term).

%!  rdf_literal_value(+Literal, -Value) is semidet.
%
%   Value is the text of Literal, or its number if its datatype is numeric.

rdf_literal_value(literal(Literal), Value) :-
    (   literal_number(Literal, Number)
    ->  Value = Number
    ;   ( Literal = lang(_, Text) ; Literal = type(_, Text) )
    ->  Value = Text
    ;   Value = Literal
    ).

%!  rdf_member_property(?Property, ?Index) is semidet.
%
%   Property is rdf:_Index.

rdf_member_property(Property, Index) :-
    Start = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#_',
    (   integer(Index)
    ->  atom_concat(Start, Index, Property)
    ;   atom_concat(Start, Digits, Property),
        atom_number(Digits, Index),
        integer(Index)
    ).

%!  rdf_split_url(?Namespace, ?Local, ?IRI) is det.
%!  rdf_url_namespace(+IRI, -Namespace) is det.
%
%   Local is the longest end of IRI that is an XML name.

rdf_split_url(Namespace, Local, IRI) :-
    (   atomic(IRI)
    ->  split_iri(IRI, Namespace, Local)
    ;   atom_concat(Namespace, Local, IRI)
    ).

rdf_url_namespace(IRI, Namespace) :-
    split_iri(IRI, Namespace, _).

%!  rdf_statistics(?Statistic) is nondet.
%
%   Statistic is graphs(N), triples(N), resources(N), properties(N), literals(N) or
%   triples_by_graph(Graph, N).

rdf_statistics(Statistic) :-
    one_of(Statistic,
           [ graphs(_), triples(_), resources(_), properties(_), literals(_), gc(_, _, _, _),
             triples_by_graph(_, _)
           ]),
    (   Statistic = graphs(Count)
    ->  aggregate_all(count, rdf_graph(_), Count)
    ;   Statistic = triples_by_graph(Graph, Count)
    ->  rdf_graph_property(Graph, triples(Count))
    ;   Statistic =.. [Name|Values],
        store_statistic(Name, Values)
    ).

%!  rdf_version(-Version) is det.
%
%   The version of SWI-Prolog's interface that this library follows.

rdf_version(30000).

%!  rdf_set(+Setting) is det.
%!  rdf_debug(+Level) is det.
%!  rdf_warm_indexes is det.
%!  rdf_warm_indexes(+Indexes) is det.
%!  rdf_update_duplicates is det.
%
%   These tune SWI-Prolog's hash tables. Our indexes are always complete
%   and size themselves, so there is nothing left for them to do.

rdf_set(Setting) :-
    (   subsumes_term(hash(_, _, _), Setting)
    ->  true
    ;   type_error(rdf_setting, Setting)
    ).

rdf_debug(Level) :-
    must_be(integer, Level).

rdf_warm_indexes.

rdf_warm_indexes(Indexes) :-
    must_be(list, Indexes).

rdf_update_duplicates.
