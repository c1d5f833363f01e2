:- module(plunit,
          [ begin_tests/1,
            begin_tests/2,
            current_test/5,
            current_test_flag/2,
            current_test_unit/2,
            end_tests/1,
            load_test_files/1,
            run_tests/0,
            run_tests/1,
            run_tests/2,
            running_tests/0,
            set_test_options/1,
            test_report/1
          ]).

/** <module> Unit tests
*/

:- use_module(library(debug), []).

% unit(Name, Module, Parent, Options); open_unit(Name, Parent, File:Line), innermost first.
:- dynamic unit/4, open_unit/3, setting/2.
:- multifile system:term_expansion/2, prolog:message//1, prolog:assertion_failed/2, prolog:make_hook/2.

:- include(plunit/running).
:- include(plunit/reports).

%!  set_test_options(+Options) is det.
%!  current_test_flag(?Name, ?Value) is nondet.
%
%   The options are load/1, run/1, silent/1, sto/1, cleanup/1, output/1, format/1, timeout/1,
%   occurs_check/1, jobs/1 and concurrent/1. The tests of a unit run on jobs(Count) threads; with
%   concurrent(true) and no count, on as many as the flag `cpu_count` says.

set_test_options(Options) :-
    checked_settings(Options, Pairs),
    forall(member(Name-Value, Pairs),
           (   retractall(setting(Name, _)),
               assertz(setting(Name, Value))
           )).

checked_settings(Options, Pairs) :-
    must_be(list, Options),
    maplist(checked_setting, Options, Pairs).

checked_setting(Option, Name-Value) :-
    (   Option =.. [Name, Value],
        known_setting(Name, Type, _)
    ->  must_be(Type, Value)
    ;   domain_error(plunit:global_test_option, Option)
    ).

known_setting(load, oneof([never, always, normal]), normal).
known_setting(run, oneof([manual, make, make(all)]), make).
known_setting(silent, boolean, false).
known_setting(sto, boolean, false).
known_setting(cleanup, boolean, false).
known_setting(output, oneof([always, on_failure]), always).
known_setting(format, oneof([tty, log]), log).
known_setting(timeout, number, 0).
known_setting(occurs_check, oneof([false, true, error]), false).
known_setting(jobs, nonneg, 1).
known_setting(concurrent, boolean, false).

current_test_flag(Name, Value) :-
    known_setting(Name, _, Default),
    (   setting(Name, Given)
    ->  Value = Given
    ;   Value = Default
    ).

loads_tests :-
    current_test_flag(load, When),
    (   When == normal
    ->  \+ current_prolog_flag(optimise, true)
    ;   When == always
    ).

%!  begin_tests(+Unit) is det.
%!  begin_tests(+Unit, +Options) is det.
%!  end_tests(+Unit) is det.
%
%   The clauses between them go into a module of their own, which sees the enclosing one.

begin_tests(Unit) :-
    begin_tests(Unit, []).

begin_tests(Unit, Given) :-
    must_be(atom, Unit),
    must_be(list, Given),
    maplist(check_option(unit), Given),
    atom_concat(plunit_, Unit, Module),
    here(Place),
    '$set_source_module'(Parent, Parent),
    (   loads_tests
    ->  retractall(unit(Unit, Module, _, _)),
        assertz(unit(Unit, Module, Parent, Given)),
        set_module(Module:base(Parent)),
        forall(prolog_load_context(source, File), '$set_module_file'(Module, File)),
        discontiguous([Module:'unit test'/4, Module:'unit body'/2]),
        '$set_source_module'(Module)
    ;   true
    ),
    asserta(open_unit(Unit, Parent, Place)).

end_tests(Unit) :-
    (   open_unit(Innermost, Parent, _)
    ->  (   Innermost == Unit
        ->  once(retract(open_unit(Unit, _, _))),
            '$set_source_module'(Parent)
        ;   throw(error(context_error(plunit_close(Unit, Innermost)), _))
        )
    ;   throw(error(context_error(plunit_close(Unit, -)), _))
    ).

here(File:Line) :-
    (   source_location(File, Line)
    ->  true
    ;   File:Line = user:0
    ).

check_option(Level, Option) :-
    must_be(nonvar, Option),
    (   allows(Level, Option)
    ->  true
    ;   atom_concat(Level, '_option', Domain),
        domain_error(plunit:Domain, Option)
    ).

allows(_, blocked(Reason)) :- must_be(ground, Reason).
allows(_, condition(Goal)) :- must_be(callable, Goal).
allows(_, setup(Goal)) :- must_be(callable, Goal).
allows(_, cleanup(Goal)) :- must_be(callable, Goal).
allows(_, sto(Terms)) :- must_be(oneof([finite_trees, rational_trees]), Terms).
allows(_, occurs_check(Mode)) :- must_be(oneof([false, true, error]), Mode).
allows(_, timeout(Seconds)) :- must_be(number, Seconds).
allows(unit, concurrent(Flag)) :- must_be(boolean, Flag).
allows(test, forall(Goal)) :- must_be(callable, Goal).
allows(test, fixme(_)).
allows(test, nondet).
allows(test, Option) :- is_expectation(Option).

