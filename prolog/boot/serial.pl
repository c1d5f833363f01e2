:- module('$serial',
          [ fast_read/2,
            fast_term_serialized/2,
            fast_write/2,
            variant_sha1/2
          ]).

/** <module> Terms as bytes

A serialized term is the line `HB1 Size`, then Size bytes: the quoted text of
a pair of the term and the equations that tie its cycles, in UTF-8.
*/

%!  fast_term_serialized(?Term, ?Bytes:string) is det.
%
%   Converts between a term and the bytes that fast_write/2 would write for it.

fast_term_serialized(Term, Bytes) :-
    (   var(Bytes)
    ->  with_output_to(string(Bytes), write_record(current_output, put_code, Term))
    ;   setup_call_cleanup(open_string(Bytes, In), read_record(In, get_code, Term), close(In))
    ).

%!  fast_write(+Out, +Term) is det.
%!  fast_read(+In, -Term) is det.
%
%   The streams are binary. At the end of In, Term is `end_of_file`.
%
%   @error syntax_error(fastrw_magic_expected) for any other bytes.

fast_write(Out, Term) :-
    write_record(Out, put_byte, Term).

fast_read(In, Term) :-
    (   peek_byte(In, -1)
    ->  Term = end_of_file
    ;   read_record(In, get_byte, Term)
    ).

write_record(Out, Put, Term) :-
    '$must_be_serializable'(Term),
    copy_term_nat(Term, Plain),
    (   acyclic_term(Plain)
    ->  Pair = Plain-[]
    ;   term_factorized(Plain, Skeleton, Equations),
        Pair = Skeleton-Equations
    ),
    format(string(Text), '~k', [Pair]),
    string_bytes(Text, Bytes, utf8),
    length(Bytes, Size),
    format(codes(Record, Bytes), 'HB1 ~d~n', [Size]),
    maplist(call(Put, Out), Record).

read_record(In, Get, Term) :-
    (   maplist(call(Get, In), `HB1 `),
        read_size(In, Get, 0, Size),
        read_bytes(Size, In, Get, Bytes)
    ->  string_bytes(Text, Bytes, utf8),
        term_string(Skeleton-Equations, Text, [module(system), double_quotes(string)]),
        maplist(tie, Equations),
        Term = Skeleton
    ;   throw(error(syntax_error(fastrw_magic_expected), _))
    ).

tie(Value = Value).

read_size(In, Get, Size0, Size) :-
    call(Get, In, Code),
    (   Code == 0'\n
    ->  Size = Size0
    ;   code_type(Code, digit(Weight)),
        Size1 is Size0*10+Weight,
        read_size(In, Get, Size1, Size)
    ).

read_bytes(0, _, _, []) :-
    !.
read_bytes(Size, In, Get, [Byte|Bytes]) :-
    call(Get, In, Byte),
    Byte >= 0,
    Left is Size-1,
    read_bytes(Left, In, Get, Bytes).

%!  variant_sha1(+Term, -Hash:atom) is det.
%
%   Hash is the SHA-1, in hexadecimal, of a text that variants share.
%
%   @error type_error(acyclic_term, Term)

variant_sha1(Term, Hash) :-
    '$variant_text'(Term, Text),
    sha_hash(Text, Bytes, [encoding(utf8)]),
    hash_atom(Bytes, Hash).
