:- module(modules,
          [ current_temporary_module/1,
            in_temporary_module/3
          ]).

/** <module> Temporary modules
*/

:- meta_predicate in_temporary_module(?, 0, 0).
:- dynamic in_use/1.

%!  in_temporary_module(?Module, :Setup, :Goal) is nondet.
%
%   Runs Setup once and then Goal, with the new Module as their context, and destroys it after.

in_temporary_module(Module, Setup, Goal) :-
    setup_call_cleanup(
        create(Module),
        ( once(@(Setup, Module)), @(Goal, Module) ),
        destroy(Module)).

create(Module) :-
    (   var(Module)
    ->  repeat,
        gensym('tmp-', Module),
        \+ current_module(Module),
        !
    ;   true
    ),
    set_module(Module:class(temporary)),
    asserta(in_use(Module)).

destroy(Module) :-
    retractall(in_use(Module)),
    '$destroy_module'(Module).

%!  current_temporary_module(?Module) is nondet.
%
%   Module was made by in_temporary_module/3, and still exists.

current_temporary_module(Module) :-
    in_use(Module).
