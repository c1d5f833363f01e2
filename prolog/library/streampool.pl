:- module(stream_pool,
          [ add_stream_to_pool/2,
            delete_stream_from_pool/1,
            close_stream_pool/0,
            dispatch_stream_pool/1,
            stream_pool_main_loop/0
          ]).

/** <module> Serving several streams from one thread
*/

:- meta_predicate add_stream_to_pool(+, 0).
:- thread_local watched/2.              % Stream, Goal

%!  add_stream_to_pool(+Stream, :Goal) is det.
%!  delete_stream_from_pool(?Stream) is det.
%
%   Has Goal called whenever Stream has input, and no longer.

add_stream_to_pool(Stream, Goal) :-
    retractall(watched(Stream, _)),
    assertz(watched(Stream, Goal)).

delete_stream_from_pool(Stream) :-
    retractall(watched(Stream, _)).

%!  close_stream_pool is det.
%
%   Closes the streams of the pool, and empties it.

close_stream_pool :-
    forall(retract(watched(Stream, _)), close(Stream, [force(true)])).

%!  dispatch_stream_pool(+Seconds) is det.
%
%   Waits that long for input, and calls the goal of each stream that has some. A goal that fails or
%   raises an error is reported.

dispatch_stream_pool(Seconds) :-
    findall(Stream, watched(Stream, _), Streams),
    wait_for_input(Streams, Ready, Seconds),
    forall(( member(Stream, Ready), watched(Stream, Goal) ), attend(Goal)).

attend(Goal) :-
    (   catch(Goal, error(Formal, Context), print_message(error, error(Formal, Context)))
    ->  true
    ;   print_message(warning, format('The goal of a stream failed: ~p', [Goal]))
    ).

%!  stream_pool_main_loop is det.
%
%   Dispatches until the pool is empty.

stream_pool_main_loop :-
    (   watched(_, _)
    ->  dispatch_stream_pool(infinite),
        stream_pool_main_loop
    ;   true
    ).
