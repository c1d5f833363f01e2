% A museum's records, against what its ontology implies.
%
%     hornbeam validate --rules rules.pl --shapes shapes.ttl data

:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdfs)).
:- use_module(library(semweb/rdf_library)).

:- prolog_load_context(directory, Here),
   directory_file_path(Here, ontology, Library),
   rdf_attach_library(Library),
   rdf_load_library(museum).

check(value_in_range, rdf(Graph)) :-
    rdf(Property, rdfs:range, Class),
    rdf(Subject, Property, Value, Graph),
    maplist(rdf_global_id, Names, [Value, Class]),
    must(rdf(Subject, Property, Value), rdfs_individual_of(Value, Class),
         "~w is not a ~w"-Names).

check(disjoint_classes, rdf(Graph)) :-
    rdf(One, owl:disjointWith, Other),
    distinct(Thing, rdf(Thing, rdf:type, _, Graph)),
    once(rdfs_individual_of(Thing, One)),
    maplist(rdf_global_id, Names, [One, Other]),
    must(Thing, \+ rdfs_individual_of(Thing, Other), "cannot be both a ~w and a ~w"-Names).
