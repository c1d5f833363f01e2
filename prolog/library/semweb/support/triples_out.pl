:- module('$rdf_triples_out', [triples_to_write/4, writable_object/3]).
:- use_module(library(option), [option/2]).
:- use_module(library(semweb/rdf_db), [rdf/4]).
:- autoload(library(sgml_write), [xml_write/3]).

/** <module> Gathering the triples that a writer is given */

%!  triples_to_write(+Syntax, ?Graph, :Options, -Triples) is det.

triples_to_write(Syntax, Graph, Module:Options, Triples) :-
    (   option(expand(Expand), Options)
    ->  Source = Module:Expand
    ;   Source = rdf
    ),
    findall(rdf(S, P, O),
            ( call(Source, S, P, Stored, Graph),
              writable_object(Syntax, Stored, O)
            ),
            Triples).

%!  writable_object(+Syntax, +Object, -Writable) is det.
%
%   Literals get atomic values. For `xml`, an XML literal becomes markup(Text).

writable_object(Syntax, Object, Writable) :-
    (   Object = literal(Literal),
        compound(Literal),
        \+ ( ( Literal = lang(_, Value) ; Literal = type(_, Value) ), atomic(Value), Value \== [] )
    ->  structured_literal(Syntax, Literal, Writable)
    ;   Writable = Object
    ).

structured_literal(Syntax, Literal, Writable) :-
    XMLLiteral = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#XMLLiteral',
    (   ( Literal = type(Type, Nodes) ; Literal = Nodes, Type = XMLLiteral ),
        is_list(Nodes)
    ->  with_output_to(atom(Text), xml_write(current_output, Nodes, [header(false), layout(false)])),
        (   Syntax-Type == xml-XMLLiteral
        ->  Writable = markup(Text)
        ;   Writable = literal(type(Type, Text))
        )
    ;   Literal = type(Type, Value)
    ->  format(atom(Text), '~q', [Value]),
        Writable = literal(type(Type, Text))
    ;   format(atom(Text), '~q', [Literal]),
        Writable = literal(Text)
    ).
