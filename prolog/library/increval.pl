:- module(increval,
          [ is_incremental_subgoal/1,
            incr_directly_depends/2,
            incr_trans_depends/2,
            incr_invalid_subgoals/1,
            incr_is_invalid/1,
            incr_invalidate_call/1,
            incr_invalidate_calls/1,
            incr_propagate_calls/1,
            incr_table_update/0,
            incr_assert/1,
            incr_asserta/1,
            incr_assertz/1,
            incr_retract/1,
            incr_retractall/1
          ]).

/** <module> Incremental and monotonic tables, inspected and steered

A table is invalid from a change to a clause that it may have used until it
is next called.
*/

:- meta_predicate
    is_incremental_subgoal(:),
    incr_directly_depends(:, :),
    incr_trans_depends(:, :),
    incr_is_invalid(:),
    incr_invalidate_call(:),
    incr_invalidate_calls(:),
    incr_propagate_calls(:),
    incr_assert(:),
    incr_asserta(:),
    incr_assertz(:),
    incr_retract(:),
    incr_retractall(:).

%!  is_incremental_subgoal(?Goal) is nondet.
%
%   Goal unifies with the goal of an incremental or monotonic table.

is_incremental_subgoal(Goal) :-
    incremental_table(Goal, _).

incremental_table(Goal, Table) :-
    '$tbl_local_variant_table'(Tables),
    trie_gen(Tables, _, Table),
    '$tbl_is_incremental'(Table),
    table_goal(Table, Goal).

table_goal(Source, Module:Goal) :-
    ( blob(Source, trie) -> '$tbl_table_status'(Source, _, Home:Plain, _) ; Source = Home:Plain ),
    (   atom(Module),
        \+ subsumes_term(_:_, Goal),
        predicate_property(Module:Plain, implementation_module(Home))
    ->  Goal = Plain
    ;   atom(Module)
    ->  Goal = Home:Plain
    ;   Module:Goal = Home:Plain
    ).

%!  incr_directly_depends(:Goal, :Source) is nondet.
%!  incr_trans_depends(:Goal, :Source) is nondet.
%
%   The table of Goal called Source, a tabled or a dynamic goal, itself or
%   through other tables.

incr_directly_depends(Goal, Source) :-
    incremental_table(Goal, Table),
    '$tbl_source'(Table, Called),
    table_goal(Called, Source).

incr_trans_depends(Goal, Source) :-
    incremental_table(Goal, Table),
    empty_nb_set(Seen),
    reachable(Table, Seen, Called),
    table_goal(Called, Source).

reachable(Table, Seen, Reached) :-
    '$tbl_source'(Table, Called),
    add_nb_set(Called, Seen, true),
    (   Reached = Called
    ;   blob(Called, trie),
        reachable(Called, Seen, Reached)
    ).

%!  incr_invalid_subgoals(-Goals:list) is det.
%
%   Goals is the ordered set of those whose tables are invalid.

incr_invalid_subgoals(Goals) :-
    '$tbl_propagate',
    findall(Goal,
            ( incremental_table(_:_, Table), '$tbl_table_status'(Table, invalid, Goal, _) ),
            All),
    sort(All, Goals).

%!  incr_is_invalid(:Goal) is semidet.
%
%   The table of this variant of Goal is invalid.

incr_is_invalid(Goal) :-
    '$tbl_propagate',
    current_table(Goal, Table),
    '$tbl_table_status'(Table, invalid, _, _).

%!  incr_invalidate_call(:Goal) is det.
%!  incr_invalidate_calls(:Goal) is det.
%!  incr_propagate_calls(:Answer) is det.
%
%   Say that a goal has other answers now, for a reason that tabling cannot
%   see. Its tables, and those that called it, are evaluated again.

incr_invalidate_call(Goal) :-
    forall(( current_table(Goal, Table) ; '$tbl_caller'(Goal, Table) ),
           '$tbl_invalidate'(Table)).

incr_invalidate_calls(Goal) :-
    forall(( predicate_property(Goal, tabled)
           ->  incremental_table(Goal, Table)
           ;   '$tbl_caller'(Goal, Table)
           ),
           '$tbl_invalidate'(Table)).

incr_propagate_calls(Answer) :-
    incr_invalidate_calls(Answer).

%!  incr_table_update is det.
%
%   Evaluates every invalid table again.

incr_table_update :-
    incr_invalid_subgoals(Goals),
    forall(member(Goal, Goals), ignore(Goal)).

%!  incr_assert(:Clause) is det.
%!  incr_asserta(:Clause) is det.
%!  incr_assertz(:Clause) is det.
%!  incr_retract(:Clause) is nondet.
%!  incr_retractall(:Head) is det.
%
%   XSB's names for assertz/1 and its relatives, which mark tables by themselves.

incr_assert(Clause) :-
    assertz(Clause).

incr_asserta(Clause) :-
    asserta(Clause).

incr_assertz(Clause) :-
    assertz(Clause).

incr_retract(Clause) :-
    retract(Clause).

incr_retractall(Head) :-
    retractall(Head).
