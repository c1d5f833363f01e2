:- module(sparql_client,
          [ sparql_query/3, sparql_set_server/1,
            sparql_read_xml_result/2, sparql_read_json_result/2
          ]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(support/input, [rdf_source/3, with_rdf_source/4]).
:- autoload(library(http/http_open), [http_open/3]).
:- autoload(library(http/json), [json_read/3]).
:- autoload(library(sgml), [load_structure/3]).
:- autoload(library(rdf), [load_rdf/2]).
:- autoload(library(semweb/turtle), [rdf_read_turtle/3]).

/** <module> Querying a SPARQL endpoint */

:- dynamic server/1.

%!  sparql_set_server(+Options) is det.
%
%   Sets defaults for sparql_query/3: one option or a list.

sparql_set_server(Options) :-
    flatten([Options], List),
    forall(member(Option, List),
           ( must_be(compound, Option),
             functor(Option, Name, Arity),
             functor(Old, Name, Arity),
             retractall(server(Old)),
             assertz(server(Option))
           )).

%!  sparql_query(+Query, -Result, +Options) is nondet.
%
%   Result is each row(...) of a SELECT, with '$null$' for what is unbound,
%   each rdf(S,P,O) of a CONSTRUCT or DESCRIBE, or `true` or `false`.
%   Options that do not name the endpoint go to http_open/3.

sparql_query(Query, Result, Options) :-
    text_to_string(Query, Text),
    endpoint(Options, Endpoint),
    option(search(Parameters), Options, []),
    request(Endpoint, [query=Text|Parameters], URL, Method),
    exclude(is_own_option, Options, Passed),
    accept_header(Options, Accept),
    append([Method, Accept, Passed], HttpOptions),
    setup_call_cleanup(http_open(URL, In, [header(content_type, Type)|HttpOptions]),
                       read_reply(Type, In, Reply),
                       close(In)),
    result(Reply, Result, Names),
    ignore(option(variable_names(Names), Options)).

is_own_option(Option) :-
    functor(Option, Name, _),
    memberchk(Name, [endpoint, scheme, host, port, path, search, variable_names]).

endpoint(Options, URL) :-
    findall(Default, server(Default), Defaults),
    append(Options, Defaults, All),
    (   option(endpoint(URL), Options)
    ->  true
    ;   \+ option(host(_), Options),
        option(endpoint(URL), Defaults)
    ->  true
    ;   option(host(Host), All)
    ->  option(scheme(Scheme), All, http),
        option(path(Path), All, '/sparql/'),
        ignore(option(port(Port), All)),
        uri_authority_components(Authority, uri_authority(_, _, Host, Port)),
        uri_components(URL, uri_components(Scheme, Authority, Path, _, _))
    ;   existence_error(option, host)
    ).

% Servers limit the length of a URL, so a long query is posted.
request(Endpoint, Parameters, URL, Method) :-
    uri_query_components(Encoded, Parameters),
    (   atom_length(Encoded, Length),
        Length > 4000
    ->  URL = Endpoint,
        Method = [post(atom('application/x-www-form-urlencoded', Encoded))]
    ;   ( sub_atom(Endpoint, _, _, _, ?) -> Mark = & ; Mark = (?) ),
        atomic_list_concat([Endpoint, Mark, Encoded], URL),
        Method = []
    ).

accept_header(Options, Header) :-
    (   member(request_header(Name=_), Options),
        downcase_atom(Name, accept)
    ->  Header = []
    ;   Types = 'application/sparql-results+xml, application/sparql-results+json;q=0.9, \c
                 text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.8',
        Header = [request_header('Accept'=Types)]
    ).

read_reply(ContentType, In, Reply) :-
    split_string(ContentType, ";", " ", [Media|_]),
    string_lower(Media, Lower),
    (   split_string(Lower, "/", "", [_, Subtype]),
        reply_format(Subtype, Format)
    ->  set_stream(In, encoding(octet)),
        read_as(Format, stream(In), Reply)
    ;   domain_error(sparql_result_document, ContentType)
    ).

reply_format("sparql-results+xml", xml).
reply_format("xml", xml).
reply_format("sparql-results+json", json).
reply_format("json", json).
reply_format("turtle", turtle).
reply_format("x-turtle", turtle).
reply_format("n3", turtle).
reply_format("n-triples", turtle).
reply_format("rdf+xml", rdf_xml).

read_as(xml, Input, Reply) :-
    sparql_read_xml_result(Input, Reply).
read_as(json, Input, Reply) :-
    sparql_read_json_result(Input, Reply).
read_as(turtle, Input, graph(Triples)) :-
    gensym('_:sparql', Stem),
    atom_concat(Stem, '_', Prefix),
    rdf_read_turtle(Input, Triples, [anon_prefix(Prefix), on_error(error)]).
read_as(rdf_xml, Input, graph(Triples)) :-
    load_rdf(Input, Triples).

result(ask(Truth), Truth, []).
result(graph(Triples), Triple, []) :-
    member(Triple, Triples).
result(select(Variables, Rows), Row, Names) :-
    Variables =.. [_|Names],
    member(Row, Rows).

%!  sparql_read_xml_result(+Input, -Result) is det.
%!  sparql_read_json_result(+Input, -Result) is det.
%
%   Result is select(v(Name, ...), Rows) or ask(Boolean).

sparql_read_xml_result(Input, Result) :-
    load_structure(Input, Nodes, [dialect(xmlns), space(preserve), max_errors(0)]),
    (   child(Nodes, sparql, _, Parts),
        xml_result(Parts, Found)
    ->  Result = Found
    ;   domain_error(sparql_result_document, Input)
    ).

child(Nodes, Name, Attributes, Content) :-
    member(element(Tag, Attributes, Content), Nodes),
    ( Tag = _:Name ; Tag = Name ).

xml_result(Parts, ask(Truth)) :-
    child(Parts, boolean, _, [Text]),
    normalize_space(atom(Truth), Text).
xml_result(Parts, Result) :-
    child(Parts, head, _, Head),
    child(Parts, results, _, Results),
    findall(Name, ( child(Head, variable, Attributes, _), memberchk(name=Name, Attributes) ), Names),
    findall(Bindings,
            ( child(Results, result, _, Content),
              findall(Binding, xml_binding(Content, Binding), Bindings)
            ),
            Solutions),
    select_result(Names, Solutions, Result).

xml_binding(Nodes, Name=Value) :-
    child(Nodes, binding, Attributes, Content),
    memberchk(name=Name, Attributes),
    member(Kind, [uri, literal, bnode]),
    child(Content, Kind, Qualifiers, Texts),
    ( maplist(atomic, Texts) -> atomic_list_concat(Texts, Text) ; Text = Texts ),
    rdf_value(Kind, Text, Qualifiers, Value).

sparql_read_json_result(Input, Result) :-
    rdf_source(Input, [json], Source),
    with_rdf_source(Source, In, _, read_json(In, JSON)),
    (   JSON = json(Parts),
        json_result(Parts, Found)
    ->  Result = Found
    ;   domain_error(sparql_result_document, Input)
    ).

read_json(In, JSON) :-
    forall(stream_property(In, encoding(octet)), set_stream(In, encoding(utf8))),
    json_read(In, JSON, [true(true), false(false)]).

json_result(Parts, ask(Truth)) :-
    memberchk(boolean=Truth, Parts).
json_result(Parts, Result) :-
    memberchk(head=json(Head), Parts),
    memberchk(vars=Names, Head),
    memberchk(results=json(Results), Parts),
    memberchk(bindings=Objects, Results),
    maplist(json_solution, Objects, Solutions),
    select_result(Names, Solutions, Result).

json_solution(json(Pairs), Bindings) :-
    maplist(json_binding, Pairs, Bindings).

json_binding(Name=json(Fields), Name=Value) :-
    memberchk(type=Kind, Fields),
    memberchk(value=Text, Fields),
    rdf_value(Kind, Text, Fields, Value).

rdf_value(uri, IRI, _, IRI) :-
    !.
rdf_value(bnode, Label, _, Node) :-
    !,
    atom_concat('__bnode_', Label, Node).
rdf_value(_, Text, Qualifiers, literal(Value)) :-
    (   ( memberchk(_:lang=Tag, Qualifiers) ; memberchk('xml:lang'=Tag, Qualifiers) )
    ->  Value = lang(Tag, Text)
    ;   memberchk(datatype=Type, Qualifiers)
    ->  Value = type(Type, Text)
    ;   Value = Text
    ).

select_result(Names, Solutions, select(Variables, Rows)) :-
    Variables =.. [v|Names],
    maplist(row(Names), Solutions, Rows).

row(Names, Bindings, Row) :-
    maplist(column(Bindings), Names, Values),
    Row =.. [row|Values].

column(Bindings, Name, Value) :-
    (   memberchk(Name=Found, Bindings)
    ->  Value = Found
    ;   Value = '$null$'
    ).
