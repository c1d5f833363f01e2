:- module('$rdf_save_xml',
          [ save_xml/2, save_xml_header/2, save_xml_footer/1, save_xml_subject/3, write_xml/3 ]).
:- use_foreign_library(foreign('rdf-write')).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(semweb/rdf_db), [rdf/4, rdf_current_prefix/2, rdf_is_bnode/1]).
:- use_module(input, [with_rdf_output/4]).
:- use_module(triples_out).

/** <module> The work behind rdf_save/2 and rdf_write_xml/2 */

%!  save_xml(+Output, :Options) is det.

save_xml(Output, Module:Given) :-
    (   atom(Given),
        Given \== []
    ->  Options = [graph(Given)]
    ;   Options = Given
    ),
    selected_triples(Module:Options, _, Triples),
    option(encoding(Encoding), Options, utf8),
    with_rdf_output(Output, Encoding, Out, write_xml(Out, Triples, Options)).

selected_triples(Module:Options, Subject, Triples) :-
    once(( option(graph(Graph), Options) ; option(db(Graph), Options) ; true )),
    findall(rdf(Subject, P, O),
            ( rdf(Subject, P, Stored, Graph),
              converted(Stored, Module:Options, Object),
              writable_object(xml, Object, O)
            ),
            Triples).

converted(Stored, Module:Options, Object) :-
    (   Stored = literal(Value),
        option(convert_typed_literal(Convert), Options),
        call(Module:Convert, Type, Content, Value)
    ->  Object = literal(type(Type, Content))
    ;   Object = Stored
    ).

%!  write_xml(+Out, +Triples, +Options) is det.

write_xml(Out, Triples, Options) :-
    write_header(Out, Triples, Options),
    write_xml_nodes(Out, Triples, Options),
    save_xml_footer(Out).

write_header(Out, Triples, Options) :-
    (   option(namespaces(Given), Options)
    ->  findall(Alias-IRI,
                ( member(Item, [rdf, rdfs|Given]),
                  (   ( Item = (Alias=IRI) ; Item = Alias-IRI )
                  ->  true
                  ;   Alias = Item,
                      rdf_current_prefix(Alias, IRI)
                  )
                ),
                Prefixes)
    ;   findall(Alias-IRI, rdf_current_prefix(Alias, IRI), Prefixes)
    ),
    write_xml_header(Out, Triples, Prefixes, Options).

%!  save_xml_header(+Out, +Options) is det.
%!  save_xml_subject(+Out, +Subject, :Options) is det.
%!  save_xml_footer(+Out) is det.

save_xml_header(Out, Options) :-
    (   option(namespaces(_), Options)
    ->  Triples = []
    ;   selected_triples(user:Options, _, Triples)
    ),
    write_header(Out, Triples, Options).

save_xml_subject(Out, Subject, Module:Options) :-
    empty_nb_set(Seen),
    findall(Triple, described(Subject, Module:Options, Seen, Triple), Triples),
    write_xml_nodes(Out, Triples, [partial(true)|Options]).

described(Subject, Options, Seen, Triple) :-
    add_nb_set(Subject, Seen, true),
    selected_triples(Options, Subject, Triples),
    member(rdf(S, P, O), Triples),
    (   Triple = rdf(S, P, O)
    ;   rdf_is_bnode(O),
        described(O, Options, Seen, Triple)
    ).

save_xml_footer(Out) :-
    format(Out, '</rdf:RDF>~n', []).
