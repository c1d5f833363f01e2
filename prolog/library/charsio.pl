:- module(charsio,
          [ format_to_chars/3,
            format_to_chars/4,
            write_to_chars/2,
            write_to_chars/3,
            atom_to_chars/2,
            atom_to_chars/3,
            number_to_chars/2,
            number_to_chars/3,
            read_from_chars/2,
            read_term_from_chars/3,
            open_chars_stream/2,
            with_output_to_chars/2,
            with_output_to_chars/3,
            with_output_to_chars/4
          ]).
:- use_module(library(codesio)).

/** <module> The older names of library(codesio)

In spite of the names, the lists hold character codes.
*/

:- meta_predicate
    with_output_to_chars(0, -),
    with_output_to_chars(0, -, ?),
    with_output_to_chars(0, -, -, ?).

%!  format_to_chars(+Format, +Args, -Codes) is det.
%!  format_to_chars(+Format, +Args, -Codes, ?Tail) is det.
%!  write_to_chars(@Term, -Codes) is det.
%!  write_to_chars(@Term, -Codes, ?Tail) is det.
%
%   Codes is what format/2 or write/1 prints, followed by Tail.

format_to_chars(Format, Args, Codes) :- format_to_codes(Format, Args, Codes).
format_to_chars(Format, Args, Codes, Tail) :- format_to_codes(Format, Args, Codes, Tail).
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
write_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).

%!  atom_to_chars(+Atom, -Codes) is det.
%!  atom_to_chars(+Atom, -Codes, ?Tail) is det.
%!  number_to_chars(+Number, -Codes) is det.
%!  number_to_chars(+Number, -Codes, ?Tail) is det.
%
%   Codes is the text of an atom or a number, followed by Tail.

atom_to_chars(Atom, Codes) :- atom_codes(Atom, Codes).
atom_to_chars(Atom, Codes, Tail) :- format_to_codes('~a', [Atom], Codes, Tail).
number_to_chars(Number, Codes) :- number_codes(Number, Codes).
number_to_chars(Number, Codes, Tail) :- must_be(number, Number), write_to_codes(Number, Codes, Tail).

%!  read_from_chars(+Codes, -Term) is det.
%!  read_term_from_chars(+Codes, -Term, +Options) is det.
%!  open_chars_stream(+Codes, -Stream) is det.
%
%   Read a term from Codes, or open them as a stream.

read_from_chars(Codes, Term) :- read_from_codes(Codes, Term).
read_term_from_chars(Codes, Term, Options) :- read_term_from_codes(Codes, Term, Options).
open_chars_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).

%!  with_output_to_chars(:Goal, -Codes) is semidet.
%!  with_output_to_chars(:Goal, -Codes, ?Tail) is semidet.
%!  with_output_to_chars(:Goal, -Stream, -Codes, ?Tail) is semidet.
%
%   Codes is what Goal writes to the current output, which is Stream, followed by Tail.

with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).
with_output_to_chars(Goal, Codes, Tail) :- with_output_to_codes(Goal, Codes, Tail).
with_output_to_chars(Goal, Out, Codes, Tail) :- with_output_to_codes(Goal, Out, Codes, Tail).
