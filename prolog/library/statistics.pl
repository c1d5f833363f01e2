:- module(prolog_statistics,
          [ call_time/2,
            call_time/3,
            statistics/0,
            statistics/1,
            thread_statistics/2,
            time/1
          ]).

/** <module> The time and memory that goals take
*/

:- meta_predicate call_time(0, -), call_time(0, -, -), time(0).
:- multifile prolog:message//1.

%!  time(:Goal) is nondet.
%
%   Prints what each solution, the failure or the exception of Goal cost.

time(Goal) :-
    measured(Goal, cost(Inferences, Cpu, Wall), Outcome),
    (   Cpu > 0
    ->  Lips is integer(Inferences/Cpu)
    ;   Lips = 'Infinite'
    ),
    print_message(information, time(Inferences, Cpu, Wall, Lips)),
    call(Outcome).

%!  call_time(:Goal, -Time:dict) is nondet.
%!  call_time(:Goal, -Time:dict, -Outcome) is nondet.
%
%   Time has the keys `cpu`, `wall` and `inferences`. Outcome is `true` or `false`.

call_time(Goal, Time) :-
    call_time(Goal, Time, Outcome),
    call(Outcome).

call_time(Goal, Time, Outcome) :-
    measured(Goal, cost(Inferences, Cpu, Wall), Ending),
    (   Ending = throw(Ball)
    ->  throw(Ball)
    ;   Outcome = Ending
    ),
    dict_pairs(Time, time, [cpu-Cpu, inferences-Inferences, wall-Wall]).

measured(Goal, Cost, Outcome) :-
    Mark = mark(_),
    restart(Mark),
    (   catch(call_cleanup(Goal, IsLast = true), Ball, true),
        since(Mark, Cost),
        (   nonvar(Ball)
        ->  !,
            Outcome = throw(Ball)
        ;   IsLast == true
        ->  !,
            Outcome = true
        ;   ( Outcome = true ; restart(Mark), fail )
        )
    ;   since(Mark, Cost),
        Outcome = false
    ).

restart(Mark) :-
    reading(Now),
    nb_setarg(1, Mark, Now).

reading(cost(Inferences, Cpu, Wall)) :-
    get_time(Wall),
    statistics(cputime, Cpu),
    statistics(inferences, Inferences).

since(mark(cost(StartCount, StartCpu, StartWall)), cost(Inferences, Cpu, Wall)) :-
    reading(cost(EndCount, EndCpu, EndWall)),
    Inferences is EndCount-StartCount,
    Cpu is EndCpu-StartCpu,
    Wall is EndWall-StartWall.

%!  statistics is det.
%!  statistics(-Figures:dict) is det.
%!  thread_statistics(?Thread, -Figures:dict) is semidet.
%
%   The time, inferences and memory used so far: printed, or as a dict.

statistics :-
    maplist(statistics, [process_epoch, cputime, inferences, stack, stack_limit], Figures),
    print_message(information, statistics(Figures)).

statistics(Figures) :-
    usage(Parts),
    dict_pairs(Figures, statistics, Parts).

thread_statistics(Thread, Figures) :-
    thread_self(Thread),
    usage(Parts),
    dict_pairs(Figures, thread, [id-Thread, status-running|Parts]).

usage([stacks-Stacks, time-Time]) :-
    maplist(statistics, [cputime, inferences, process_epoch, stack, stack_limit],
            [Cpu, Inferences, Epoch, Used, Limit]),
    dict_pairs(Time, time, [cpu-Cpu, epoch-Epoch, inferences-Inferences]),
    dict_pairs(Total, stack, [limit-Limit, name-stacks, usage-Used]),
    dict_pairs(Stacks, stacks, [total-Total]).

prolog:message(time(Inferences, Cpu, Wall, Lips)) -->
    {   Wall > 0
    ->  Share is round(100*Cpu/Wall)
    ;   Share = (?)
    },
    [ '~D inferences, ~3f CPU in ~3f seconds (~w% CPU, ~w Lips)'-
      [Inferences, Cpu, Wall, Share, Lips]
    ].
prolog:message(statistics([Epoch, Cpu, Inferences, Used, Limit])) -->
    { format_time(string(Start), '%+', Epoch) },
    [ 'Started at ~w'-[Start], nl,
      '~3f seconds cpu time for ~D inferences'-[Cpu, Inferences], nl,
      'Memory: ~D bytes in use, of at most ~D'-[Used, Limit]
    ].
