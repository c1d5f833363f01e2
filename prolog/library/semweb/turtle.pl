:- module(turtle,
          [ rdf_read_turtle/3, rdf_load_turtle/3, rdf_process_turtle/3,
            rdf_save_turtle/2, rdf_save_canonical_turtle/2,
            rdf_save_trig/2, rdf_save_canonical_trig/2, rdf_save_ntriples/2
          ]).
:- use_module(support/on_demand).
:- use_foreign_library(foreign(turtle)).
:- use_module(support/input).
:- autoload(library(semweb/support/save_turtle), [save_turtle/3]).

/** <module> Reading and writing Turtle and TriG */

:- meta_predicate
    rdf_process_turtle(+, 2, +),
    rdf_save_turtle(+, :),
    rdf_save_canonical_turtle(+, :),
    rdf_save_trig(+, :),
    rdf_save_canonical_trig(+, :),
    rdf_save_ntriples(+, :).

%!  rdf_read_turtle(+Input, -Triples, +Options) is det.
%!  rdf_load_turtle(+Input, -Triples, +Options) is det.
%
%   Triples holds rdf(S,P,O) for each triple of the document, in order,
%   and rdf(S,P,O,Graph:Line) for those in a named graph. Input is
%   stream(Stream), atom(Text), a URL or a file specification.

rdf_read_turtle(Input, Triples, Options) :-
    source_and_base(Input, Options, Source, Base),
    with_rdf_source(Source, In, _, read_triples(turtle, In, Triples, [base_uri(Base)|Options])).

rdf_load_turtle(Input, Triples, Options) :-
    rdf_read_turtle(Input, Triples, Options).

%!  rdf_process_turtle(+Input, :OnStatement, +Options) is semidet.
%
%   Calls OnStatement(Triples, Graph:Line) for each statement as it is read.

rdf_process_turtle(Input, OnStatement, Options) :-
    source_and_base(Input, Options, Source, Base),
    (   memberchk(graph(Graph), Options)
    ->  true
    ;   Graph = Base
    ),
    with_rdf_source(Source, In, _,
                    process_triples(turtle, In, OnStatement, Graph, [base_uri(Base)|Options])).

source_and_base(Input, Options, Source, Base) :-
    must_be(list, Options),
    rdf_source(Input, [ttl], Source),
    (   member(Name, [base_uri, graph]),
        Option =.. [Name, Base],
        ( memberchk(Option, Options) ; memberchk(Name=Base, Options) )
    ->  true
    ;   rdf_source_url(Source, Base)
    ->  true
    ;   Base = 'http://www.example.com/'
    ).

%!  rdf_save_turtle(+Output, :Options) is det.
%!  rdf_save_canonical_turtle(+Output, :Options) is det.
%!  rdf_save_trig(+Output, :Options) is det.
%!  rdf_save_canonical_trig(+Output, :Options) is det.
%!  rdf_save_ntriples(+Output, :Options) is det.
%
%   Write the triple store, or the graph that Options names, to a file or
%   to stream(Stream). The canonical forms suit version control.

rdf_save_turtle(Output, Options) :-
    save_turtle(turtle, Output, Options).

rdf_save_canonical_turtle(Output, Options) :-
    save_turtle(canonical(turtle), Output, Options).

rdf_save_trig(Output, Options) :-
    save_turtle(trig, Output, Options).

rdf_save_canonical_trig(Output, Options) :-
    save_turtle(canonical(trig), Output, Options).

rdf_save_ntriples(Output, Options) :-
    save_turtle(ntriples, Output, Options).
