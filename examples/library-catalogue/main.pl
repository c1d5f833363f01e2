% A lending library takes in a branch's delivery of new books.
%
% The delivery is XML, written by a tool that leaves `#` comment lines in it. A stream of our own
% drops those on the way to the parser. Each book is checked against the subject ontology and
% against the shelves, which are Turtle. Only a librarian who knows the password may sign for it.

:- use_module(library(crypto)).
:- use_module(library(prolog_stream)).
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_library)).
:- use_module(library(semweb/turtle)).
:- use_module(library(sgml)).
:- use_module(library(xpath)).

:- rdf_register_prefix(lending, 'https://example.org/lending#').

:- prolog_load_context(directory, Here),
   directory_file_path(Here, data, Data),
   asserta(user:file_search_path(catalogue, Data)).

:- initialization(main, main).

main :-
    set_prolog_flag(verbose, silent),
    rdf_attach_library(catalogue('.')),
    rdf_load_library(subjects),
    absolute_file_name(catalogue('shelves.ttl'), ShelfFile),
    rdf_read_turtle(ShelfFile, Shelves, []),
    delivery(Delivery),
    forall(xpath(Delivery, //book, Book), shelve(Book, Shelves)),
    crypto_password_hash("quiet please", Stored, [cost(12)]),
    forall(member(Attempt, ["let me in", "quiet please"]), sign(Attempt, Stored)).

%   The delivery, read through a filter

:- dynamic filtered/2.

delivery(Delivery) :-
    absolute_file_name(catalogue('delivery.xml'), File),
    setup_call_cleanup(open_without_comments(File, In),
                       load_structure(In, Delivery, [dialect(xml), space(remove)]),
                       close(In)).

open_without_comments(File, Stream) :-
    open(File, read, Source, [encoding(utf8)]),
    open_prolog_stream(user, read, Stream, []),
    assertz(filtered(Stream, Source)).

stream_read(Stream, Text) :-
    filtered(Stream, Source),
    read_line_to_string(Source, Line),
    (   Line == end_of_file
    ->  Text = ""
    ;   string_concat("#", _, Line)
    ->  Text = "\n"
    ;   string_concat(Line, "\n", Text)
    ).

stream_close(Stream) :-
    retract(filtered(Stream, Source)),
    close(Source).

%   Finding each book a shelf

shelve(Book, Shelves) :-
    xpath_chk(Book, title(text), Title),
    xpath_chk(Book, /self(@subject), Name),
    rdf_global_id(lending:Name, Subject),
    (   \+ rdf(Subject, rdf:type, lending:'Subject')
    ->  format('~w~t~28|unknown subject "~w"~n', [Title, Name])
    ;   shelf_for(Subject, Shelves, Shelf, Label)
    ->  format('~w~t~28|~w (~w)~n', [Title, Shelf, Label])
    ;   format('~w~t~28|no shelf takes ~w~n', [Title, Name])
    ).

% The nearest broader subject that has a shelf.

shelf_for(Subject, Shelves, Name, Label) :-
    rdf_reachable(Subject, lending:broader, Broader),
    rdf_equal(lending:holds, Holds),
    memberchk(rdf(Shelf, Holds, Broader), Shelves),
    rdf_global_id(lending:Name, Shelf),
    rdf(Broader, rdfs:label, literal(Label)).

sign(Attempt, Stored) :-
    (   crypto_password_hash(Attempt, Stored)
    ->  writeln('Signed for.')
    ;   writeln('Wrong password.')
    ).
