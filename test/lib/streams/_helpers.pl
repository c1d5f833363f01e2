:- encoding(utf8).
:- use_module(library(dcg/basics)).
:- use_module(library(prolog_stream)).
:- dynamic chunk/1, noted/1.

using(File, Mode, Options, Stream, Goal) :-
    setup_call_cleanup(open(File, Mode, Stream, Options), once(Goal), close(Stream)).
put_file(File, Bytes) :- using(File, write, [type(binary)], Out, format(Out, '~s', [Bytes])).
holding(Bytes, Options, In, Goal) :- put_file(f, Bytes), using(f, read, Options, In, Goal).
written(Options, Out, Goal, Bytes) :-
    using(f, write, Options, Out, Goal),
    read_file_to_codes(f, Bytes, [type(binary)]).
place(Stream, Place) :- stream_property(Stream, position(Position)), Position =.. [_|Place].
repeated(Count, Text, Atom) :- length(Parts, Count), maplist(=(Text), Parts), atomic_list_concat(Parts, Atom).
raises(Goal, Name) :- catch((Goal, Name = nothing), error(Formal, _), functor(Formal, Name, _)).
sorted(X, Goal, Sorted) :- findall(X, Goal, All), msort(All, Sorted).
tree(Root) :-
    forall(member(Name, ['a/b/z.pl', 'a/y.txt', 'x.pl', '.h/q']),
           (   directory_file_path(Root, Name, Path),
               file_directory_name(Path, Directory),
               make_directory_path(Directory),
               put_file(Path, Name)
           )).

feeding(Chunks, In) :-
    retractall(chunk(_)),
    retractall(noted(_)),
    forall(member(Chunk, Chunks), assertz(chunk(Chunk))),
    open_prolog_stream(user, read, In, []).
draining(Out) :- retractall(noted(_)), open_prolog_stream(user, write, Out, []).
events(Events) :- findall(Event, noted(Event), Events).

stream_read(Stream, Text) :-
    assertz(noted(read)),
    (   retract(chunk(Chunk))
    ->  ( Chunk = call(Goal) -> call(Goal, Stream), Text = "" ; Text = Chunk )
    ;   Text = ""
    ).
stream_write(_, Text) :- assertz(noted(Text)).
stream_close(_) :- assertz(noted(close)).

numbers([N|Ns]) --> integer(N), !, blanks, numbers(Ns).
numbers([]) --> [].
