:- module(rdf_edit,
          [ rdfe_assert/3, rdfe_assert/4, rdfe_retractall/3, rdfe_retractall/4,
            rdfe_update/4, rdfe_update/5, rdfe_delete/1, rdfe_load/1, rdfe_load/2,
            rdfe_register_ns/2, rdfe_unregister_ns/2, rdfe_reset/0,
            rdfe_transaction/1, rdfe_transaction/2, rdfe_set_transaction_name/1,
            rdfe_transaction_name/2, rdfe_transaction_member/2, rdfe_set_watermark/1,
            rdfe_undo/0, rdfe_redo/0, rdfe_can_undo/1, rdfe_can_redo/1,
            rdfe_is_modified/1, rdfe_clear_modified/1,
            rdfe_set_file_property/2, rdfe_get_file_property/2,
            rdfe_open_journal/2, rdfe_close_journal/0, rdfe_current_journal/1,
            rdfe_replay_journal/1, rdfe_snapshot_file/1
          ]).
:- use_module(library(broadcast), [broadcast/1]).
:- use_module(rdf_db).
:- reexport(rdf_edit/journal, [rdfe_close_journal/0, rdfe_current_journal/1]).
:- use_module(rdf_edit/journal, [open_journal/2, journal_transaction/2, journal_transactions/2]).
:- use_module(rdf_edit/steps).

/** <module> Changes to the triple store that can be undone, redone and journalled

Every change is made inside rdfe_transaction/1. library(broadcast) hears
rdf_transaction(Id) after each, and rdf_undo(Direction, Id), rdf_ns(Change),
rdf_load(File), rdf_journal(Event) and rdf_reset.
*/

:- meta_predicate
    rdfe_transaction(0),
    rdfe_transaction(0, +).

:- rdf_meta
    rdfe_assert(r, r, o), rdfe_assert(r, r, o, +), rdfe_retractall(r, r, o),
    rdfe_retractall(r, r, o, +), rdfe_update(r, r, o, t), rdfe_update(r, r, o, +, t),
    rdfe_delete(r).

:- thread_local editing/1.              % Id
:- dynamic
    step/2,                             % Id, Step
    named/2,                            % Id, Name
    done/1,                             % Id, latest first
    undone/1,                           % Id of a transaction that undid one, latest first
    graph_setting/2.                    % Graph, Property

%!  rdfe_transaction(:Goal) is semidet.
%!  rdfe_transaction(:Goal, +Name) is semidet.
%
%   Calls Goal once. Its changes stay only if it succeeds, and are then
%   undone together. A nested transaction is part of the outer one.

rdfe_transaction(Goal) :-
    (   editing(_)
    ->  atomically(Goal)
    ;   new_transaction(Goal, Id, ( retractall(undone(_)), asserta(done(Id)) ))
    ).

rdfe_transaction(Goal, Name) :-
    (   editing(_)
    ->  rdfe_transaction(Goal)
    ;   rdfe_transaction(( rdfe_set_transaction_name(Name), Goal ))
    ).

% The log and the prefixes are clauses, so both kinds of transaction are needed.
atomically(Goal) :-
    transaction(rdf_transaction(Goal)).

new_transaction(Goal, Id, Bookkeeping) :-
    flag('$rdf_edit', Id, Id+1),
    setup_call_cleanup(asserta(editing(Id)),
                       atomically(( once(Goal), conclude(Id, Bookkeeping, Steps) )),
                       retractall(editing(Id))),
    forall(( member(Step, Steps), step_event(Step, Event) ), broadcast(Event)),
    broadcast(rdf_transaction(Id)).

conclude(Id, Bookkeeping, Steps) :-
    findall(Step, step(Id, Step), Steps),
    (   Steps == []
    ->  true
    ;   call(Bookkeeping),
        journal_transaction(Id, Steps)
    ).

step_event(ns(Change), rdf_ns(Change)).
step_event(loaded(File), rdf_load(File)).

current_id(Id) :-
    (   editing(Id)
    ->  true
    ;   existence_error(rdf_transaction, _)
    ).

perform(Step) :-
    current_id(Id),
    forall(step_graph(Step, Graph), must_be_writable(Graph)),
    (   apply_step(Step)
    ->  assertz(step(Id, Step))
    ;   true
    ).

must_be_writable(Graph) :-
    (   graph_setting(Graph, access(ro))
    ->  permission_error(modify, source, Graph)
    ;   true
    ).

