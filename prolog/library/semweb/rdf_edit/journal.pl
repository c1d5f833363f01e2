:- module('$rdf_edit_journal',
          [ open_journal/2, rdfe_close_journal/0, rdfe_current_journal/1,
            journal_transaction/2, journal_transactions/2
          ]).
:- use_foreign_library(foreign(persistency)).
:- use_module(library(broadcast), [broadcast/1]).
:- use_module(library(persistency/journal), [end_last_line/1, read_journal/4]).

/** <module> The journal of library(semweb/rdf_edit)

As in SWI-Prolog, a record is a step with the path of its transaction as one
more first argument. commit(Path, Time) or rollback(Path) ends a transaction.
*/

:- dynamic journal/2.                   % File, Stream
:- at_halt(rdfe_close_journal).

%!  open_journal(+File, +Mode) is det.
%
%   Later transactions are recorded in File.

open_journal(File, Mode) :-
    absolute_file_name(File, Path),
    end_last_line(Path),
    open(Path, Mode, Out, [encoding(utf8)]),
    assertz(journal(Path, Out)),
    now(Time),
    Start = start([time(Time), version(1)]),
    log([Start]),
    broadcast(rdf_journal(Start)).

%!  rdfe_close_journal is det.
%
%   Stops recording transactions.

rdfe_close_journal :-
    now(Time),
    log([end([time(Time)])]),
    forall(retract(journal(_, Out)), close(Out)).

%!  rdfe_current_journal(-File) is semidet.
%
%   File is the journal that is open.

rdfe_current_journal(File) :-
    journal(File, _).

now(Seconds) :-
    get_time(Time),
    Seconds is round(Time).

%!  journal_transaction(+Id, +Steps) is det.
%
%   Puts a whole transaction on the disk, if a journal is open.

journal_transaction(Id, Steps) :-
    (   journal(_, _)
    ->  findall(Record,
                ( member(Step, Steps), Step \= loaded(_), with_path(Step, [Id], Record) ),
                Records,
                [commit([Id], Time)]),
        get_time(Time),
        log(Records)
    ;   true
    ).

with_path(Step, Path, Record) :-
    (   nonvar(Step)
    ->  Step =.. [Name|Args],
        Record =.. [Name, Path|Args]
    ;   Record =.. [Name, Path|Args],
        Step =.. [Name|Args]
    ).

log(Records) :-
    forall(journal(_, Out), ( write_records(Out, Records), flush_to_disk(Out) )).

%!  journal_transactions(+File, -Transactions) is det.
%
%   Transactions has the list of steps of each that was committed, in order.

journal_transactions(File, Transactions) :-
    Read = read([]),
    read_journal(File, start, collect(Read), _),
    arg(1, Read, Backwards),
    reverse(Backwards, Records),
    committed(Records, [], Transactions).

collect(Read, Record) :-
    arg(1, Read, Earlier),
    setarg(1, Read, [Record|Earlier]).

% Open has the records since the last outermost transaction ended, latest first.
committed([], _, []).
committed([Record|Records], Open, Transactions) :-
    (   Record = commit([_], _)
    ->  reverse(Open, Ordered),
        maplist(step_of, Ordered, Steps),
        Transactions = [Steps|Later],
        Next = []
    ;   Transactions = Later,
        still_open(Record, Open, Next)
    ),
    committed(Records, Next, Later).

step_of(Record, Step) :-
    with_path(Step, _, Record).

still_open(start(_), _, []) :-
    !.
still_open(end(_), _, []) :-
    !.
still_open(commit(_, _), Open, Open) :-
    !.
still_open(rollback(Path), Open, Kept) :-
    !,
    exclude(is_within(Path), Open, Kept).
still_open(Record, Open, [Record|Open]).

is_within(Path, Record) :-
    arg(1, Record, Own),
    append(Path, _, Own).
