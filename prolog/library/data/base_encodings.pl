:- module(base_encodings,
          [ encode_bytes/4,
            decode_bytes/4,
            encoded_bytes//3
          ]).

/** <module> What library(base64) and library(base32) share

An alphabet is `classic`, `url`, `openbsd` or `base32`.
*/

:- use_module(library(data/lazy_input)).
:- use_foreign_library(foreign('base-encodings')).

%!  encoded_bytes(+Alphabet, +Padding, ?Bytes)// is semidet.
%
%   Writes Bytes if they are known, else reads as many as there are.

encoded_bytes(Alphabet, Padding, Bytes, Codes, Rest) :-
    (   nonvar(Bytes)
    ->  encode_bytes(Alphabet, Padding, Bytes, Text),
        format(codes(Codes, Rest), '~s', [Text])
    ;   read_to_end(Codes),
        decode_prefix(Alphabet, Padding, Bytes, Codes, Rest)
    ).
