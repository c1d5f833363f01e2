:- module(increval,
          [ is_incremental_subgoal/1,
            incr_directly_depends/2,
            incr_trans_depends/2,
            incr_invalid_subgoals/1,
            incr_is_invalid/1,
            incr_invalidate_call/1,
            incr_invalidate_calls/1,
            incr_propagate_calls/1,
            incr_table_update/0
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
    incr_propagate_calls(:).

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

table_goal(Table, Module:Goal) :-
    '$tbl_table_status'(Table, _, Home:Plain, _),
    (   atom(Module),
        \+ subsumes_term(_:_, Goal),
        predicate_property(Module:Plain, implementation_module(Home))
    ->  Goal = Plain
    ;   atom(Module)
    ->  Goal = Home:Plain
    ;   Module:Goal = Home:Plain
    ).

%!  incr_directly_depends(:Source, :Dependant) is nondet.
%!  incr_trans_depends(:Source, :Dependant) is nondet.
%
%   The table of Dependant called Source, itself or through other tables.
%   Source is a tabled goal or, if it is given, a dynamic one.

incr_directly_depends(Source, Dependant) :-
    caller(Source, Table),
    table_goal(Table, Dependant).

incr_trans_depends(Source, Dependant) :-
    bagof(Table, caller(Source, Table), Direct),
    empty_nb_set(Seen),
    member(Start, Direct),
    reachable(Start, Seen, Reached),
    table_goal(Reached, Dependant).

caller(Source, Table) :-
    (   Source = _:Goal,
        callable(Goal),
        \+ predicate_property(Source, tabled)
    ->  '$tbl_caller'(Source, Table)
    ;   incremental_table(Source, Called),
        '$tbl_dependant'(Called, Table)
    ).

reachable(Table, Seen, Reached) :-
    add_nb_set(Table, Seen, true),
    (   Reached = Table
    ;   '$tbl_dependant'(Table, Next),
        reachable(Next, Seen, Reached)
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
