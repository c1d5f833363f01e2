:- module(persistency,
          [ (persistent)/1,
            current_persistent_predicate/1,
            db_attach/2,
            db_attached/1,
            db_detach/0,
            db_sync/1,
            db_sync_all/1,
            op(1150, fx, (persistent))
          ]).
:- use_foreign_library(foreign(persistency)).
:- use_module(library(error), [must_be/2]).
:- use_module(library(persistency/journal)).

/** <module> Dynamic predicates that are kept in a journal file

A change is written to the journal before it is made in memory, in one
indivisible step. Those of a transaction are written when it commits.
*/

:- meta_predicate
    db_attach(:, +),
    db_attached(:),
    db_sync(:),
    current_persistent_predicate(:).
:- module_transparent db_detach/0.

:- multifile declared/2.                % Module, Head
:- dynamic
    attached/3,                         % Module, File, Sync
    given_name/2,                       % Module, File as db_attach/2 got it
    writer/2,                           % Module, Stream
    loaded/3,                           % Module, Stamp, Position
    last_seen/2,                        % Module, Stamp of the file, if memory holds all of it
    garbage/2.                          % Module, Count of records that no longer matter
:- volatile writer/2.

%!  persistent(+Specs)
%
%   A directive. For each name(Arg:Type, ...) it makes name/N dynamic and defines assert_name/N,
%   asserta_name/N, retract_name/N and retractall_name/N.

persistent(Specs) :-
    throw(error(context_error(nodirective, persistent(Specs)), _)).

definitions(Specs, _) -->
    { var(Specs), !, instantiation_error(Specs) }.
definitions((First, Rest), Module) -->
    !,
    definitions(First, Module),
    definitions(Rest, Module).
definitions(Module:Specs, _) -->
    !,
    definitions(Specs, Module).
definitions(Spec, Module) -->
    { must_be(callable, Spec),
      Spec =.. [Name|Fields],
      functor(Spec, Name, Arity),
      functor(Head, Name, Arity),
      Head =.. [_|Args],
      type_checks(Fields, Args, Checks)
    },
    [ (:- dynamic(Module:Name/Arity)), persistency:declared(Module, Head) ],
    changer(assert, Module, Head, Checks),
    changer(asserta, Module, Head, Checks),
    changer(retract, Module, Head, true),
    changer(retractall, Module, Head, true).

type_checks([], [], true).
type_checks([Field|Fields], [Arg|Args], (error:must_be(Type, Arg), Checks)) :-
    (   nonvar(Field),
        Field = _:Type
    ->  type_checks(Fields, Args, Checks)
    ;   type_error(name:type, Field)
    ).

changer(Action, Module, Head, Checks) -->
    { Head =.. [Name|Args],
      atomic_list_concat([Action, Name], '_', Changer),
      Call =.. [Changer|Args]
    },
    [ Module:(Call :- Checks, persistency:change(Action, Module, Head)) ].

%!  current_persistent_predicate(:Indicator) is nondet.
%
%   Indicator is one of the predicates that persistent/1 defined.

current_persistent_predicate(Module:Name/Arity) :-
    declared(Module, Head),
    functor(Head, Base, Arity),
    member(Prefix, ['', assert_, retract_, retractall_]),
    atom_concat(Prefix, Base, Name).

change(retract, Module, Fact) :-
    !,
    clause(Module:Fact, true, Reference),
    change(erase(Reference), Module, Fact).
change(Action, Module, Fact) :-
    (   '$in_transaction'
    ->  '$indivisibly'(journal(Module, _, _)),
        must_be_storable(Fact),
        apply_change(Action, Module:Fact)
    ;   '$indivisibly'(logged_change(Action, Module, Fact))
    ).

logged_change(Action, Module, Fact) :-
    (   Action == retractall,
        \+ Module:Fact
    ->  true
    ;   change_record(Action, Module:Fact, Record),
        log(Module, [Record]),
        apply_change(Action, Module:Fact),
        count_garbage(Record, Module)
    ).

change_record(assert, _:Fact, assert(Fact)).
change_record(asserta, _:Fact, asserta(Fact)).
change_record(erase(Reference), _:Fact, retract(Fact)) :-
    \+ clause_property(Reference, erased).
change_record(retractall, Module:Pattern, retractall(Pattern, Count)) :-
    aggregate_all(count, Module:Pattern, Count).

apply_change(assert, Fact) :-
    assertz(Fact).
apply_change(asserta, Fact) :-
    asserta(Fact).
apply_change(erase(Reference), _) :-
    \+ clause_property(Reference, erased),
    erase(Reference).
apply_change(retractall, Pattern) :-
    retractall(Pattern).

:- multifile system:'$before_commit'/0.

system:'$before_commit' :-
    transaction_updates(Updates),
    '$indivisibly'(findall(Module, attached(Module, _, _), Modules)),
    forall(member(Module, Modules), log_transaction(Module, Updates)).

