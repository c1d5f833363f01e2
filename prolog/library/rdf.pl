:- module(rdf, [load_rdf/2, load_rdf/3, process_rdf/3, xml_to_rdf/3]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(sgml)).
:- use_module(rdf_parser).
:- use_module(rdf_triple).
:- use_module(semweb/support/input, [rdf_source/3, with_rdf_source/4]).
:- use_module(semweb/support/xml_faults).

/** <module> Reading RDF/XML */

:- meta_predicate
    load_rdf(+, -, :),
    process_rdf(+, 2, :),
    xml_to_rdf(+, -, :).

% Parser call-backs are named by atoms, so what they share is kept under the parser.
:- dynamic job/2, scope/2, namespace/2, batch/2.

%!  load_rdf(+Input, -Triples) is det.
%!  load_rdf(+Input, -Triples, :Options) is det.
%
%   Triples holds the rdf(S,P,O) of a file, a URL or stream(Stream).

load_rdf(Input, Triples) :-
    load_rdf(Input, Triples, []).

load_rdf(Input, Triples, Module:Options) :-
    gensym(load, Key),
    call_cleanup(( process_rdf(Input, keep_batch(Key), Module:[embedded(unknown)|Options]),
                   findall(Batch, batch(Key, Batch), Batches)
                 ),
                 retractall(batch(Key, _))),
    append(Batches, All),
    finish(All, Options, Triples).

keep_batch(Key, Triples, _) :-
    assertz(batch(Key, Triples)).

finish(All, Options, Triples) :-
    (   option(expand_foreach(true), Options)
    ->  findall(Triple, ( member(Given, All), for_each(Given, All, Triple) ), Triples)
    ;   Triples = All
    ).

for_each(rdf(each(Container), P, O), All, rdf(Member, P, O)) :-
    !,
    member(rdf(Container, Membership, Member), All),
    sub_atom(Membership, 0, _, _, 'http://www.w3.org/1999/02/22-rdf-syntax-ns#_').
for_each(Triple, _, Triple).

%!  xml_to_rdf(+XML, -Triples, :Options) is det.
%
%   XML comes from load_structure/3 with dialect(xmlns). The names of
%   blank nodes have a base only between rdf_start_file/2 and rdf_end_file/1.

xml_to_rdf(XML, Triples, Module:Options) :-
    make_rdf_state(Module:Options, State, _),
    option(on_error(OnError), Options, warning),
    (   OnError == error
    ->  Convert = at_rdf_place(xml:0, error, tree_triples(XML, State, All))
    ;   Convert = tree_triples(XML, State, All)
    ),
    (   rdf_triple:in_document
    ->  call(Convert)
    ;   option(blank_nodes(Sharing), Options, noshare),
        setup_call_cleanup(rdf_start_file([blank_nodes(Sharing)], Cleanup), Convert, rdf_end_file(Cleanup))
    ),
    finish(All, Options, Triples).

tree_triples(XML, State, Triples) :-
    xml_to_plrdf(XML, Descriptions, State),
    rdf_triples(Descriptions, Triples).

%!  process_rdf(+Input, :OnTriples, :Options) is det.
%
%   Calls OnTriples(Triples, File:Line) for each top-level node element,
%   while the document is read.

process_rdf(Input, OnTriples, Module:Options) :-
    rdf_source(Input, [rdf], Source),
    make_rdf_state(Module:Options, State, _),
    option(on_error(OnError), Options, warning),
    must_be(oneof([warning, error]), OnError),
    option(embedded(Embedded), Options, false),
    with_rdf_source(Source, In, _,
                    ( document_name(Input, In, Options, File),
                      parse(In, job(OnTriples, File, OnError, Embedded, State), Options)
                    )).

document_name(Input, In, Options, File) :-
    (   atom(Input)
    ->  File = Input
    ;   option(base_uri(File), Options)
    ->  true
    ;   stream_property(In, file_name(File))
    ->  true
    ;   File = ''
    ).

