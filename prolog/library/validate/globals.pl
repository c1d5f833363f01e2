:- module('$validate_globals', [save_globals/0, restore_globals/0]).

/** <module> Putting global variables, flags and records back as they were before a run */

:- dynamic saved/1.

%!  save_globals is det.
%
%   Notes the present values, for restore_globals/0.

save_globals :-
    findall(Global, global(Global), Globals),
    assertz(saved(Globals)).

%!  restore_globals is det.
%
%   Goes back to the values of the latest save_globals/0.

restore_globals :-
    retract(saved(Before)),
    !,
    findall(Global, global(Global), After),
    (   After =@= Before
    ->  true
    ;   maplist(clear, After),
        maplist(put_back, Before)
    ).

global(variable(Name, Value)) :-
    nb_current(Name, Value),
    \+ sub_atom(Name, 0, _, _, $).
global(flag(Key, Value)) :-
    current_flag(Key),
    \+ ( atom(Key), sub_atom(Key, 0, _, _, $) ),
    get_flag(Key, Value),
    Value \== 0.
global(record(Key, Term)) :-
    current_key(Key),
    recorded(Key, Term).

clear(variable(Name, _)) :-
    nb_delete(Name).
clear(flag(Key, _)) :-
    set_flag(Key, 0).
clear(record(Key, _)) :-
    forall(recorded(Key, _, Reference), erase(Reference)).

put_back(variable(Name, Value)) :-
    nb_setval(Name, Value).
put_back(flag(Key, Value)) :-
    set_flag(Key, Value).
put_back(record(Key, Term)) :-
    recordz(Key, Term).
