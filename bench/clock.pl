%!  now(+Clock, -Seconds) is det.
%
%   Clock is `wall` or `cpu`.

now(wall, Seconds) :-
    get_time(Seconds).
now(cpu, Seconds) :-
    statistics(process_cputime, Seconds).
