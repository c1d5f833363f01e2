:- module(unix,
          [ environ/1,
            kill/2,
            pipe/2
          ]).

/** <module> Pipes, signals and the environment

A process cannot be forked or replaced: start one with process_create/3.
*/

:- use_foreign_library(foreign(unix)).

%!  environ(-Variables:list) is det.
%
%   Variables has Name=Value for each variable of the environment.

%!  pipe(-In, -Out) is det.
%
%   In reads what is written to Out. The two can connect threads, but not processes.

%!  kill(+Process:integer, +Signal) is det.
%
%   Sends Signal, a name or a number, to Process.

kill(Process, Signal) :-
    process_kill(Process, Signal).
