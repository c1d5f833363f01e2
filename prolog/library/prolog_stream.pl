:- module(prolog_stream, [open_prolog_stream/4]).
:- use_foreign_library(foreign('prolog-stream')).

/** <module> Streams that Prolog predicates feed or drain */

%!  open_prolog_stream(+Module, +Mode, -Stream, +Options) is det.
%
%   Mode is `read` or `write`. Stream calls these in Module, once each time:
%
%     - stream_read(+Stream, -Text) when it needs input; empty text ends it.
%     - stream_write(+Stream, +String) when it is flushed.
%     - stream_close(+Stream) when it is closed.