%!  rdfe_assert(+Subject, +Predicate, +Object) is det.
%!  rdfe_assert(+Subject, +Predicate, +Object, +Graph) is det.
%!  rdfe_retractall(?Subject, ?Predicate, ?Object) is det.
%!  rdfe_retractall(?Subject, ?Predicate, ?Object, ?Graph) is det.
%!  rdfe_update(?Subject, ?Predicate, ?Object, +Action) is det.
%!  rdfe_update(?Subject, ?Predicate, ?Object, ?Graph, +Action) is det.
%
%   As the predicates of library(semweb/rdf_db), as part of the open
%   rdfe_transaction/1. An action may also be source(Graph).

rdfe_assert(S, P, O) :-
    rdfe_assert(S, P, O, user).

rdfe_assert(S, P, O, Graph) :-
    perform(assert(S, P, O, Graph)).

rdfe_retractall(S, P, O) :-
    rdfe_retractall(S, P, O, _).

rdfe_retractall(S, P, O, Graph) :-
    forall(stored_quad(rdf(S, P, O, Graph), Quad), remove(Quad)).

remove(rdf(S, P, O, Place)) :-
    perform(retract(S, P, O, Place)).

add(rdf(S, P, O, Place)) :-
    perform(assert(S, P, O, Place)).

rdfe_update(S, P, O, Action) :-
    rdfe_update(S, P, O, _, Action).

rdfe_update(S, P, O, Graph, Action) :-
    forall(stored_quad(rdf(S, P, O, Graph), Old),
           ( updated(Action, Old, New), remove(Old), add(New) )).

%!  rdfe_delete(+Resource) is det.
%
%   Removes every triple that names Resource, in one transaction.

rdfe_delete(Resource) :-
    rdfe_transaction(( rdfe_retractall(Resource, _, _),
                       rdfe_retractall(_, Resource, _),
                       rdfe_retractall(_, _, Resource)
                     )).

%!  rdfe_load(+File) is det.
%!  rdfe_load(+File, +Options) is det.
%
%   As rdf_load/2. The triples that come and go are recorded, so a journal
%   can be replayed without the file.

rdfe_load(File) :-
    rdfe_load(File, []).

rdfe_load(File, Options) :-
    rdfe_transaction(record_load(File, Options)).

record_load(File, Options) :-
    current_id(Id),
    rdf_snapshot(Before),
    merge_options(Options, [graph(_)], Passed),
    rdf_load(File, Passed),
    option(graph(Graph), Passed),
    rdf_transaction(graph_quads(Graph, Old), rdfe_load, [snapshot(Before)]),
    graph_quads(Graph, New),
    forall(( member(Name-From-To, [retract-Old-New, assert-New-Old]),
             ord_subtract(From, To, Quads),
             member(rdf(S, P, O, Place), Quads),
             Step =.. [Name, S, P, O, Place]
           ),
           ( must_be_writable(Graph), assertz(step(Id, Step)) )),
    perform(loaded(File)).

graph_quads(Graph, Quads) :-
    findall(Quad, stored_quad(rdf(_, _, _, Graph), Quad), All),
    sort(All, Quads).

%!  rdfe_register_ns(+Alias, +IRI) is det.
%!  rdfe_unregister_ns(+Alias, +IRI) is det.
%
%   Adds or removes a prefix, as part of the open transaction.

rdfe_register_ns(Alias, IRI) :-
    perform(ns(register(Alias, IRI))).

rdfe_unregister_ns(Alias, IRI) :-
    perform(ns(unregister(Alias, IRI))).

%!  rdfe_set_watermark(+Name) is det.
%
%   Marks this moment in the open transaction, and so in the journal.

rdfe_set_watermark(Name) :-
    perform(watermark(Name)).

%!  rdfe_set_transaction_name(+Name) is det.
%!  rdfe_transaction_name(?Id, ?Name) is nondet.
%!  rdfe_transaction_member(?Id, -Step) is nondet.
%
%   Name the open transaction, and inspect those that have ended. Step is
%   assert(S, P, O), retract(S, P, O) or file(load(File)).

rdfe_set_transaction_name(Name) :-
    current_id(Id),
    retractall(named(Id, _)),
    assertz(named(Id, Name)).

rdfe_transaction_name(Id, Name) :-
    named(Id, Name).

rdfe_transaction_member(Id, Shown) :-
    step(Id, Step),
    shown_step(Step, Shown).

shown_step(assert(S, P, O, _), assert(S, P, O)).
shown_step(retract(S, P, O, _), retract(S, P, O)).
shown_step(loaded(File), file(load(File))).

