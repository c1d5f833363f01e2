% Prints what rdf_read_turtle/3 makes of each file, on one line.
:- use_module(library(main)).
:- use_module(library(semweb/turtle)).
:- initialization(main, main).

main(Files) :-
    set_stream(user_output, encoding(utf8)),
    forall(member(File, Files),
           ( rdf_read_turtle(File, Triples, [prefixes(Unsorted), base_used(Base)]),
             msort(Unsorted, Prefixes),
             format('~q~n', [document(Triples, Prefixes, Base)])
           )).
