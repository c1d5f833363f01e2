:- module(base32,
          [ base32/2,
            base32//1
          ]).

/** <module> Base32, as in RFC 4648
*/

:- use_module(library(data/base_encodings)).

%!  base32(?Plain, ?Encoded) is semidet.
%
%   Converts either way, to an atom. Each character of Plain is one byte.

base32(Plain, Encoded) :-
    (   nonvar(Plain)
    ->  encode_bytes(base32, true, Plain, Text),
        atom_string(Encoded, Text)
    ;   decode_bytes(base32, true, Encoded, Text),
        atom_string(Plain, Text)
    ).

%!  base32(?Bytes)// is semidet.
%
%   The input is the list Bytes, encoded.

base32(Bytes) -->
    encoded_bytes(base32, true, Bytes).