log_transaction(Module, Updates) :-
    findall(Record, ( member(Update, Updates), update_record(Update, Module, Record) ), Records),
    (   Records == []
    ->  true
    ;   '$indivisibly'(( log(Module, Records),
                         forall(writer(Module, Out), flush_to_disk(Out)),
                         forall(member(Record, Records), count_garbage(Record, Module))
                       ))
    ).

% A fact that another query has removed meanwhile is in the journal as such already.
update_record(Update, Module, Record) :-
    Update =.. [Kind, Reference],
    clause_property(Reference, predicate(Module:Name/Arity)),
    functor(Fact, Name, Arity),
    \+ \+ declared(Module, Fact),
    (   Kind == erased
    ->  '$indivisibly'(clause(Module:Fact, true, Reference))
    ;   clause(Module:Fact, true, Reference)
    ),
    memberchk(Kind-Record, [assertz-assert(Fact), asserta-asserta(Fact), erased-retract(Fact)]).

replay(created(_), _).
replay(assert(Fact), Module) :-
    assertz(Module:Fact).
replay(asserta(Fact), Module) :-
    asserta(Module:Fact).
replay(retract(Fact), Module) :-
    ignore(retract(Module:Fact)).
replay(retractall(Pattern, _), Module) :-
    retractall(Module:Pattern).

count_garbage(Record, Module) :-
    (   ( Record = retract(_), More = 2 ; Record = retractall(_, Count), More = Count+1 )
    ->  ( retract(garbage(Module, Old)) -> true ; Old = 0 ),
        New is Old+More,
        assertz(garbage(Module, New))
    ;   true
    ).

journal(Module, File, Sync) :-
    (   attached(Module, File, Sync)
    ->  true
    ;   existence_error(db_file, Module)
    ).

log(Module, Records) :-
    journal(Module, File, Sync),
    note_change(File),
    (   writer(Module, Out)
    ->  true
    ;   open_writer(Module, File, Out),
        assertz(writer(Module, Out)),
        retractall(loaded(Module, _, _))
    ),
    % After a failed write the file may end in part of a record, which reopening removes.
    (   catch(( Sync == none -> write_records(Out, Records) ; append_records(Out, Records) ),
              Error,
              ( retractall(writer(Module, _)), close(Out, [force(true)]), throw(Error) ))
    ->  ( Sync == close -> close_writer(Module) ; true )
    ;   close_writer(Module),
        log(Module, Records)
    ).

% The stream watches the file before its stamp is compared, so that no record comes in between unseen.
open_writer(Module, File, Out) :-
    open_journal(File, Out),
    catch(( ignore(is_undisturbed(Out)),
            ( size_file(File, 0) -> true ; notice_others(Module, File) ),
            start_record(File, Out)
          ),
          Error,
          ( close(Out, [force(true)]), throw(Error) )).

notice_others(Module, File) :-
    (   file_stamp(File, Stamp),
        last_seen(Module, Stamp)
    ->  true
    ;   retractall(last_seen(Module, _))
    ).

see_file(Module, File) :-
    file_stamp(File, Stamp),
    retractall(last_seen(Module, _)),
    assertz(last_seen(Module, Stamp)).

:- at_halt(db_sync_all(close)).
% The journal may have changed since the program was saved.
:- initialization(forall(attached(Module, File, _), load(Module, File, start)), restore_state).

close_writer(Module) :-
    forall(retract(writer(Module, Out)),
           (   call_cleanup(final_stamp(Module, Out, Stamp), close(Out)),
               last_seen(Module, _)
           ->  retractall(last_seen(Module, _)),
               assertz(last_seen(Module, Stamp))
           ;   retractall(last_seen(Module, _))
           )).

% Fails if the stamp may cover a record of another writer.
final_stamp(Module, Out, Stamp) :-
    flush_to_disk(Out),
    attached(Module, File, _),
    file_stamp(File, Stamp),
    is_undisturbed(Out).

%!  db_attach(:File, +Options) is det.
%
%   Loads File into the persistent predicates of the calling module, and logs later changes there.
%   The option sync(flush|close|none) says what follows each change.

db_attach(Module:File, Options) :-
    option(sync(Sync), Options, flush),
    must_be(oneof([flush, close, none]), Sync),
    absolute_file_name(File, Path),
    '$indivisibly'(attach(Module, File, Path, Sync)).

attach(Module, File, Path, Sync) :-
    (   attached(Module, Other, _)
    ->  (   Other == Path
        ->  retractall(attached(Module, _, _)),
            assertz(attached(Module, Path, Sync))
        ;   permission_error(attach, db, File)
        )
    ;   assertz(attached(Module, Path, Sync)),
        retractall(given_name(Module, _)),
        assertz(given_name(Module, File)),
        catch(load(Module, Path, start), Error, (sync(detach, Module, Path), throw(Error)))
    ).