parse(In, Job, Options) :-
    Job = job(_, File, OnError, _, _),
    error_limit(OnError, Limit),
    setup_call_cleanup(
        ( rdf_start_file(Options, Cleanup), new_parser(Options, Parser), assertz(job(Parser, Job)) ),
        ( set_sgml_parser(Parser, file(File)),
          sgml_parse(Parser, [ source(In), max_errors(Limit),
                               call(begin, on_begin), call(end, on_end), call(xmlns, on_xmlns)
                             ]),
          findall(Declared, namespace(Parser, Declared), Namespaces)
        ),
        ( maplist(retractall, [job(Parser, _), scope(Parser, _), namespace(Parser, _)]),
          free_sgml_parser(Parser),
          rdf_end_file(Cleanup)
        )),
    ignore(option(namespaces(Namespaces), Options)).

new_parser(Options, Parser) :-
    new_sgml_parser(Parser, [dtd(DTD)]),
    set_sgml_parser(Parser, dialect(xmlns)),
    set_sgml_parser(Parser, space(preserve)),
    set_sgml_parser(Parser, xml_space(false)),
    forall(member(entity(Name, Value), Options), declare_entity(DTD, Name, Value)).

declare_entity(DTD, Name, Value) :-
    xml_quote_attribute(Value, Quoted, utf8),
    setup_call_cleanup(open_dtd(DTD, [dialect(xml)], Out),
                       format(Out, '<!ENTITY ~w "~w">', [Name, Quoted]),
                       close(Out)).

on_xmlns(Alias, IRI, Parser) :-
    (   namespace(Parser, Alias=IRI)
    ->  true
    ;   asserta(namespace(Parser, Alias=IRI))
    ).

is_rdf_element(Namespace:'RDF') :-
    rdf_name_space(Namespace),
    !.

on_end(Tag, Parser) :-
    is_rdf_element(Tag),
    retractall(scope(Parser, _)).

on_begin(Tag, Attributes, Parser) :-
    job(Parser, Job),
    Job = job(_, _, _, Embedded, Outer),
    (   scope(Parser, State)
    ->  read_element(Tag, Attributes, Parser, Line, Element),
        deliver(Job, Line, node_triples(Element, State))
    ;   is_rdf_element(Tag)
    ->  rdf_modify_state(Attributes, Outer, State),
        assertz(scope(Parser, State))
    ;   Embedded == true
    ->  true
    ;   read_element(Tag, Attributes, Parser, Line, Element),
        deliver(Job, Line, root_triples(Element, Embedded, Outer))
    ).

read_element(Tag, Attributes, Parser, Line, element(Tag, Attributes, Content)) :-
    get_sgml_parser(Parser, line(Line)),
    job(Parser, job(_, _, OnError, _, _)),
    error_limit(OnError, Limit),
    sgml_parse(Parser, [document(Content), parse(content), max_errors(Limit), call(xmlns, on_xmlns)]).

error_limit(error, 0).
error_limit(warning, -1).

deliver(job(OnTriples, File, OnError, _, _), Line, Convert) :-
    at_rdf_place(File:Line, OnError, call(Convert, Triples)),
    call(OnTriples, Triples, File:Line).

node_triples(Element, State, Triples) :-
    element_to_plrdf(Element, Description, State),
    rdf_triples(Description, Triples).

% A document without rdf:RDF is one node element, if all its names have a namespace. So OWL/XML is none.
root_triples(Root, Embedded, State, Triples) :-
    findall(Element, rdf_element_in(Root, Element), Elements),
    Root = element(Tag, _, _),
    (   Elements == [],
        Tag = _:_,
        node_triples(Root, State, Found),
        forall(member(rdf(_, Property, _), Found), sub_atom(Property, _, _, _, :))
    ->  Triples = Found
    ;   forall(once(( Embedded == false ; Elements == [] )), rdf_fault(unexpected(Tag, []))),
        tree_triples(Elements, State, Triples)
    ).

rdf_element_in(element(Tag, Attributes, Content), Element) :-
    (   is_rdf_element(Tag)
    ->  Element = element(Tag, Attributes, Content)
    ;   member(Child, Content),
        rdf_element_in(Child, Element)
    ).
