:- module('$sparql_command', [print_sparql/2]).
:- use_module(library(semweb/rdf_db), [rdf/3]).
:- use_module(library(semweb/rdf_sparql), []).
:- use_module(library(answer_tables), [write_table/4]).
:- autoload(library(readutil), [read_file_to_string/3]).
:- autoload(library(semweb/turtle), [rdf_save_ntriples/2]).

/** <module> The work behind `hornbeam --sparql` */

%!  print_sparql(+Given, +Format) is det.
%
%   Given is a query, or the name of a file that holds one. In the format `default`, rows make a
%   table and triples are N-Triples.

print_sparql(Given, Format) :-
    (   file_name_extension(_, Extension, Given),
        memberchk(Extension, [rq, sparql])
    ->  read_file_to_string(Given, Query, [encoding(utf8), bom(true)])
    ;   Query = Given
    ),
    (   rdf(_, _, _)
    ->  true
    ;   print_message(warning, format('The store is empty: name a file of RDF with --data', []))
    ),
    rdf_sparql:sparql_results(Query, user, [], Form, Results),
    print_results(Form, Format, Results).

print_results(ask, _, [Answer]) =>
    writeln(Answer).
print_results(graph, default, Triples) =>
    rdf_save_ntriples(stream(current_output), [expand(among(Triples)), silent(true), encoding(utf8)]).
print_results(graph, Format, Triples) =>
    print_results(select([subject, predicate, object]), Format, Triples).
print_results(Form, default, Results) =>
    print_results(Form, table, Results).
print_results(select(Names), Format, Results) =>
    maplist(cells(Format), Results, Rows),
    write_table(current_output, Format, Names, Rows).

among(Triples, S, P, O, _) :-
    member(rdf(S, P, O), Triples).

cells(Format, Result, Cells) :-
    Result =.. [_|Nodes],
    maplist(cell(Format), Nodes, Cells).

cell(_, '$null$', _) =>
    true.
cell(_, literal(type(Type, Text)), Cell), is_number(Type, Text, Number) =>
    Cell = Number.
cell(Format, Node, Cell) =>
    answer_tables:cell(Node, Format, Cell).

% Only where a number is written as the literal is, so that 007 and 1.50 lose nothing.
is_number(Type, Text, Number) :-
    atom_concat('http://www.w3.org/2001/XMLSchema#', Name, Type),
    memberchk(Name, [integer, decimal, double, float, int, long, nonNegativeInteger, positiveInteger]),
    atom(Text),
    atom_number(Text, Number),
    atom_concat(Number, '', Text).
