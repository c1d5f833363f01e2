:- module(quintus,
          [ abs/2,
            acos/2,
            asin/2,
            atan/2,
            atan2/3,
            atom_char/2,
            ceiling/2,
            compile/1,
            cos/2,
            current_stream/3,
            date/1,
            floor/2,
            genarg/3,
            log/2,
            log10/2,
            midstring/3,
            midstring/4,
            midstring/5,
            midstring/6,
            mode/1,
            no_style_check/1,
            on_exception/3,
            otherwise/0,
            pow/3,
            prolog_flag/2,
            raise_exception/1,
            round/2,
            sign/2,
            simple/1,
            sin/2,
            skip_line/0,
            skip_line/1,
            sqrt/2,
            stream_position/3,
            tan/2,
            unix/1
          ]).

/** <module> Predicates of Quintus Prolog
*/

:- meta_predicate compile(:), on_exception(+, 0, 0).

%!  abs(+Number, -Result) is det.
%!  acos(+Number, -Result) is det.
%!  asin(+Number, -Result) is det.
%!  atan(+Number, -Result) is det.
%!  ceiling(+Number, -Result) is det.
%!  cos(+Number, -Result) is det.
%!  floor(+Number, -Result) is det.
%!  log(+Number, -Result) is det.
%!  log10(+Number, -Result) is det.
%!  round(+Number, -Result) is det.
%!  sign(+Number, -Result) is det.
%!  sin(+Number, -Result) is det.
%!  sqrt(+Number, -Result) is det.
%!  tan(+Number, -Result) is det.
%!  atan2(+Rise, +Run, -Angle) is det.
%!  pow(+Base, +Exponent, -Power) is det.
%
%   The last argument is the value of the arithmetic function of that name.

abs(Number, Result) :- Result is abs(Number).
acos(Number, Result) :- Result is acos(Number).
asin(Number, Result) :- Result is asin(Number).
atan(Number, Result) :- Result is atan(Number).
ceiling(Number, Result) :- Result is ceiling(Number).
cos(Number, Result) :- Result is cos(Number).
floor(Number, Result) :- Result is floor(Number).
log(Number, Result) :- Result is log(Number).
log10(Number, Result) :- Result is log10(Number).
round(Number, Result) :- Result is round(Number).
sign(Number, Result) :- Result is sign(Number).
sin(Number, Result) :- Result is sin(Number).
sqrt(Number, Result) :- Result is sqrt(Number).
tan(Number, Result) :- Result is tan(Number).
atan2(Rise, Run, Angle) :- Angle is atan2(Rise, Run).
pow(Base, Exponent, Power) :- Power is Base**Exponent.

%!  atom_char(?Char, ?Code) is det.
%!  compile(:Files) is det.
%!  genarg(?Place, +Compound, ?Argument) is nondet.
%!  no_style_check(+Check) is det.
%
%   Other names for char_code/2, consult/1, arg/3 and style_check(-Check).

atom_char(Letter, Number) :- char_code(Letter, Number).
compile(Files) :- consult(Files).
genarg(Place, Compound, Argument) :- arg(Place, Compound, Argument).
no_style_check(Check) :- ( Check == single_var -> style_check(-singleton) ; style_check(-Check) ).

%!  on_exception(?Ball, :Work, :Recovery) is nondet.
%!  prolog_flag(?Name, ?Value) is nondet.
%!  raise_exception(+Ball) is det.
%
%   Other names for catch/3, current_prolog_flag/2 and throw/1.

on_exception(Ball, Work, Recovery) :- catch(Work, Ball, Recovery).
prolog_flag(Name, Setting) :- current_prolog_flag(Name, Setting).
raise_exception(Ball) :- throw(Ball).

%!  simple(@Term) is semidet.
%
%   Term is not a compound.

simple(Term) :- \+ compound(Term).

%!  skip_line is det.
%!  skip_line(+Stream) is det.
%
%   Reads up to and including the next newline.

skip_line :- skip_line(current_input).
skip_line(In) :- skip(In, 0'\n).

%!  mode(+Modes) is det.
%
%   A declaration for readers; the compiler finds modes by itself.

mode(_).

%!  date(-Today) is det.
%
%   Today is date(Year, Month, Day) in the local time zone.

date(date(Year, Month, Day)) :-
    get_time(Now),
    stamp_date_time(Now, date(Year, Month, Day, _, _, _, _, _, _), local).

%!  current_stream(?Name, ?Mode, ?Stream) is nondet.
%
%   Name is the file name, or else the descriptor, or else `[]`.

current_stream(Name, Mode, Stream) :-
    stream_property(Stream, mode(Opened)),
    (   Opened == read
    ->  Mode = read
    ;   Mode = write
    ),
    once(( stream_property(Stream, file_name(Found))
         ; stream_property(Stream, file_no(Found))
         ; Found = []
         )),
    Name = Found.

%!  stream_position(+Stream, -Old, +New) is det.
%
%   Stream was at position Old, and moves to New.

stream_position(Stream, Old, New) :-
    stream_property(Stream, position(Old)),
    set_stream_position(Stream, New).

%!  midstring(?Whole, ?Middle, ?Fringe) is nondet.
%!  midstring(?Whole, ?Middle, ?Fringe, ?Before) is nondet.
%!  midstring(?Whole, ?Middle, ?Fringe, ?Before, ?Length) is nondet.
%!  midstring(?Whole, ?Middle, ?Fringe, ?Before, ?Length, ?After) is nondet.
%
%   Whole is Fringe with Middle inserted. It has Before characters in front and After behind.

midstring(Whole, Middle, Fringe) :-
    midstring(Whole, Middle, Fringe, _, _, _).

midstring(Whole, Middle, Fringe, Before) :-
    midstring(Whole, Middle, Fringe, Before, _, _).

midstring(Whole, Middle, Fringe, Before, Length) :-
    midstring(Whole, Middle, Fringe, Before, Length, _).

midstring(Whole, Middle, Fringe, Before, Length, After) :-
    (   var(Whole)
    ->  sub_atom(Fringe, 0, Before, After, Front),
        sub_atom(Fringe, Before, After, 0, Back),
        atom_length(Middle, Length),
        atomic_list_concat([Front, Middle, Back], Whole)
    ;   sub_atom(Whole, Before, Length, After, Middle),
        sub_atom(Whole, 0, Before, _, Front),
        sub_atom(Whole, _, After, 0, Back),
        atom_concat(Front, Back, Fringe)
    ).

%!  unix(+Request) is semidet.
%
%   Asks the operating system: access(File, 0), args(Words), argv(Values), cd,
%   cd(Folder), shell, shell(Line) or system(Line).

unix(access(File, 0)) => access_file(File, read).
unix(args(Words)) => current_prolog_flag(os_argv, Words).
unix(argv(Values)) => current_prolog_flag(argv, Words), maplist(word_value, Words, Values).
unix(cd) => expand_file_name(~, [Home]), working_directory(_, Home).
unix(cd(Folder)) => working_directory(_, Folder).
unix(shell) => shell.
unix(shell(Line)) => shell(Line).
unix(system(Line)) => shell(Line).
unix(Request) => domain_error(unix_request, Request).

word_value(Word, Value) :-
    name(Word, Codes),
    name(Value, Codes).
