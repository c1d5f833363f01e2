% Part of library(plunit): progress, summaries and the wording of failures.

record(Verdict, Test) :-
    functor(Verdict, Kind, _),
    (   Kind == fixme
    ->  Verdict = fixme(Reason, Inner),
        functor(Inner, How, _),
        assertz(result(fixme(Reason, How), Test))
    ;   Kind == nondet
    ->  assertz(result(passed, Test))
    ;   assertz(result(Kind, Test))
    ),
    announce(Verdict, Test).

announce(passed, _) => progress('.').
announce(nondet, Test) => print_message(warning, plunit(nondet(Test))).
announce(failed(assertion), _) => progress('A').
announce(failed(Why), Test) => print_message(error, plunit(failed(Test, Why))).
announce(fixme(_, passed), _) => progress(+).
announce(fixme(_, nondet), _) => progress(!).
announce(fixme(_, _), _) => progress(-).

progress(Mark) :-
    (   current_test_flag(silent, true)
    ->  true
    ;   current_test_flag(format, tty)
    ->  aggregate_all(count, ( result(Kind, _), Kind \== assertion ), Count),
        print_message(information, plunit(progress(Count, Mark)))
    ;   print_message(information, plunit(progress(Mark)))
    ).

inform(Message) :-
    (   current_test_flag(silent, true)
    ->  print_message(silent, plunit(Message))
    ;   print_message(informational, plunit(Message))
    ).

count(Kind, Count) :-
    aggregate_all(count, result(Kind, _), Count).

summarise([ blocked-Blocked, failed-Failed, failed_assertions-Assertions, fixme-Flagged,
            passed-Passed, total-Total
          ]) :-
    maplist(count, [blocked(_), failed, assertion, fixme(_, _), passed],
            [Blocked, Failed, Assertions, Flagged, Passed]),
    Total is Blocked+Failed+Flagged+Passed,
    (   Total =:= 0
    ->  inform(no_tests)
    ;   Total =:= Passed+Flagged
    ->  summarise_fixme,
        inform(all_passed(Passed))
    ;   findall(Test-Reason, result(blocked(Reason), Test), Reasons),
        forall(Blocked > 0, inform(blocked(Reasons))),
        summarise_fixme,
        forall(Assertions > 0, inform(counted(Assertions, assertion, failed))),
        forall(Failed > 0, inform(counted(Failed, test, failed))),
        inform(passed(Passed))
    ),
    (   current_test_flag(cleanup, true)
    ->  retractall(result(_, _))
    ;   true
    ).

summarise_fixme :-
    maplist(count, [fixme(_, failed), fixme(_, passed), fixme(_, nondet)],
            [Failed, Passed, Nondet]),
    forall(Failed+Passed+Nondet > 0, inform(fixme(Failed, Passed, Nondet))).

%!  test_report(+What) is det.
%
%   With `fixme`, tells how each test with that option fared in the latest run.

test_report(What) :-
    must_be(oneof([fixme]), What),
    forall(result(fixme(Reason, How), Test),
           print_message(warning, plunit(fixme_test(Test, Reason, How)))).

%!  running_tests is det.
%
%   Prints the tests that are running now.

running_tests :-
    findall(Test, running(_, Test), Tests),
    print_message(informational, plunit(running(Tests))).

prolog:message(plunit(Message)) -->
    report(Message).
prolog:message(error(plunit(incompatible_options, Options), _)) -->
    [ 'PL-Unit: incompatible test-options: ~p'-[Options] ].
prolog:message(error(context_error(plunit_close(Unit, Open)), _)) -->
    (   { Open == (-) }
    ->  [ 'PL-Unit: cannot close unit ~w: no open unit'-[Unit] ]
    ;   [ 'PL-Unit: cannot close unit ~w: current unit is ~w'-[Unit, Open] ]
    ).

report(begin(Selection)) --> [ 'PL-Unit: ~w '-[Selection], flush ].
report(progress(Mark)) --> [ at_same_line, '~w'-[Mark], flush ].
report(progress(Count, Mark)) --> [ at_same_line, '\r\e[K% PL-Unit: [~d] ~w'-[Count, Mark], flush ].
report(end(passed, Seconds)) --> [ at_same_line, ' passed ~3f sec'-[Seconds] ].
report(end(failed, Seconds)) --> [ at_same_line, '**FAILED ~3f sec'-[Seconds] ].
report(unit_blocked(Unit, Reason)) --> [ 'PL-Unit: ~w blocked: ~w'-[Unit, Reason] ].
report(unclosed(Unit)) --> [ 'PL-Unit: the file ends before end_tests(~q)'-[Unit] ].
report(cleanup_failed) --> [ 'PL-Unit: cleanup failed' ].
report(no_tests) --> [ 'No tests to run' ].
report(all_passed(Count)) -->
    (   { Count =:= 1 }
    ->  [ 'test passed' ]
    ;   [ 'All ~D tests passed'-[Count] ]
    ).
