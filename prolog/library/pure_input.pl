:- module(pure_input,
          [ phrase_from_file/2,
            phrase_from_file/3,
            phrase_from_stream/2,
            stream_to_lazy_list/2,
            syntax_error//1,
            lazy_list_location//1,
            lazy_list_character_count//1
          ]).
:- use_foreign_library(foreign('pure-input')).

/** <module> Grammars over streams

The input is a list of codes that is read as the grammar looks at it. Backtracking works on any
stream, and input that no choice point can go back to is freed.
*/

:- meta_predicate
    phrase_from_file(//, +),
    phrase_from_file(//, +, +),
    phrase_from_stream(//, +).

%!  phrase_from_file(:Grammar, +File) is nondet.
%!  phrase_from_file(:Grammar, +File, +Options) is nondet.
%
%   True when Grammar describes all of File. Options go to open/4.

phrase_from_file(Grammar, File) :-
    phrase_from_file(Grammar, File, []).

phrase_from_file(Grammar, File, Options) :-
    setup_call_cleanup(open(File, read, In, Options), phrase_from_stream(Grammar, In), close(In)).

%!  phrase_from_stream(:Grammar, +Stream) is nondet.
%
%   Grammar matches the text of Stream, which is read only as far as the grammar looks.

phrase_from_stream(Grammar, In) :-
    stream_to_lazy_list(In, Codes),
    phrase(Grammar, Codes).

%!  stream_to_lazy_list(+Stream, -Codes) is det.
%
%   Codes is the text of Stream. More is read whenever the end of the list is unified.

attribute_goals(_) --> [].

%!  syntax_error(+Problem)//
%
%   Throws a syntax error whose context is the current place.

syntax_error(Problem) -->
    lazy_list_location(Place),
    { throw(error(syntax_error(Problem), Place)) }.

%!  lazy_list_location(-Place)// is det.
%
%   Place is file(Name, Line, Column, CharNo) or stream(Stream, Line, Column, CharNo). On a plain
%   list, or once the end has been matched, it is `end_of_file-Remaining`.

lazy_list_location(Place, Rest, Rest) :-
    location(Rest, Place).

%!  lazy_list_character_count(-Count)// is det.
%
%   Count characters of the input come before this point.

lazy_list_character_count(Count) -->
    lazy_list_location(Place),
    { arg(4, Place, Passed) -> Count = Passed ; Count = Place }.