load(Module, File, From) :-
    ( From == start -> clear(Module) ; true ),
    see_file(Module, File),
    (   exists_file(File)
    ->  last_seen(Module, Stamp),
        read_journal(File, From, load_record(Module, File), Position),
        retractall(loaded(Module, _, _)),
        assertz(loaded(Module, Stamp, Position))
    ;   true
    ).

load_record(Module, File, Record) :-
    (   is_record(Record, Module)
    ->  replay(Record, Module),
        count_garbage(Record, Module)
    ;   print_message(warning, persistency(foreign_record(File, Record)))
    ).

is_record(Record, Module) :-
    compound(Record),
    functor(Record, Name, Arity),
    (   Name/Arity == created/1
    ->  true
    ;   memberchk(Name/Arity, [assert/1, asserta/1, retract/1, retractall/2]),
        arg(1, Record, Fact),
        nonvar(Fact),
        \+ \+ declared(Module, Fact)
    ).

clear(Module) :-
    forall(declared(Module, Head), retractall(Module:Head)),
    retractall(loaded(Module, _, _)),
    retractall(garbage(Module, _)).

%!  db_attached(:File) is semidet.
%
%   File is the journal of the calling module.

db_attached(Module:File) :-
    attached(Module, _, _),
    given_name(Module, File).

%!  db_detach is det.
%
%   Closes the journal and empties the persistent predicates.

db_detach :-
    context_module(Module),
    db_sync(Module:detach).

%!  db_sync(:What) is det.
%!  db_sync_all(+What) is det.
%
%   What is `reload` or `update`, to follow another process's changes; `gc`, gc(Percent) or
%   gc(always), to rewrite the journal without its garbage; `close`, `detach` or `nop`.

db_sync(Module:What) :-
    must_be(nonvar, What),
    '$indivisibly'(forall(attached(Module, File, _),
                          ( sync(What, Module, File) -> true ; domain_error(db_sync, What) ))).

db_sync_all(What) :-
    forall(attached(Module, _, _), db_sync(Module:What)).

sync(nop, _, _).
sync(close, Module, _) :-
    close_writer(Module).
sync(detach, Module, _) :-
    retractall(attached(Module, _, _)),
    clear(Module),
    close_writer(Module).
sync(reload, Module, File) :-
    must_be_settled(File),
    close_writer(Module),
    (   exists_file(File),
        \+ ( loaded(Module, Stamp, _), file_stamp(File, Stamp) )
    ->  load(Module, File, start)
    ;   true
    ).
sync(update, Module, File) :-
    must_be_settled(File),
    (   loaded(Module, _, Position),
        can_resume(File, Position)
    ->  load(Module, File, Position)
    ;   sync(reload, Module, File)
    ).
sync(gc, Module, File) :-
    sync(gc(50), Module, File).
sync(gc(Threshold), Module, File) :-
    (   ( Threshold == always ; garbage_share(Module, Share), Share > Threshold )
    ->  compact(Module, File)
    ;   true
    ).

% Reading the records of a running load would make its changes a second time.
must_be_settled(File) :-
    (   has_hidden_changes(File)
    ->  throw(error(permission_error(reload, db, File),
                    context(db_sync/1, 'a load that changed it is still running')))
    ;   true
    ).

compact(Module, File) :-
    (   has_hidden_changes(File)
    ->  print_message(informational, persistency(not_rewritten(File, 'a load that changed it is still running')))
    ;   close_writer(Module),
        as_only_writer(File, rewrite(Module, File))
    ->  true
    ;   print_message(informational, persistency(not_rewritten(File, 'another process is writing to it')))
    ).

% What other writers have added, before or meanwhile, is read first.
rewrite(Module, File) :-
    notice_others(Module, File),
    ( \+ last_seen(Module, _), exists_file(File) -> load(Module, File, start) ; true ),
    (   rewrite_journal(File, Fact, ( declared(Module, Fact), Module:Fact ))
    ->  see_file(Module, File),
        retractall(loaded(Module, _, _)),
        retractall(garbage(Module, _))
    ;   rewrite(Module, File)
    ).

garbage_share(Module, Percent) :-
    garbage(Module, Garbage),
    aggregate_all(count, ( declared(Module, Fact), Module:Fact ), Live),
    Percent is 100*Garbage/max(Live, 1).

:- multifile prolog:message//1.

prolog:message(persistency(foreign_record(File, Record))) -->
    [ '~w: skipped ~q, which is no change to a persistent predicate'-[File, Record] ].
prolog:message(persistency(not_rewritten(File, Reason))) -->
    [ '~w keeps its garbage for now: ~w'-[File, Reason] ].

:- multifile system:term_expansion/2.

system:term_expansion((:- persistent(Specs)), Clauses) :-
    prolog_load_context(module, Module),
    phrase(definitions(Specs, Module), Clauses).