%!  rdfe_undo is semidet.
%!  rdfe_redo is semidet.
%!  rdfe_can_undo(-Id) is semidet.
%!  rdfe_can_redo(-Id) is semidet.
%
%   Revert the latest transaction, or the latest undoing, and fail if there
%   is none. Id is the transaction that would be reverted.

rdfe_undo :-
    rdfe_can_undo(Old),
    new_transaction(revert(Old), New, asserta(undone(New))),
    retractall(done(Old)),
    broadcast(rdf_undo(undo, Old)).

rdfe_redo :-
    rdfe_can_redo(Old),
    new_transaction(revert(Old), New, asserta(done(New))),
    retractall(undone(Old)),
    broadcast(rdf_undo(redo, Old)).

rdfe_can_undo(Id) :-
    once(done(Latest)),
    Id = Latest.

rdfe_can_redo(Id) :-
    once(undone(Latest)),
    Id = Latest.

revert(Id) :-
    forall(named(Id, Name), rdfe_set_transaction_name(Name)),
    findall(Inverse, ( step(Id, Step), inverse_step(Step, Inverse) ), Inverses),
    reverse(Inverses, Steps),
    maplist(perform, Steps).

%!  rdfe_is_modified(?Graph) is nondet.
%!  rdfe_clear_modified(?Graph) is det.
%
%   A graph that came from a file has changed since it was loaded or cleared.

rdfe_is_modified(Graph) :-
    rdf_source(Graph, _),
    rdf_graph_property(Graph, modified(true)).

rdfe_clear_modified(Graph) :-
    forall(rdf_graph(Graph), rdf_set_graph(Graph, modified(false))).

%!  rdfe_set_file_property(+File, +Property) is det.
%!  rdfe_get_file_property(?File, ?Property) is nondet.
%
%   Property is access(ro) or access(rw), which says whether the graph of
%   File may be edited, or default(all) or default(fallback), which tells an
%   editor where new triples belong.

rdfe_set_file_property(File, Property) :-
    must_be(oneof([access(ro), access(rw), default(all), default(fallback)]), Property),
    file_graph(File, Graph),
    (   Property = access(_)
    ->  retractall(graph_setting(Graph, access(_)))
    ;   retractall(graph_setting(_, Property)),
        retractall(graph_setting(Graph, default(_)))
    ),
    assertz(graph_setting(Graph, Property)).

rdfe_get_file_property(File, Property) :-
    ( var(File) -> Graph = File ; file_graph(File, Graph) ),
    (   graph_setting(Graph, Property)
    ;   Property = access(rw),
        rdf_source(Graph, _),
        \+ graph_setting(Graph, access(_))
    ;   Graph-Property = user-default(fallback),
        \+ graph_setting(_, Property)
    ).

file_graph(File, Graph) :-
    (   ( File == user ; rdf_graph(File) ; uri_is_global(File) )
    ->  Graph = File
    ;   absolute_file_name(File, Path),
        uri_file_name(Graph, Path)
    ).

%!  rdfe_reset is det.
%
%   Closes the journal, and empties the store and the history.

rdfe_reset :-
    rdfe_close_journal,
    maplist(retractall, [step(_, _), named(_, _), done(_), undone(_), graph_setting(_, _)]),
    rdf_reset_db,
    broadcast(rdf_reset).

%!  rdfe_open_journal(+File, +Mode) is det.
%!  rdfe_replay_journal(+File) is det.
%
%   Mode `read` makes the committed transactions of File again, `write` starts
%   File afresh and records later ones there, and `append` does both.

rdfe_open_journal(File, Mode) :-
    must_be(oneof([read, write, append]), Mode),
    rdfe_close_journal,
    (   ( Mode == read ; Mode == append, exists_file(File) )
    ->  rdfe_replay_journal(File)
    ;   true
    ),
    ( Mode == read -> true ; open_journal(File, Mode) ).

rdfe_replay_journal(File) :-
    journal_transactions(File, Transactions),
    forall(member(Steps, Transactions), rdfe_transaction(maplist(replay, Steps))).

replay(update(S, P, O, Action)) :-
    !,
    rdfe_update(S, P, O, Action).
replay(update(S, P, O, Graph, Action)) :-
    !,
    rdfe_update(S, P, O, Graph, Action).
replay(rdf_load(File, _)) :-
    !,
    rdfe_load(File).
replay(Step) :-
    perform(Step).

%!  rdfe_snapshot_file(-File) is nondet.
%
%   Fails: a journal holds the triples of what was loaded, and needs no other file.

rdfe_snapshot_file(_) :-
    fail.
