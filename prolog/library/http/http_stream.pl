:- module(http_stream,
          [ stream_range_open/3,
            is_cgi_stream/1
          ]).
:- use_module(support/transport, []).
:- use_module(support/exchange, [current_reply/1]).

/** <module> Streams within an HTTP connection

Chunked bodies need no help from this library: they are read and written as plain streams.
*/

%!  stream_range_open(+In, -Range, +Options) is det.
%
%   Range reads the next size(Bytes) of In. Closing it leaves In open.

stream_range_open(In, Range, Options) :-
    (   option(size(Size), Options)
    ->  http_transport:open_range(In, Size, Range)
    ;   existence_error(option, size)
    ).

%!  is_cgi_stream(+Stream) is semidet.
%
%   True when Stream is the reply that this thread is writing.

is_cgi_stream(Stream) :-
    current_reply(Reply),
    ( Stream == current_output -> current_output(Reply) ; Stream == Reply ).
