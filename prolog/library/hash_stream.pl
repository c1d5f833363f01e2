:- module(hash_stream,
          [ open_hash_stream/3,
            stream_hash/2
          ]).

/** <module> Streams that hash what passes through them
*/

:- use_foreign_library(foreign('hash-stream')).

%!  open_hash_stream(+Parent, -Stream, +Options) is det.
%
%   Stream reads or writes Parent. Options are algorithm(Name), which is sha1 by default, and
%   close_parent(false).

%!  stream_hash(+Stream, -Hex:atom) is det.
%
%   Hex is the digest of the bytes that have passed. Input is fetched ahead, so read it all first.
