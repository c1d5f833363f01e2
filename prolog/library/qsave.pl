:- module(qsave, [qsave_program/1, qsave_program/2]).

/** <module> Saving a loaded program, so that it starts without its source

`hornbeam -x File` runs the file, and so does the shell. Only the release that saved it can.
*/

:- meta_predicate qsave_program(+, :).

%!  qsave_program(+File) is det.
%!  qsave_program(+File, :Options) is det.
%
%   Saves the modules, clauses, operators, flags and records of the program in File. The options
%   are listed in the manual's page on saved programs.
%
%   @error permission_error(save, Type, Handle) if a clause or record holds a stream or the like.
%   @error domain_error(save_option, Option) for an option that is unknown, or cannot be met.

qsave_program(File) :-
    qsave_program(File, []).

qsave_program(File, Module:Given) :-
    must_be(list, Given),
    maplist(checked_option(Module), Given, Options),
    (   memberchk(autoload(Autoloads), Options)
    ->  true
    ;   Autoloads = true
    ),
    '$prepare_state'(Autoloads),
    findall(Goal, restoring_goal(Goal), Goals),
    '$save_program'(File, Options, Goals).

checked_option(Module, Given, Option) :-
    must_be(nonvar, Given),
    (   ( Given = (Name = Value) ; Given =.. [Name, Value] ),
        option_type(Name, Type)
    ->  checked_value(Type, Module, Given, Value, Checked),
        Option =.. [Name, Checked]
    ;   domain_error(save_option, Given)
    ).

checked_value(goal, Module, _, Goal, Checked) :-
    !,
    must_be(callable, Goal),
    (   memberchk(Goal, [default, prolog])
    ->  Checked = Goal
    ;   Checked = Module:Goal
    ).
checked_value(only(Allowed, Reason), _, Option, Value, Value) :-
    !,
    must_be(nonvar, Value),
    (   Value == Allowed
    ->  true
    ;   throw(error(domain_error(save_option, Option), context(qsave_program/2, Reason)))
    ).
checked_value(Type, _, _, Value, Value) :-
    must_be(Type, Value).

option_type(goal, goal).
option_type(toplevel, goal).
option_type(autoload, boolean).
option_type(class, oneof([runtime, development])).
option_type(op, oneof([save, standard])).
option_type(stack_limit, positive_integer).
option_type(emulator, text).
% Every foreign library is a part of Hornbeam, so a program has its own either way.
option_type(foreign, oneof([save, no_save])).
option_type(stand_alone, only(false, 'a saved program needs Node and Hornbeam: leave it out')).
option_type(init_file, only(none, 'load the file from the goal')).
option_type(obfuscate, only(false, 'names are saved as they are')).
option_type(undefined, only(ignore, 'call check/0 before saving')).
option_type(verbose, only(false, 'saving reports nothing')).

restoring_goal(set_flag(Key, Value)) :-
    current_flag(Key),
    get_flag(Key, Value).
restoring_goal(Goal) :-
    recorded(Key, Value),
    rebuilding(Value, Plain, recordz(Key, Plain), Goal).

%   An image holds neither cycles nor attributes: Goal gives them to Plain, and then calls Last.
rebuilding(Term, Plain, Last, Goal) :-
    term_attvars(Term, Variables),
    (   Variables == [],
        acyclic_term(Term)
    ->  Plain = Term,
        Goal = Last
    ;   maplist(get_attrs, Variables, Attributes),
        copy_term_nat(t(Term, Variables, Attributes), Copy),
        term_factorized(Copy, Skeleton, Equations),
        Goal = ( maplist(call, Equations),
                 Skeleton = t(Plain, Bare, Given),
                 maplist(put_attrs, Bare, Given),
                 Last
               )
    ).
