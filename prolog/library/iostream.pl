:- module(iostream, [open_any/5, close_any/1]).

/** <module> Opening whatever names a source or sink */

:- multifile open_hook/6.

%!  open_any(+Spec, +Mode, -Stream, -Close, +Options) is det.
%
%   Spec is a stream, a file name or specification, a `file://` URL, or one of stream(S), file(F),
%   uri(U) and string(Text). Libraries add kinds through open_hook/6, as http_open does for URLs.
%   Pass Close to close_any/1.

open_any(Spec, Mode, Stream, Close, Options) :-
    must_be(nonvar, Spec),
    (   ( Spec = uri(Bare) -> true ; Bare = Spec ),
        open_hook(Bare, Mode, Stream, Close, Options, _)
    ->  true
    ;   open_known(Spec, Mode, Stream, Close, Options)
    ).

open_known(Spec, Mode, Stream, Close, Options) :-
    ( Spec = stream(Stream) ; is_stream(Spec), Stream = Spec ),
    !,
    must_be(stream, Stream),
    (   Mode == read
    ->  direction(Stream, input)
    ;   direction(Stream, output)
    ),
    (   option(encoding(Encoding), Options)
    ->  stream_property(Stream, encoding(Old)),
        set_stream(Stream, encoding(Encoding)),
        Close = set_stream(Stream, encoding(Old))
    ;   Close = true
    ).
open_known(string(Text), read, Stream, close(Stream), _) :-
    !,
    open_string(Text, Stream).
open_known(Spec, Mode, Stream, close(Stream), Options) :-
    file_of(Spec, Mode, File, Options),
    open(File, Mode, Stream, Options).

direction(Pair, Direction) :-
    stream_pair(Pair, In, Out),
    (   ( Direction == input -> nonvar(In) ; nonvar(Out) )
    ->  true
    ;   permission_error(Direction, stream, Pair)
    ).

file_of(Spec, Mode, File, Options) :-
    (   ( Spec = file(Inner) ; Spec = uri(Inner) )
    ->  file_of(Inner, Mode, File, Options)
    ;   compound(Spec)
    ->  absolute_file_name(Spec, File, [access(Mode)|Options])
    ;   sub_atom(Spec, 0, _, _, 'file://')
    ->  uri_file_name(Spec, File)
    ;   File = Spec
    ).

%!  close_any(+Close) is det.
%
%   Closes what open_any/5 opened, and nothing that it was only given.

close_any(Close) :-
    must_be(callable, Close),
    once(Close).
