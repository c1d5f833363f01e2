:- module(csv,
          [ csv//1,
            csv//2,
            csv_options/2,
            csv_read_file/2,
            csv_read_file/3,
            csv_read_file_row/3,
            csv_read_row/3,
            csv_read_stream/3,
            csv_write_file/2,
            csv_write_file/3,
            csv_write_stream/3
          ]).

/** <module> Comma-separated values

A table is a list of rows, and a row is a compound with an argument for each
field. Reading fails on a quoted field that is not closed, or that is
followed by other text.
*/

:- use_module(library(data/lazy_input)).
:- use_foreign_library(foreign(csv)).

%!  csv_options(-Compiled, +Options) is det.
%
%   Compiled holds Options in the form that csv_read_row/3 takes. They are
%   separator/1, strip/1, ignore_quotes/1, convert/1, case/1, functor/1,
%   arity/1, match_arity/1 and skip_header/1.

csv_options(Compiled, Options) :-
    setting(separator(Separator), Options, integer, 0',),
    must_be(between(0, 0xffff), Separator),
    setting(strip(Strip), Options, boolean, false),
    setting(ignore_quotes(IgnoreQuotes), Options, boolean, false),
    setting(convert(Convert), Options, boolean, true),
    setting(case(Case), Options, oneof([down, preserve, up]), preserve),
    setting(functor(Name), Options, atom, row),
    setting(match_arity(Match), Options, boolean, true),
    setting(skip_header(Header), Options, atom, _),
    option(arity(Arity), Options, _),
    (   var(Arity)
    ->  true
    ;   must_be(integer, Arity)
    ),
    Compiled = csv_options(Separator, Strip, IgnoreQuotes, Convert, Case,
                           Name, Arity, Match, Header).

setting(Option, Options, Type, Default) :-
    arg(1, Option, Value),
    (   Options \== [],
        option(Option, Options)
    ->  check(Type, Value)
    ;   Value = Default
    ).

check(oneof(Choices), Value) :-
    nonvar(Value),
    \+ memberchk(Value, Choices),
    !,
    type_error(oneof(Choices), Value).
check(Type, Value) :-
    must_be(Type, Value).

%!  csv(?Rows)// is semidet.
%!  csv(?Rows, +Options)// is semidet.
%
%   Writes Rows if they are ground, else reads them from all that is left
%   of the input.

csv(Rows) -->
    csv(Rows, []).

csv(Rows, Options, Codes, Rest) :-
    csv_options(Compiled, Options),
    (   ground(Rows)
    ->  write_rows(codes(Codes, Rest), Rows, Compiled)
    ;   read_to_end(Codes),
        parse_rows(Codes, Rows, Compiled),
        Rest = []
    ).

%!  csv_read_file(+File, -Rows) is semidet.
%!  csv_read_file(+File, -Rows, +Options) is semidet.
%
%   Rows is the table in File. Options go to csv_options/2 and open/4. The
%   separator of a `.tsv` file is the tab, unless an option gives another.

csv_read_file(File, Rows) :-
    csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Options) :-
    file_options(File, Options, Compiled),
    setup_call_cleanup(open(File, read, In, Options),
                       read_rows(In, Rows, Compiled),
                       close(In)).

file_options(File, Options, Compiled) :-
    (   \+ option(separator(_), Options),
        file_name_extension(_, Extension, File),
        downcase_atom(Extension, tsv)
    ->  merge_options([separator(0'\t)], Options, Completed)
    ;   Completed = Options
    ),
    csv_options(Compiled, Completed).

%!  csv_read_stream(+Stream, -Rows, +Options) is semidet.
%
%   Rows is the table in the rest of Stream.

csv_read_stream(Stream, Rows, Options) :-
    csv_options(Compiled, Options),
    read_rows(Stream, Rows, Compiled).

%!  csv_read_file_row(+File, -Row, +Options) is nondet.
%
%   Row is a row of File, of any arity. The option line(Number) gives its
%   number, from 1.

csv_read_file_row(File, Row, Options) :-
    file_options(File, Options, Compiled),
    option(line(Line), Options, _),
    setup_call_cleanup(open(File, read, In, Options),
                       numbered_row(In, Compiled, Number, Found),
                       close(In)),
    Line = Number,
    Row = Found.

numbered_row(In, Compiled, Number, Row) :-
    skip_header(In, Compiled),
    between(1, inf, Number),
    (   read_row(In, Row, Compiled),
        Row \== end_of_file
    ->  true
    ;   !,
        fail
    ).

%!  csv_read_row(+Stream, -Row, +Compiled) is semidet.
%
%   Row is the next row on Stream, or `end_of_file`.

csv_read_row(Stream, Row, Compiled) :-
    read_row(Stream, Row, Compiled).

%!  csv_write_file(+File, +Rows) is det.
%!  csv_write_file(+File, +Rows, +Options) is det.
%
%   Writes Rows to File. Options are as for csv_read_file/3.

csv_write_file(File, Rows) :-
    csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Options) :-
    must_be(list, Rows),
    file_options(File, Options, Compiled),
    setup_call_cleanup(open(File, write, Out, Options),
                       write_rows(Out, Rows, Compiled),
                       close(Out)).

%!  csv_write_stream(+Stream, +Rows, +Options) is det.
%
%   Writes Rows to Stream, each ended by a carriage return and a newline.

csv_write_stream(Stream, Rows, Options) :-
    csv_options(Compiled, Options),
    write_rows(Stream, Rows, Compiled).
