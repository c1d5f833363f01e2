:- module('$validate_markup', [read_text/4]).
:- autoload(library(sgml), [load_structure/3]).
:- autoload(library(rdf), [process_rdf/3]).
:- autoload(library(semweb/support/triples_out), [writable_object/3]).

/** <module> The readers of markup that are in Prolog */

%!  read_text(+Reader, +Text, +Name, -Result) is det.
%
%   Result is what Reader makes of Text, or fault(Message, Line, Column).
%   XML has been found well-formed by then. Name is its path, or empty if it is not on disk.

read_text(Reader, Text, Name, Result) :-
    catch(read_text_(Reader, Text, Name, Result), error(Formal, Context),
          fault(Formal, Context, Result)).

read_text_(xml, Text, File, Nodes) :-
    read_xml(Text, File, [max_errors(-1), syntax_errors(quiet)], Nodes).
read_text_(faultless_xml, Text, File, Nodes) :-
    read_xml(Text, File, [max_errors(0)], Nodes).
read_text_(html, Text, _, Nodes) :-
    load_structure(string(Text), Nodes, [dialect(whatwg), positions(true)]).
read_text_(rdf, Text, Base, Statements-Namespaces) :-
    setup_call_cleanup(open_string(Text, In),
                       ( process_rdf(stream(In), keep_statements,
                                     [base_uri(Base), on_error(error), namespaces(Namespaces)]),
                         findall(Statement, statement(Statement), Statements)
                       ),
                       ( close(In), retractall(statement(_)) )).

read_xml(Text, File, Strictness, Nodes) :-
    (   File == ''
    ->  Options = Strictness
    ;   Options = [file(File), external_dtd(true)|Strictness]
    ),
    load_structure(string(Text), Nodes, [dialect(xml), positions(true), encoding(utf8)|Options]).

:- dynamic statement/1.

keep_statements(Triples, _:Line) :-
    forall(member(rdf(S, P, O), Triples),
           ( markup_of(O, Markup), assertz(statement(rdf(S, P, O, Line, Markup))) )).

% Rules get an XML literal as a tree, and shapes as text.
markup_of(Object, Markup) :-
    (   Object = literal(type(_, [_|_]))
    ->  writable_object(turtle, Object, literal(type(_, Markup)))
    ;   Markup = ''
    ).

fault(syntax_error(Message), Context, fault(Text, Line, Column)) :-
    !,
    format(string(Text), '~w', [Message]),
    (   nonvar(Context),
        Context =.. [_, _, Line, Column, _]
    ->  true
    ;   Line-Column = 1-0
    ).
fault(limit_exceeded(Limit, Value), _, fault(Text, 1, 0)) :-
    !,
    format(string(Text), 'the document exceeds the limit ~w of ~w', [Limit, Value]).
fault(Formal, Context, _) :-
    throw(error(Formal, Context)).
