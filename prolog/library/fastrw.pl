:- module(fastrw,
          [ fast_read/1,
            fast_read/2,
            fast_write/1,
            fast_write/2,
            fast_write_to_string/3
          ]).

/** <module> Terms in binary form, on the current streams
*/

%!  fast_read(-Term) is det.
%!  fast_write(+Term) is det.
%
%   As fast_read/2 and fast_write/2, on the current input and output.

fast_read(Term) :-
    current_input(In),
    fast_read(In, Term).

fast_write(Term) :-
    current_output(Out),
    fast_write(Out, Term).

%!  fast_write_to_string(+Term, -Bytes:list, ?Tail) is det.
%
%   Bytes, up to Tail, are those of fast_term_serialized/2.

fast_write_to_string(Term, Bytes, Tail) :-
    fast_term_serialized(Term, String),
    string_codes(String, Codes),
    append(Codes, Tail, Bytes).
