:- module(sgml,
          [ load_structure/3,
            load_xml/3,
            load_html/3,
            load_sgml/3,
            load_xml_file/2,
            load_html_file/2,
            load_sgml_file/2,

            dtd/2,
            new_dtd/2,
            free_dtd/1,
            load_dtd/2,
            load_dtd/3,
            open_dtd/3,
            dtd_property/2,
            sgml_register_catalog_file/2,

            new_sgml_parser/2,
            free_sgml_parser/1,
            set_sgml_parser/2,
            get_sgml_parser/2,
            sgml_parse/2,

            xml_quote_attribute/2,
            xml_quote_attribute/3,
            xml_quote_cdata/2,
            xml_quote_cdata/3,
            xml_name/1,
            xml_name/2,
            xml_basechar/1,
            xml_ideographic/1,
            xml_combining_char/1,
            xml_digit/1,
            xml_extender/1,
            iri_xml_namespace/2,
            iri_xml_namespace/3,
            xsd_number_string/2,
            xsd_time_string/3,
            xml_is_dom/1
          ]).

/** <module> Reading XML, HTML and SGML

A document is a list of nodes: element(Name, Attributes, Nodes), text, pi(Text), sdata(Text)
and ndata(Text). docs/markup.md lists the options.
*/

:- use_foreign_library(foreign(sgml)).
:- use_foreign_library(foreign('xml-lexical')).

:- meta_predicate
    load_structure(+, -, :),
    load_xml(+, -, :),
    load_html(+, -, :),
    load_sgml(+, -, :).

:- create_prolog_flag(html_dialect, html5, [type(atom), keep(true)]).

:- multifile user:file_search_path/2, prolog:message//1, prolog:error_message//1.
:- dynamic user:file_search_path/2, cached_dtd/2.
:- volatile cached_dtd/2.

user:file_search_path(dtd, '.').
user:file_search_path(dtd, library('DTD')).

%!  load_structure(+Source, -Nodes:list, :Options) is semidet.
%
%   Nodes is the document in Source: a file name or alias, a stream, stream(Stream) or
%   string(Text). A stream is left open.

load_structure(Source, Nodes, Module:Options) :-
    (   var(Source)
    ->  throw(error(instantiation_error, _))
    ;   Source = string(_)
    ->  load_markup(Source, Nodes, Module:Options)
    ;   source_stream(Source, In)
    ->  load_from(In, Nodes, Module:Options)
    ;   setup_call_cleanup(
            open_source(Source, Options, In, Close),
            load_from(In, Nodes, Module:Options),
            Close)
    ).

source_stream(stream(In), In) :-
    !.
source_stream(In, In) :-
    is_stream(In).

open_source(Source, _, In, close(In)) :-
    source_file_name(Source, File),
    !,
    open(File, read, In, [type(binary)]).
open_source(Source, Options, In, close_any(Close)) :-
    exclude(subsumes_term(encoding(_)), Options, OpenOptions),
    open_any(Source, read, In, Close, [type(binary)|OpenOptions]).

source_file_name(Source, File) :-
    (   atomic(Source)
    ->  \+ sub_atom(Source, _, _, _, '://'),
        File = Source
    ;   Source = file(File)
    ->  true
    ;   absolute_file_name(Source, File, [access(read)])
    ).

load_from(In, Nodes, Module:Options) :-
    (   is_list(Options),
        memberchk(offset(Offset), Options)
    ->  seek(In, Offset, bof, _)
    ;   true
    ),
    load_markup(In, Nodes, Module:Options).

%!  load_xml(+Source, -Nodes:list, :Options) is semidet.
%!  load_sgml(+Source, -Nodes:list, :Options) is semidet.
%
%   As load_structure/3, with `xml` or `sgml` as the default dialect.

load_xml(Source, Nodes, Options) :-
    load_with_defaults(Source, Nodes, Options, [dialect(xml)]).

load_sgml(Source, Nodes, Options) :-
    load_with_defaults(Source, Nodes, Options, [dialect(sgml)]).

%!  load_html(+Source, -Nodes:list, :Options) is semidet.
%
%   As load_structure/3, by the dialect and DTD that the flag `html_dialect` names, and
%   without messages.

load_html(Source, Nodes, Module:Options) :-
    current_prolog_flag(html_dialect, Default),
    (   is_list(Options),
        (   ( memberchk(dialect(Dialect), Options) ; memberchk(dialect=Dialect, Options) )
        ->  Dialect == whatwg
        ;   Default == whatwg
        )
    ->  Defaults = [dialect(whatwg)]
    ;   dtd(html, DTD),
        Defaults = [dtd(DTD), dialect(Default), max_errors(-1), syntax_errors(quiet)]
    ),
    load_with_defaults(Source, Nodes, Module:Options, Defaults).

load_with_defaults(Source, Nodes, Module:Given, Defaults) :-
    (   is_list(Given)
    ->  followed_by(Given, Defaults, Options)
    ;   is_dict(Given)
    ->  findall(Name=Value, get_dict(Name, Given, Value), Options, Defaults)
    ;   must_be(list, Given)
    ),
    load_structure(Source, Nodes, Module:Options).

