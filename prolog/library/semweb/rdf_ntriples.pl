:- module(rdf_ntriples,
          [ rdf_read_ntriples/3, rdf_read_nquads/3, rdf_process_ntriples/3,
            read_ntriple/2, read_nquad/2, read_ntuple/2
          ]).
:- use_module(support/on_demand).
:- use_foreign_library(foreign(turtle)).
:- use_module(library(option), [option/2, option/3]).
:- use_module(support/input).

/** <module> Reading N-Triples and N-Quads */

:- meta_predicate rdf_process_ntriples(+, 2, +).

%!  rdf_read_ntriples(+Input, -Triples, +Options) is det.
%!  rdf_read_nquads(+Input, -Quads, +Options) is det.
%
%   Read a document as rdf(S,P,O) or rdf(S,P,O,Graph) terms. A blank node
%   is its label after the option anon_prefix, or node(Label) if that is
%   no atom.

rdf_read_ntriples(Input, Triples, Options0) :-
    prepare(Input, [nt, ntriples], Options0, Source, Options),
    with_rdf_source(Source, In, _, read_triples(ntriples, In, Triples, Options)).

rdf_read_nquads(Input, Quads, Options0) :-
    prepare(Input, [nq, nquads], Options0, Source, Options),
    with_rdf_source(Source, In, _, read_triples(nquads, In, Quads, Options)).

%!  rdf_process_ntriples(+Input, :OnTriple, +Options) is semidet.
%
%   Calls OnTriple([Triple], Graph) for each line, as it is read. With
%   format(nquads) the input is N-Quads.

rdf_process_ntriples(Input, OnTriple, Options0) :-
    prepare(Input, [nt, ntriples], Options0, Source, Options),
    option(format(Format), Options, ntriples),
    must_be(oneof([ntriples, nquads]), Format),
    option(graph(Graph), Options, user),
    with_rdf_source(Source, In, _, process_triples(Format, In, OnTriple, Graph, Options)).

prepare(Input, Extensions, Options0, Source, Options) :-
    rdf_source(Input, Extensions, Source),
    (   ( option(base_uri(Name), Options0) ; rdf_source_url(Source, Name) )
    ->  true
    ;   Name = genid
    ),
    atom_concat('_:', Name, Prefix),
    append(Options0, [anon_prefix(Prefix)], Options).

%!  read_ntriple(+Stream, -Triple) is det.
%!  read_nquad(+Stream, -Quad) is det.
%!  read_ntuple(+Stream, -Tuple) is det.
%
%   Read the next triple(S,P,O), quad(S,P,O,Graph) or either of them, or
%   `end_of_file`.

read_ntriple(Stream, Triple) :-
    read_statement(Stream, false, Triple).

read_nquad(Stream, Quad) :-
    read_statement(Stream, true, Statement),
    (   Statement = triple(_, _, _)
    ->  syntax_error('graph expected')
    ;   Quad = Statement
    ).

read_ntuple(Stream, Tuple) :-
    read_statement(Stream, true, Tuple).
