:- module(persistency_journal,
          [ open_journal/2,
            start_record/2,
            end_last_line/1,
            read_journal/4,
            can_resume/2,
            rewrite_journal/3
          ]).
:- use_foreign_library(foreign(persistency)).

/** <module> The journal files of library(persistency)

A journal is UTF-8 text with one record a line, the first being created(Time). A process that is
killed can leave only the last line incomplete: readers skip it, and the next writer removes it.
*/

:- meta_predicate
    read_journal(+, +, 1, -),
    rewrite_journal(+, ?, 0).

write_header(Out) :-
    get_time(Now),
    write_records(Out, [created(Now)]).

%!  open_journal(+File, -Out) is det.
%
%   Opens File for appending. Until Out is closed no other process rewrites File, if a lock can be made.

open_journal(File, Out) :-
    catch(open(File, append, Out, [encoding(utf8), lock(shared)]),
          error(permission_error(lock, _, _), _),
          open(File, append, Out, [encoding(utf8)])).

%!  start_record(+File, +Out) is det.
%
%   Makes sure that the journal has a header, and that Out is at the start of a line.

start_record(File, Out) :-
    end_last_line(File),
    ( size_file(File, 0) -> write_header(Out) ; true ).

%!  end_last_line(+File) is det.
%
%   Ends a last record that lacks its newline, or removes one that was cut short.

end_last_line(File) :-
    (   exists_file(File),
        unfinished_line(File, Start, Line)
    ->  finish_line(File, Start, Line)
    ;   true
    ).

finish_line(File, Start, Line) :-
    setup_call_cleanup(open(File, update, Out, [type(binary)]),
                       (   is_whole_record(Line)
                       ->  seek(Out, 0, eof, _),
                           nl(Out)
                       ;   seek(Out, Start, bof, _),
                           set_end_of_stream(Out)
                       ),
                       close(Out)).

is_whole_record(Octets) :-
    split_string(Octets, "", " \t\r", [Trimmed]),
    sub_string(Trimmed, _, 1, 0, "."),
    setup_call_cleanup(open_string(Octets, In),
                       ( set_stream(In, encoding(utf8)), read_term(In, _, [syntax_errors(quiet)]) ),
                       close(In)).

%   The last line has no newline. It starts at byte Start. What another process adds meanwhile is no part of it.
unfinished_line(File, Start, Line) :-
    size_file(File, Size),
    setup_call_cleanup(open(File, read, In, [type(binary)]),
                       (   line_start(In, Size, Start),
                           seek(In, Start, bof, _),
                           Length is Size-Start,
                           read_string(In, Length, Line)
                       ),
                       close(In)),
    Line \== "".

line_start(In, End, Start) :-
    From is max(0, End-4096),
    Length is End-From,
    seek(In, From, bof, _),
    read_string(In, Length, Block),
    (   aggregate_all(max(At), sub_string(Block, At, 1, _, "\n"), Last)
    ->  Start is From+Last+1
    ;   From =:= 0
    ->  Start = 0
    ;   line_start(In, From, Start)
    ).

%!  read_journal(+File, +From, :OnRecord, -Reached) is det.
%
%   Calls OnRecord on each record after From, which is `start` or an earlier Reached.

read_journal(File, From, OnRecord, reached(Header, End)) :-
    (   unfinished_line(File, Limit, Line),
        \+ is_whole_record(Line)
    ->  true
    ;   size_file(File, Limit)
    ),
    first_line(File, Header),
    setup_call_cleanup(open(File, read, In, [encoding(utf8)]),
                       (   ( From = reached(_, Position) -> set_stream_position(In, Position) ; true ),
                           read_records(In, Limit, OnRecord),
                           stream_property(In, position(End))
                       ),
                       close(In)).

read_records(In, Limit, OnRecord) :-
    (   peek_char(In, '\n')
    ->  get_char(In, _),
        read_records(In, Limit, OnRecord)
    ;   byte_count(In, Here),
        Here < Limit,
        read_term(In, Record, [module(system), double_quotes(string)]),
        Record \== end_of_file
    ->  once(call(OnRecord, Record)),
        read_records(In, Limit, OnRecord)
    ;   true
    ).

first_line(File, Line) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), read_string(In, "\n", "", _, Line), close(In)).

%!  can_resume(+File, +Reached) is semidet.
%
%   True when File has not been rewritten since it was read up to Reached.

can_resume(File, reached(Header, _)) :-
    exists_file(File),
    first_line(File, Header).

%!  rewrite_journal(+File, ?Fact, :Generator) is semidet.
%
%   Replaces File, in one step, by a journal that asserts each Fact. Fails
%   if another process changes File meanwhile.

rewrite_journal(File, Fact, Generator) :-
    file_stamp(File, Stamp),
    atom_concat(File, '.new', New),
    setup_call_cleanup(open(New, write, Out, [encoding(utf8)]),
                       (   write_header(Out),
                           forall(Generator, write_records(Out, [assert(Fact)])),
                           flush_to_disk(Out)
                       ),
                       close(Out)),
    file_stamp(File, Stamp),
    rename_file(New, File),
    % This makes the new name last.
    setup_call_cleanup(open(File, append, Renamed), flush_to_disk(Renamed), close(Renamed)).
