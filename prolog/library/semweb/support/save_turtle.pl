:- module('$rdf_save_turtle', [save_turtle/3]).
:- use_foreign_library(foreign('rdf-write')).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(semweb/rdf_db), [rdf_graph/1, rdf_current_prefix/2]).
:- use_module(input, [with_rdf_output/4]).
:- use_module(triples_out).

/** <module> The work behind rdf_save_turtle/2 and its relatives */

%!  save_turtle(+Syntax, +Output, :Options) is det.

save_turtle(canonical(Syntax), Output, Module:Given) :-
    !,
    append(Given,
           [ canonical(true), indent(0), tab_distance(0), align_prefixes(false),
             user_prefixes(false), comment(false), group(false), single_line_bnodes(true)
           ],
           Options),
    save_turtle(Syntax, Output, Module:Options).
save_turtle(Syntax, Output, Module:Options) :-
    statistics(cputime, Start),
    graphs(Syntax, Module:Options, Graphs),
    prefixes(Module:Options, Prefixes),
    option(encoding(Encoding), Options, utf8),
    with_rdf_output(Output, Encoding, Out, write_turtle(Out, Syntax, Graphs, Prefixes, Options, Count)),
    statistics(cputime, End),
    Seconds is End - Start,
    (   option(silent(true), Options)
    ->  true
    ;   print_message(informational, rdf(saved_triples(Output, Count, Seconds)))
    ).

graphs(trig, Module:Options, Graphs) :-
    !,
    (   option(graphs(Names), Options)
    ->  true
    ;   findall(Name, rdf_graph(Name), Unsorted),
        sort(Unsorted, Names)
    ),
    maplist(graph(Module:Options), Names, Graphs).
graphs(_, Module:Options, [''-Triples]) :-
    option(graph(Name), Options, _),
    triples_to_write(turtle, Name, Module:Options, Triples).

graph(Options, Name, Name-Triples) :-
    triples_to_write(turtle, Name, Options, Triples).

prefixes(Module:Options, Pairs) :-
    (   option(prefixes(Given), Options)
    ->  maplist(prefix_pair(Module), Given, Pairs)
    ;   findall(Alias-IRI,
                ( rdf_current_prefix(Module:Alias, IRI),
                  ( option(user_prefixes(false), Options) -> memberchk(Alias, [rdf, rdfs, xsd]) ; true )
                ),
                Pairs)
    ).

prefix_pair(Module, Given, Alias-IRI) :-
    (   Given = Alias-IRI
    ->  true
    ;   Alias = Given,
        rdf_current_prefix(Module:Alias, IRI)
    ->  true
    ;   existence_error(prefix, Given)
    ).

:- multifile prolog:message//1.

prolog:message(rdf(saved_triples(Output, Count, Seconds))) -->
    [ 'Saved ~D triples into ~p (~3f sec)'-[Count, Output, Seconds] ].
