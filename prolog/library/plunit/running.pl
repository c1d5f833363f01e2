% Part of library(plunit): running the tests and judging them.

% result(Kind, Test) for the latest run, where Test is test(Unit, Name, File:Line).
% running(Thread, Test) while a thread runs a test.
:- dynamic result/2, running/2.
:- thread_local refuted/0.

%!  run_tests is semidet.
%!  run_tests(+Selection) is semidet.
%!  run_tests(+Selection, +Options) is semidet.
%
%   Selection is `all`, a unit, Unit:Test, Unit:Tests or a list of these. Options are those of
%   set_test_options/1, for this run, and summary(-Dict). Fails if a test does.

run_tests :-
    findall(Unit, unit(Unit, _, _, _), Units),
    run_tests(Units).

run_tests(Selection) :-
    run_tests(Selection, []).

run_tests(Selection, Options) :-
    select_option(summary(Summary), Options, Settings, _),
    findall(setting(Name, Value), setting(Name, Value), Saved),
    retractall(result(_, _)),
    setup_call_cleanup(
        set_test_options(Settings),
        once(( run_selection(Selection), summarise(Counts) )),
        ( retractall(setting(_, _)), maplist(assertz, Saved) )),
    (   option(summary(_), Options)
    ->  dict_pairs(Summary, plunit, Counts)
    ;   memberchk(failed-0, Counts)
    ).

% After make/0, the option run/1 says which tests to run. Failing gives other hooks their turn.
prolog:make_hook(after, Files) :-
    Files \== [],
    current_test_flag(run, When),
    When \== manual,
    findall(Unit,
            (   unit(Unit, Module, _, _),
                once(( test_in(Module, _, File:_, _, _), ( When == make(all) ; memberchk(File, Files) ) ))
            ),
            Units),
    Units \== [],
    run_tests(Units),
    fail.

run_selection(Selection) :-
    must_be(nonvar, Selection),
    (   is_list(Selection)
    ->  maplist(run_selection, Selection)
    ;   Selection == all,
        \+ unit(all, _, _, _)
    ->  forall(unit(Unit, _, _, _), run_unit(Unit, Unit, _))
    ;   Selection = Unit:Names
    ->  run_unit(Selection, Unit, Names)
    ;   run_unit(Selection, Selection, _)
    ).

run_unit(Selection, Unit, Names) :-
    (   unit(Unit, Module, _, Options)
    ->  true
    ;   existence_error(unit_test, Unit)
    ),
    (   memberchk(blocked(Reason), Options)
    ->  inform(unit_blocked(Unit, Reason))
    ;   in_fixture(Module, Options, test(Unit, -, -),
                   run_unit_tests(Selection, Unit, Module, Names, Options))
    ).

run_unit_tests(Selection, Unit, Module, Names, UnitOptions) :-
    inform(begin(Selection)),
    count(failed, Before),
    get_time(Start),
    include(is_inherited, UnitOptions, Inherited),
    job_count(UnitOptions, Jobs),
    concurrent_forall(( test_in(Module, Name, Place, Own, Body), is_selected(Names, Name) ),
                      (   append(Own, Inherited, Options),
                          run_test(Module, test(Unit, Name, Place), Options, Body)
                      ),
                      [threads(Jobs)]),
    get_time(End),
    Seconds is End-Start,
    (   count(failed, Before)
    ->  inform(end(passed, Seconds))
    ;   inform(end(failed, Seconds))
    ).

job_count(UnitOptions, Count) :-
    current_test_flag(jobs, Jobs),
    current_test_flag(concurrent, Default),
    (   Jobs > 1
    ->  ( memberchk(concurrent(false), UnitOptions) -> Count = 1 ; Count = Jobs )
    ;   option(concurrent(true), UnitOptions, Default)
    ->  current_prolog_flag(cpu_count, Count)
    ;   Count = 1
    ).

is_inherited(sto(_)).
is_inherited(occurs_check(_)).
is_inherited(timeout(_)).

is_selected(Names, Name) :-
    (   is_list(Names)
    ->  memberchk(Name, Names)
    ;   \+ Names \= Name
    ).

run_test(Module, Test, Options, Body) :-
    (   memberchk(blocked(Reason), Options)
    ->  assertz(result(blocked(Reason), Test))
    ;   memberchk(forall(Generator), Options)
    ->  Test = test(Unit, Name, Place),
        term_variables(Generator, Bindings),
        catch(forall(Module:Generator,
                     run_case(Module, test(Unit, @(Name, Bindings), Place), Options, Body)),
              error(Formal, Context),
              record(failed(in(forall, error(Formal, Context))), Test))
    ;   run_case(Module, Test, Options, Body)
    ).

run_case(Module, Test, Options, Body) :-
    in_fixture(Module, Options, Test, judge_and_record(Module, Test, Options, Body)).

% Runs Goal between the setup and the cleanup of Options, if their condition holds.
in_fixture(Module, Options, Test, Goal) :-
    stage(Module, condition, Options, Condition),
    (   Condition == fail
    ->  true
    ;   Condition = threw(Ball)
    ->  record(failed(in(condition, Ball)), Test)
    ;   stage(Module, setup, Options, Setup),
        (   Setup == true
        ->  call_cleanup(once(Goal), clean_up(Module, Options))
        ;   Setup = threw(Ball)
        ->  record(failed(in(setup, Ball)), Test)
        ;   record(failed(setup_failed), Test)
        )
    ).

stage(Module, Name, Options, Outcome) :-
    Option =.. [Name, Goal],
    (   memberchk(Option, Options)
    ->  outcome(Module:Goal, Outcome)
    ;   Outcome = true
    ).

