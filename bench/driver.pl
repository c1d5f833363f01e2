% Times bench/1 of the program loaded beside this file.

:- ensure_loaded(clock).

%!  warm(+Clock) is det.
%
%   Prints the answer, and the mean seconds of a run after a warm-up.

warm(Clock) :-
    once(bench(Answer)),
    runs_for(1.0, Clock, _),
    runs_for(1.0, Clock, Seconds),
    format('~q~n~6f~n', [Answer, Seconds]).

runs_for(Duration, Clock, Mean) :-
    now(Clock, Start),
    between(1, inf, Count),
    \+ \+ bench(_),
    now(Clock, End),
    End - Start >= Duration,
    !,
    Mean is (End - Start) / Count.

%!  times(+Count) is det.

times(Count) :-
    forall(between(1, Count, _), bench(_)).