followed_by([], Tail, Tail).
followed_by([Option|Given], Tail, [Option|Options]) :-
    followed_by(Given, Tail, Options).

%!  load_xml_file(+File, -Nodes:list) is semidet.
%!  load_html_file(+File, -Nodes:list) is semidet.
%!  load_sgml_file(+File, -Nodes:list) is semidet.
%
%   The same without options.

load_xml_file(File, Nodes) :-
    load_xml(File, Nodes, []).

load_html_file(File, Nodes) :-
    load_html(File, Nodes, []).

load_sgml_file(File, Nodes) :-
    load_sgml(File, Nodes, []).

%!  dtd(+Type:atom, -DTD) is det.
%
%   DTD is read from the file dtd(Type), once. Parsing with it does not change it. The type
%   `html` follows the flag `html_dialect`.

dtd(Type, DTD) :-
    dtd_file_base(Type, Base),
    (   cached_dtd(Type-Base, Cached)
    ->  true
    ;   dtd_file(Base, File),
        new_dtd(Type, Cached),
        load_dtd(Cached, File),
        share_dtd(Cached),
        assertz(cached_dtd(Type-Base, Cached))
    ),
    DTD = Cached.

dtd_file_base(Type, _) :-
    var(Type),
    throw(error(instantiation_error, _)).
dtd_file_base(html, Base) :-
    !,
    (   current_prolog_flag(html_dialect, html4)
    ->  Base = html4
    ;   Base = html5
    ).
dtd_file_base(Type, Type).

dtd_file(html4, File) :-
    !,
    absolute_file_name(library('DTD/HTML4.dtd'), File, [access(read)]).
dtd_file(html5, File) :-
    !,
    absolute_file_name(library('DTD/HTML5.dtd'), File, [access(read)]).
dtd_file(Type, File) :-
    absolute_file_name(dtd(Type), File, [extensions([dtd]), access(read)]).

%!  load_dtd(+DTD, +File) is det.
%!  load_dtd(+DTD, +File, +Options) is det.
%
%   Adds the declarations in File to DTD. The options are dialect(Dialect) and
%   encoding(Encoding).

load_dtd(DTD, File) :-
    load_dtd(DTD, File, []).

load_dtd(DTD, File, Options) :-
    (   memberchk(encoding(Encoding), Options)
    ->  Mode = encoding(Encoding)
    ;   Mode = type(binary)
    ),
    setup_call_cleanup(
        open(File, read, In, [Mode]),
        read_declarations(DTD, In, Options),
        close(In)).

register_environment_catalogs :-
    (   catch(getenv('SGML_CATALOG_FILES', Path), error(_, _), fail)
    ->  split_string(Path, ":", "", Files),
        register_catalogs(Files)
    ;   true
    ).

register_catalogs([]).
register_catalogs([File|Files]) :-
    sgml_register_catalog_file(File, end),
    register_catalogs(Files).

:- register_environment_catalogs.

%!  xml_is_dom(@Term) is semidet.
%
%   True when Term is an element, or a list of nodes, that xml_write/3 can write.

xml_is_dom(Term) :-
    (   is_list(Term)
    ->  are_nodes(Term)
    ;   compound(Term),
        Term = element(_, _, _),
        is_node(Term)
    ).

are_nodes([]).
are_nodes([Node|Nodes]) :-
    nonvar(Node),
    is_node(Node),
    are_nodes(Nodes).

is_node(element(Name, Attributes, Nodes)) :-
    !,
    is_name(Name),
    is_list(Attributes),
    are_attributes(Attributes),
    is_list(Nodes),
    are_nodes(Nodes).
is_node(pi(Text)) :-
    !,
    is_text(Text).
is_node(Text) :-
    is_text(Text).

are_attributes([]).
are_attributes([Attribute|Attributes]) :-
    nonvar(Attribute),
    Attribute = (Name=Value),
    is_name(Name),
    (   is_list(Value)
    ->  \+ ( member(Item, Value), \+ atomic(Item) )
    ;   atomic(Value)
    ),
    are_attributes(Attributes).

is_name(Name) :-
    (   compound(Name)
    ->  Name = Namespace:Local,
        ground(Namespace),
        atom(Local)
    ;   atom(Name)
    ).

is_text(Text) :-
    (   atom(Text)
    ->  true
    ;   string(Text)
    ).

prolog:message(sgml(Parser, File, Line, Text)) -->
    { catch(get_sgml_parser(Parser, dialect(Dialect)), error(_, _), Dialect = sgml) },
    [ 'SGML2PL(~w): ~w:~w: ~w'-[Dialect, File, Line, Text] ].

prolog:error_message(limit_exceeded(Limit, Value)) -->
    { limit_description(Limit, Description) },
    [ Description-[Value] ].

limit_description(max_errors, 'Exceeded max_errors limit (~d)').
limit_description(max_depth,
                  'Elements are nested more than ~D deep (the option max_depth sets the limit)').
limit_description(max_entity_expansion,
                  'Entities expand to more than ~D characters \c
                   (the option max_entity_expansion sets the limit)').
limit_description(entity_depth, 'Entities are nested more than ~D deep').
limit_description(model_depth, 'A content model is nested more than ~D deep').
