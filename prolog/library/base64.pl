:- module(base64,
          [ base64/2,
            base64url/2,
            base64_encoded/3,
            base64//1,
            base64url//1,
            base64_encoded//2
          ]).

/** <module> Base64, as in RFC 4648

Decoding fails on text that is cut short, and raises
syntax_error(base64_char(Position, Code)) on a character that is no digit.
*/

:- use_module(library(data/base_encodings)).

%!  base64(?Plain, ?Encoded) is semidet.
%
%   Converts either way, to an atom. Each character of Plain is one byte.

base64(Plain, Encoded) :-
    convert(Plain, Encoded, classic, true, iso_latin_1, atom).

%!  base64url(?Plain, ?Encoded) is semidet.
%
%   As base64/2, but Plain goes through UTF-8, and the digits are safe in a
%   URL. Decoding does not need the padding.

base64url(Plain, Encoded) :-
    (   var(Plain),
        atomic(Encoded),
        \+ sub_atom(Encoded, _, _, 0, =)
    ->  Padding = false
    ;   Padding = true
    ),
    convert(Plain, Encoded, url, Padding, utf8, atom).

%!  base64_encoded(?Plain, ?Encoded, +Options) is semidet.
%
%   Converts either way. Options are charset/1 (`classic`, `url` or
%   `openbsd`), padding/1 (true), encoding/1 (`utf8`) and as/1 (`string`).

base64_encoded(Plain, Encoded, Options) :-
    digit_options(Options, Alphabet, Padding),
    option(encoding(Encoding), Options, utf8),
    option(as(Type), Options, string),
    (   memberchk(Type, [atom, string])
    ->  convert(Plain, Encoded, Alphabet, Padding, Encoding, Type)
    ;   type_error(oneof([atom, string]), Type)
    ).

digit_options(Options, Alphabet, Padding) :-
    option(charset(Alphabet), Options, classic),
    must_be(oneof([classic, url, openbsd]), Alphabet),
    option(padding(Padding), Options, true),
    must_be(boolean, Padding).

convert(Plain, Encoded, Alphabet, Padding, Encoding, Type) :-
    nonvar(Plain),
    !,
    text_bytes(Encoding, Plain, Bytes),
    encode_bytes(Alphabet, Padding, Bytes, Text),
    result(Type, Text, Encoded).
convert(Plain, Encoded, Alphabet, Padding, Encoding, Type) :-
    decode_bytes(Alphabet, Padding, Encoded, Bytes),
    bytes_text(Encoding, Bytes, Text),
    result(Type, Text, Plain).

text_bytes(iso_latin_1, Text, Text) :-
    !.
text_bytes(Encoding, Text, Bytes) :-
    string_bytes(Text, Bytes, Encoding).

bytes_text(iso_latin_1, Text, Text) :-
    !.
bytes_text(Encoding, Bytes, Text) :-
    string_codes(Bytes, Codes),
    string_bytes(Decoded, Codes, Encoding),
    (   Encoding == utf8,
        \+ string_bytes(Decoded, Codes, utf8)
    ->  Text = Bytes                    % Not UTF-8, so decoding would lose bytes.
    ;   Text = Decoded
    ).

result(_, Text, Given) :-
    nonvar(Given),
    !,
    text_to_string(Given, Text).
result(atom, Text, Atom) :-
    atom_string(Atom, Text).
result(string, Text, Text).

%!  base64(?Bytes)// is semidet.
%!  base64url(?Bytes)// is semidet.
%!  base64_encoded(?Bytes, +Options)// is semidet.
%
%   The input is the list Bytes, encoded. base64url//1 has no padding.

base64(Bytes) -->
    encoded_bytes(classic, true, Bytes).

base64url(Bytes) -->
    encoded_bytes(url, false, Bytes).

base64_encoded(Bytes, Options) -->
    { digit_options(Options, Alphabet, Padding) },
    encoded_bytes(Alphabet, Padding, Bytes).

:- multifile prolog:error_message//1.

prolog:error_message(syntax_error(base64_char(Position, Code))) -->
    [ 'Not a Base64 digit: "~c", at offset ~w'-[Code, Position] ].