clean_up(Module, Options) :-
    stage(Module, cleanup, Options, Outcome),
    (   Outcome = threw(Ball)
    ->  print_message(warning, Ball)
    ;   Outcome == fail
    ->  print_message(warning, plunit(cleanup_failed))
    ;   true
    ).

outcome(Goal, Outcome) :-
    (   catch(Goal, Ball, true)
    ->  (   var(Ball)
        ->  Outcome = true
        ;   memberchk(Ball, ['$aborted', unwind(_)])
        ->  throw(Ball)
        ;   Outcome = threw(Ball)
        )
    ;   Outcome = fail
    ).

judge_and_record(Module, Test, Options, Body) :-
    retractall(refuted),
    thread_self(Thread),
    setup_call_cleanup(
        asserta(running(Thread, Test), Entry),
        with_output_policy(judge_in_modes(Module, Options, Body, Verdict), Verdict),
        erase(Entry)),
    (   memberchk(fixme(Reason), Options)
    ->  record(fixme(Reason, Verdict), Test)
    ;   retract(refuted),
        Verdict \= failed(_)
    ->  record(failed(assertion), Test)
    ;   record(Verdict, Test)
    ).

with_output_policy(Goal, Verdict) :-
    (   current_test_flag(output, on_failure)
    ->  with_output_to(string(Output), Goal),
        (   ( Verdict = failed(_) ; refuted )
        ->  write(Output)
        ;   true
        )
    ;   call(Goal)
    ).

judge_in_modes(Module, Options, Body, Verdict) :-
    Judge = judge(Module, Options, Body),
    (   member(Option, Options),
        occurs_mode(Option, Mode)
    ->  with_occurs_check(Mode, Judge, Verdict)
    ;   current_test_flag(sto, true)
    ->  findall(Each,
                ( member(Mode, [false, true, error]), with_occurs_check(Mode, Judge, Each) ),
                [Rational|Finite]),
        (   forall(member(Other, Finite), same_functor(Rational, Other))
        ->  Verdict = Rational
        ;   Verdict = failed(subject_to_occurs_check)
        )
    ;   setting(occurs_check, Mode)
    ->  with_occurs_check(Mode, Judge, Verdict)
    ;   call(Judge, Verdict)
    ).

occurs_mode(occurs_check(Mode), Mode).
occurs_mode(sto(finite_trees), true).
occurs_mode(sto(rational_trees), false).

with_occurs_check(Mode, Judge, Verdict) :-
    current_prolog_flag(occurs_check, Old),
    setup_call_cleanup(
        set_prolog_flag(occurs_check, Mode),
        once(call(Judge, Verdict)),
        set_prolog_flag(occurs_check, Old)).

judge(Module, Options, Body, Verdict) :-
    include(is_expectation, Options, Expectations),
    Expectations = [Expectation|_],
    (   ( Expectation = all(Comparison) ; Expectation = set(Comparison) )
    ->  arg(1, Comparison, Template),
        Goal = findall(Template, Module:Body, Answers)
    ;   Goal = call_cleanup(Module:Body, IsDet = true)
    ),
    current_test_flag(timeout, Default),
    option(timeout(Limit), Options, Default),
    get_time(Start),
    outcome(within(Limit, (Goal, note_choice(IsDet, Options, Success))), Outcome),
    get_time(End),
    Seconds is End-Start,
    verdict(Expectation, Outcome, run(Module, Expectations, Answers, Success, Seconds), Verdict).

within(Limit, Goal) :-
    (   Limit > 0
    ->  call_with_time_limit(Limit, Goal)
    ;   call(Goal)
    ).

note_choice(IsDet, Options, Success) :-
    (   ( IsDet == true ; memberchk(nondet, Options) )
    ->  Success = passed
    ;   Success = nondet
    ).

verdict(throws(Expected), threw(Ball), _, Verdict) =>
    (   subsumes_term(Expected, Ball)
    ->  Verdict = passed
    ;   Verdict = failed(wrong_error(Expected, Ball))
    ).
verdict(_, threw(Ball), _, Verdict) => Verdict = failed(threw(Ball)).
verdict(fail, fail, _, Verdict) => Verdict = passed.
verdict(_, fail, _, Verdict) => Verdict = failed(failed).
verdict(fail, true, run(_, _, _, _, Seconds), Verdict) => Verdict = failed(succeeded(Seconds)).
verdict(throws(_), true, _, Verdict) => Verdict = failed(no_exception).
verdict(true(_), true, run(Module, Expectations, _, Success, _), Verdict) =>
    check_claims(Expectations, Module, Success, Verdict).
verdict(Expectation, true, run(Module, _, Answers, _, _), Verdict) =>
    Expectation =.. [Kind, Comparison],
    Comparison =.. [Compare, _, Wanted],
    (   Kind == set
    ->  sort(Answers, Found),
        sort(Wanted, Expected)
    ;   Found-Expected = Answers-Wanted
    ),
    (   outcome(maplist(Module:Compare, Found, Expected), Outcome),
        Outcome == true
    ->  Verdict = passed
    ;   Verdict = failed(wrong_answers(Kind, Wanted, Found))
    ).

check_claims([], _, Success, Success).
check_claims([true(Claim)|Claims], Module, Success, Verdict) :-
    outcome(Module:Claim, Outcome),
    (   Outcome == true
    ->  check_claims(Claims, Module, Success, Verdict)
    ;   Outcome = threw(Ball)
    ->  Verdict = failed(threw(Ball))
    ;   Verdict = failed(wrong_answer(Claim))
    ).

% A failed assertion fails the test, but lets its body go on.
prolog:assertion_failed(Reason, Claim) :-
    thread_self(Thread),
    once(running(Thread, Test)),
    assertz(refuted),
    assertz(result(assertion, Test)),
    strip_module(Claim, _, Plain),
    print_message(error, plunit(failed(Test, assertion(Reason, Plain)))).
