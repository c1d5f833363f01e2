:- module(read_util,
          [ read_line_to_string/2,
            read_line_to_codes/2,
            read_line_to_codes/3,
            read_stream_to_codes/2,
            read_stream_to_codes/3,
            read_file_to_string/3,
            read_file_to_codes/3,
            read_file_to_terms/3
          ]).
:- use_foreign_library(foreign(readutil)).

/** <module> Reading lines, whole streams and whole files

The read_file_to_* predicates pass their options to absolute_file_name/3 and open/4.
*/

%!  read_line_to_string(+Stream, -Line) is det.
%!  read_line_to_codes(+Stream, -Line) is det.
%
%   Line is the next line without its ending, or `end_of_file`.

%!  read_line_to_codes(+Stream, -Line, ?Tail) is det.
%
%   Line-Tail is the next line with its ending. At the end of the input Tail is `[]`.

%!  read_stream_to_codes(+Stream, -Codes) is det.
%!  read_stream_to_codes(+Stream, -Codes, ?Tail) is det.
%
%   Codes is the rest of the input.

%!  read_file_to_string(+Spec, -String, +Options) is det.
%
%   String is the whole text of a file. Options are those of absolute_file_name/3 and
%   open/4.

read_file_to_string(Spec, String, Options) :-
    reading(Spec, Options, In, read_string(In, _, String)).

%!  read_file_to_codes(+Spec, -Codes, +Options) is det.
%
%   The option tail(Tail) makes Codes a difference list.

read_file_to_codes(Spec, Codes, Options) :-
    tail(Options, Tail),
    reading(Spec, Options, In, read_stream_to_codes(In, Codes, Tail)).

%!  read_file_to_terms(+Spec, -Terms, +Options) is det.
%
%   Takes tail(Tail) and the options of read_term/3.

read_file_to_terms(Spec, Terms, Options) :-
    tail(Options, Tail),
    reading(Spec, Options, In, read_terms(In, Options, Read, Tail)),
    Terms = Read.

read_terms(In, Options, Terms, Tail) :-
    copy_term(Options, Fresh),
    user:read_term(In, Term, Fresh),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|Rest],
        read_terms(In, Options, Rest, Tail)
    ).

tail(Options, Tail) :-
    (   is_list(Options),
        memberchk(tail(Given), Options)
    ->  Tail = Given
    ;   Tail = []
    ).

reading(Spec, Options, In, Goal) :-
    absolute_file_name(Spec, Path, [access(read)|Options]),
    setup_call_cleanup(open(Path, read, In, Options), Goal, close(In)).