report(passed(Count)) --> [ '~D tests passed'-[Count] ].
report(counted(Count, Noun, Verb)) -->
    (   { Count =:= 1 }
    ->  [ '1 ~w ~w'-[Noun, Verb] ]
    ;   [ '~D ~ws ~w'-[Count, Noun, Verb] ]
    ).
report(blocked(Reasons)) -->
    (   { Reasons = [_] }
    ->  [ 'one test is blocked:' ]
    ;   { length(Reasons, Count) },
        [ '~D tests are blocked:'-[Count] ]
    ),
    foldl(blocked_test, Reasons).
report(fixme(Failed, Passed, Nondet)) -->
    (   { Passed+Nondet =:= 0 }
    ->  [ 'all ~D tests flagged FIXME failed'-[Failed] ]
    ;   [ 'FIXME: ~D failed; ~D passed; (~D nondet)'-[Failed, Passed, Nondet] ]
    ).
report(fixme_test(Test, Reason, How)) -->
    test_heading(Test),
    [ 'FIXME: ~w (~w)'-[Reason, How] ].
report(running(Tests)) -->
    (   { Tests = [Test|_] }
    ->  test_heading(Test),
        [ running ]
    ;   [ 'PL-Unit: no tests running' ]
    ).
report(nondet(test(_, Name, Place))) -->
    place(Place),
    [ 'PL-Unit: Test ' ],
    test_name(Name),
    [ ': Test succeeded with choicepoint' ].
report(failed(Test, Why)) -->
    test_heading(Test),
    failure(Why).

blocked_test(Test-Reason) -->
    [ nl ],
    test_heading(Test),
    [ '~w'-[Reason] ].

test_heading(test(Unit, Name, Place)) -->
    (   { Place == (-) }
    ->  [ 'unit ~w: '-[Unit] ]
    ;   place(Place),
        [ 'test ' ],
        test_name(Name),
        [ ': ' ]
    ).

place(File:Line) -->
    [ '~w:~w:~n\t'-[File, Line] ].

test_name(Name) -->
    (   { Name = @(Plain, Bindings) }
    ->  [ '~w (forall bindings = ~p)'-[Plain, Bindings] ]
    ;   [ '~w'-[Name] ]
    ).

failure(failed) --> [ failed ].
failure(no_exception) --> [ no_exception ].
failure(setup_failed) --> [ 'setup failed' ].
failure(subject_to_occurs_check) --> [ 'is subject to occurs check (STO)' ].
failure(succeeded(Seconds)) --> [ 'must fail but succeeded in ~2f seconds'-[Seconds] ].
failure(threw(Ball)) --> [ 'received error: ' ], ball(Ball).
failure(in(Stage, Ball)) --> [ 'error in ~w: '-[Stage] ], ball(Ball).
failure(wrong_error(Expected, Ball)) --> [ 'wrong error' ], expected_and_got(Expected, Ball).
failure(wrong_answer(Claim)) -->
    (   { is_comparison(Claim) }
    ->  { Claim =.. [Compare, Got, Expected] },
        [ 'wrong answer (compared using ~w)'-[Compare] ],
        expected_and_got(Expected, Got)
    ;   [ '~p'-[wrong_answer(Claim)] ]
    ).
failure(wrong_answers(Kind, Expected, Found)) -->
    [ 'wrong "~w" answer:'-[Kind], nl,
      '    Expected: ~p'-[Expected], nl,
      '       Found: ~p'-[Found]
    ].
failure(assertion(Reason, Claim)) -->
    (   { Reason == fail }
    ->  [ 'assertion failed' ]
    ;   [ 'assertion raised: ' ],
        ball(Reason)
    ),
    [ '~n\tAssertion: ~p'-[Claim] ].

expected_and_got(Expected, Got) -->
    [ nl, '    Expected: ~p'-[Expected], nl, '    Got:      ~p'-[Got] ].

ball(Ball) -->
    prolog:translate_message(Ball).
