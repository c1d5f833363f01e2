% Times the cases that suites/builtins.js makes from cases.txt. A case is a fact
% case(Id, Size, Inputs, Answer, Loop), where Inputs pairs names with variables.

:- ensure_loaded('../clock').
:- ensure_loaded(inputs).

%!  time_cases(+Clock, +Patience) is det.
%
%   Runs each case until it has got no faster for Patience seconds. Prints a line for each: its
%   number, then the seconds of one call and the answer, or `error` and the reason.

time_cases(Clock, Patience) :-
    forall(case(Id, Size, Inputs, Answer, Loop),
           (   catch(time_case(Size, Inputs, Answer, Loop, Clock, Patience, Seconds-Value),
                     Error, true)
           ->  (   var(Error)
               ->  report(Id, Seconds, Value)
               ;   report(Id, error, Error)
               )
           ;   report(Id, error, failed)
           )).

time_case(Size, Inputs, Answer, Loop, Clock, Patience, Seconds-Value) :-
    setup_call_cleanup(
        open('output.txt', write, Out),
        (   set_output(Out),
            maplist(bind_input(Size), Inputs),
            findall(X, once(call(Answer, X)), [Value]),
            garbage_collect,
            Never = 1.0e100,
            least_seconds(Loop, Clock, Patience, 1, Never, Never, Seconds)
        ),
        (   set_output(user_output),
            close(Out)
        )).

bind_input(Size, Name-Value) :-
    (   sized(Name, Size, Value)
    ->  true
    ;   fixed(Name, Value)
    ).

% The calls run in batches of about 5 ms, and the best batch counts: other work on the machine
% and the wait for optimised code only ever add time. Since is when it last got a tenth better.
least_seconds(Loop, Clock, Patience, Count, Since0, Least0, Least) :-
    now(Clock, Before),
    call(Loop, Count),
    now(Clock, After),
    Seconds is max(After - Before, 1.0e-6),
    (   Seconds >= 0.002
    ->  Least1 is min(Least0, Seconds / Count)
    ;   Least1 = Least0
    ),
    (   Least1 < 0.9 * Least0
    ->  Since = After
    ;   Since = Since0
    ),
    (   After - Since >= Patience
    ->  Least = Least1
    ;   Next is ceiling(Count * min(10, 0.005 / Seconds)),
        least_seconds(Loop, Clock, Patience, Next, Since, Least1, Least)
    ).

report(Id, Seconds, Value) :-
    copy_term(Value, Plain, _),
    numbervars(Plain, 0, _),
    format('~w ~w ~q~n', [Id, Seconds, Plain]).