is_expectation(true(_)).
is_expectation(fail).
is_expectation(throws(_)).
is_expectation(all(_)).
is_expectation(set(_)).

normal_option(Option, _), var(Option) => instantiation_error(Option).
normal_option(true, Normal) => Normal = true(true).
normal_option(false, Normal) => Normal = fail.
normal_option(error(Formal), Normal) => Normal = throws(error(Formal, _)).
normal_option(error(Formal, Context), Normal) => Normal = throws(error(Formal, Context)).
normal_option(exception(Ball), Normal) => Normal = throws(Ball).
normal_option(Option, Normal), is_comparison(Option) => Normal = true(Option).
normal_option(Option, Normal) => Normal = Option.

is_comparison(Term) :-
    functor(Term, Name, 2),
    memberchk(Name, [=, ==, =:=, =@=]).

test_options(Given, Options) :-
    (   is_list(Given)
    ->  maplist(normal_option, Given, Normal)
    ;   maplist(normal_option, [Given], Normal)
    ),
    maplist(check_option(test), Normal),
    include(is_expectation, Normal, Expectations),
    (   Expectations == []
    ->  append(Normal, [true(true)], Options)
    ;   ( Expectations = [_] ; forall(member(Each, Expectations), Each = true(_)) )
    ->  Options = Normal
    ;   throw(error(plunit(incompatible_options, Expectations), _))
    ).

test_clause((Head :- Body), Name, Options, Body) :-
    test_head(Head, Name, Options).
test_clause(Head, Name, Options, true) :-
    test_head(Head, Name, Options).

test_head(test(Name), Name, []).
test_head(test(Name, Options), Name, Options).

% The body is a clause of its own, so that it is expanded and compiled as any other.
test_definition(Name, Given, Body, Place, [Entry, ('unit body'(Id, Shared) :- Body)]) :-
    must_be(ground, Name),
    test_options(Given, Options),
    Place = _:Line,
    flag('$plunit_test', Serial, Serial+1),
    format(atom(Id), '~w@line ~w#~w', [Name, Line, Serial]),
    term_variables(Options, Variables),
    Shared =.. [vars|Variables],
    Entry = 'unit test'(Name, Place, Options, 'unit body'(Id, Shared)).

in_unit(Term, Unit, Clauses) :-
    (   loads_tests
    ->  test_clause(Term, Name, Options, Body),
        !,
        prolog_load_context(module, Module),
        unit(Unit, Module, _, _),
        here(Place),
        test_definition(Name, Options, Body, Place, Clauses)
    ;   Term \= (:- end_tests(_)),
        Term \= (:- begin_tests(_)),
        Term \= (:- begin_tests(_, _)),
        Term \== end_of_file,
        Clauses = []
    ).

%!  current_test(?Unit, ?Name, ?Line, -Body, -Options) is nondet.
%!  current_test_unit(?Unit, ?Options) is nondet.
%
%   Enumerate the tests, and the units of tests, that are loaded.

current_test(Unit, Name, Line, Module:Body, Options) :-
    unit(Unit, Module, _, _),
    test_in(Module, Name, _:Line, Options, Body).

current_test_unit(Unit, Options) :-
    unit(Unit, _, _, Options).

test_in(Module, Name, Place, Options, Body) :-
    predicate_property(Module:'unit test'(_, _, _, _), number_of_clauses(_)),
    predicate_property(Module:'unit test'(_, _, _, _), implementation_module(Module)),
    Module:'unit test'(Name, Place, Options, Body).

%!  load_test_files(+Options) is det.
%
%   Loads the `.plt` file beside each loaded source file, into the module of that file.

load_test_files(_) :-
    forall(( source_file(File),
             file_name_extension(Base, Extension, File),
             Extension \== plt,
             file_name_extension(Base, plt, TestFile),
             exists_file(TestFile)
           ),
           (   (   source_file_property(File, module(Module))
               ->  true
               ;   Module = user
               ),
               load_files(Module:TestFile, [if(changed), imports([])])
           )).

system:term_expansion(Term, Clauses) :-
    once(open_unit(Unit, _, File:_)),
    nonvar(Term),
    source_location(Current, _),
    (   Term == end_of_file,
        Current == File
    ->  print_message(warning, plunit(unclosed(Unit))),
        end_tests(Unit),
        fail
    ;   ( Current == File ; loads_tests )
    ->  in_unit(Term, Unit, Clauses)
    ).
