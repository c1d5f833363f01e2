:- module(sgml_write,
          [ xml_write/2,
            xml_write/3,
            sgml_write/2,
            sgml_write/3,
            html_write/2,
            html_write/3
          ]).

/** <module> Writing XML, HTML and SGML

Writes the terms that library(sgml) reads. docs/markup.md lists the options.
*/

:- use_foreign_library(foreign('xml-write')).

%!  xmlns(?Prefix:atom, ?URI:atom) is nondet.
%
%   Hook: the prefix for a namespace that a document uses but does not declare.

:- multifile xmlns/2.
:- dynamic xmlns/2.

%!  xml_write(+DOM, +Options) is det.
%!  xml_write(+Stream, +DOM, +Options) is det.
%
%   Writes an element or a list of nodes as XML.
%
%   @error type_error(sgml_content, Node) for what is no node. Nothing is written then.

xml_write(DOM, Options) :-
    xml_write(current_output, DOM, Options).

xml_write(Stream, DOM, Options) :-
    findall(Prefix=URI, preferred_prefix(Prefix, URI), Prefixes),
    write_markup(xml, Stream, DOM, Options, Prefixes).

preferred_prefix(Prefix, URI) :-
    xmlns(Prefix, URI).
preferred_prefix(Prefix, URI) :-
    current_predicate(rdf_prefixes:rdf_current_prefix/2),
    rdf_prefixes:rdf_current_prefix(Prefix, URI).

%!  sgml_write(+DOM, +Options) is det.
%!  sgml_write(+Stream, +DOM, +Options) is det.
%
%   Writes DOM as SGML. The option dtd(DTD) tells which elements are empty or hold raw text.

sgml_write(DOM, Options) :-
    sgml_write(current_output, DOM, Options).

sgml_write(Stream, DOM, Options) :-
    write_markup(sgml, Stream, DOM, Options, []).

%!  html_write(+DOM, +Options) is det.
%!  html_write(+Stream, +DOM, +Options) is det.
%
%   As sgml_write/3, with the HTML DTD.

html_write(DOM, Options) :-
    html_write(current_output, DOM, Options).

html_write(Stream, DOM, Options) :-
    dtd(html, DTD),
    merge_options(Options, [dtd(DTD)], WithDTD),
    sgml_write(Stream, DOM, WithDTD).
