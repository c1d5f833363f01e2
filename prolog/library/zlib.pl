:- module(zlib, [zopen/3, gzopen/3, gzopen/4]).
:- use_foreign_library(foreign(zlib)).

/** <module> Compressed streams and files */

%!  zopen(+Stream, -ZStream, +Options) is det.
%
%   ZStream compresses into, or decompresses from, Stream, and takes its encoding. Options are
%   format(auto|gzip|deflate|raw_deflate), level(0..9), multi_part(Bool), close_parent(Bool) and
%   max_size(Bytes), the most that is decompressed: 512 MiB unless given, or `infinite`.
%
%   @error resource_error(decompressed_size) from the first read, beyond max_size.

zopen(Stream, ZStream, Options) :-
    stream_pair(Stream, In, Out),
    (   nonvar(In),
        nonvar(Out)
    ->  open_filter(In, ZIn, Options),
        open_filter(Out, ZOut, Options),
        stream_pair(ZStream, ZIn, ZOut)
    ;   open_filter(Stream, ZStream, Options)
    ).

%!  gzopen(+File, +Mode, -Stream) is det.
%!  gzopen(+File, +Mode, -Stream, +Options) is det.
%
%   Opens a gzip file. Options go to open/4 and zopen/3. Mode `append` adds a member to the file.

gzopen(File, Mode, Stream) :-
    gzopen(File, Mode, Stream, []).

gzopen(File, Mode, Stream, Options) :-
    (   select(alias(Alias), Options, FileOptions)
    ->  true
    ;   FileOptions = Options
    ),
    open(File, Mode, Raw, [bom(false)|FileOptions]),
    catch(zopen(Raw, Stream, [close_parent(true)|Options]), Error, (close(Raw), throw(Error))),
    (   nonvar(Alias)
    ->  set_stream(Stream, alias(Alias))
    ;   true
    ).
