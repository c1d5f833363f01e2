:- module(codesio,
          [ format_to_codes/3,
            format_to_codes/4,
            write_to_codes/2,
            write_to_codes/3,
            write_term_to_codes/3,
            write_term_to_codes/4,
            read_from_codes/2,
            read_term_from_codes/3,
            open_codes_stream/2,
            with_output_to_codes/2,
            with_output_to_codes/3,
            with_output_to_codes/4
          ]).

/** <module> Reading and writing lists of character codes

The longer form of each writer gives a difference list.
*/

:- meta_predicate
    with_output_to_codes(0, -),
    with_output_to_codes(0, -, ?),
    with_output_to_codes(0, -, -, ?).

%!  format_to_codes(+Format, +Args, -Codes) is det.
%!  format_to_codes(+Format, +Args, -Codes, ?Tail) is det.
%
%   Codes is what format/2 prints, followed by Tail.

format_to_codes(Format, Args, Codes) :-
    format(codes(Codes), Format, Args).

format_to_codes(Format, Args, Codes, Tail) :-
    format(codes(Codes, Tail), Format, Args).

%!  write_to_codes(+Term, -Codes) is det.
%!  write_to_codes(+Term, -Codes, ?Tail) is det.
%
%   Codes is what write/1 prints, followed by Tail.

write_to_codes(Term, Codes) :-
    write_to_codes(Term, Codes, []).

write_to_codes(Term, Codes, Tail) :-
    format(codes(Codes, Tail), '~w', [Term]).

%!  write_term_to_codes(+Term, -Codes, +Options) is det.
%!  write_term_to_codes(+Term, -Codes, ?Tail, +Options) is det.
%
%   Codes is what write_term/2 prints, followed by Tail.

write_term_to_codes(Term, Codes, Options) :-
    write_term_to_codes(Term, Codes, [], Options).

write_term_to_codes(Term, Codes, Tail, Options) :-
    format(codes(Codes, Tail), '~W', [Term, Options]).

%!  read_from_codes(+Codes, -Term) is det.
%!  read_term_from_codes(+Codes, -Term, +Options) is det.
%
%   The full stop may be left out. No codes read as `end_of_file`.

read_from_codes(Codes, Term) :-
    read_term_from_codes(Codes, Term, []).

read_term_from_codes(Codes, Term, Options) :-
    (   Codes == []
    ->  Term = end_of_file
    ;   text_to_string(Codes, String),
        term_string(Term, String, Options)
    ).

%!  open_codes_stream(+Codes, -Stream) is det.
%
%   Stream reads the text of Codes.

open_codes_stream(Codes, Stream) :-
    open_string(Codes, Stream).

%!  with_output_to_codes(:Goal, -Codes) is semidet.
%!  with_output_to_codes(:Goal, -Codes, ?Tail) is semidet.
%!  with_output_to_codes(:Goal, -Stream, -Codes, ?Tail) is semidet.
%
%   Codes is what Goal writes to the current output, which is Stream.

with_output_to_codes(Goal, Codes) :-
    with_output_to(codes(Codes), Goal).

with_output_to_codes(Goal, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), Goal).

with_output_to_codes(Goal, Stream, Codes, Tail) :-
    with_output_to(codes(Codes, Tail), (current_output(Stream), Goal)).
