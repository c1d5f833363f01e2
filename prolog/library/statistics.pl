:- module(prolog_statistics,
          [ call_time/2,
            call_time/3,
            profile/1,
            profile/2,
            profile_data/1,
            profile_procedure_data/2,
            show_profile/1,
            statistics/0,
            statistics/1,
            thread_statistics/2,
            time/1
          ]).

/** <module> The time and memory that goals take
*/

:- meta_predicate
    call_time(0, -),
    call_time(0, -, -),
    profile(0),
    profile(0, +),
    profile_procedure_data(:, -),
    time(0).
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

%!  profile(:Goal) is semidet.
%!  profile(:Goal, +Options) is semidet.
%
%   Runs Goal once, and prints where the time went, even if it fails or
%   throws. The option time(wall) counts waiting too; the default is
%   time(cpu). The other options are those of show_profile/1.

profile(Goal) :-
    profile(Goal, []).

profile(Goal, Options) :-
    option(time(Time), Options, cpu),
    must_be(oneof([cpu, wall]), Time),
    atom_concat(Time, time, Clock),
    reset_profiler,
    setup_call_cleanup(profiler(Old, Clock),
                       once(Goal),
                       ( profiler(_, Old), show_profile(Options) )).

%!  show_profile(+Options) is det.
%
%   Prints the latest profile. The option top(Count) says how many
%   predicates to list, by default 25. With cumulative(true) they are ranked
%   by their time with that of the goals that they call.

show_profile(Options) :-
    option(top(Count), Options, 25),
    must_be(nonneg, Count),
    (   option(cumulative(true), Options)
    ->  Rank = 3
    ;   Rank = 2
    ),
    '$profile'(_, Total, Rows),
    sort(Rank, @>=, Rows, Ranked),
    format('~NTotal time: ~3f seconds~n', [Total/1000]),
    format('~tSelf~6|~tWith children~15+  Predicate~n'),
    forall(limit(Count, member(Row, Ranked)), show_row(Row, Total)).

show_row(times(Module:Indicator, Self, WithChildren), Total) :-
    (   memberchk(Module, [user, system])
    ->  Name = Indicator
    ;   Name = Module:Indicator
    ),
    Percent is 100/max(Total, epsilon),
    format('~t~1f%~6|~t~1f%~15+  ~q~n', [Self*Percent, WithChildren*Percent, Name]).

%!  profile_data(-Data:dict) is det.
%!  profile_procedure_data(?Head, -Node:dict) is nondet.
%
%   Data is the latest profile. Its `summary` has `samples`, `ticks`, `time`
%   and `nodes`. Each of its `nodes` has `predicate`, `ticks_self`, and
%   `ticks_siblings` for the goals that it calls. A tick is a millisecond.
%   Calls are not counted.

profile_data(Data) :-
    '$profile'(Samples, Total, Rows),
    maplist(profile_node, Rows, Nodes),
    length(Nodes, Count),
    Ticks is round(Total),
    Time is Total/1000,
    dict_pairs(Summary, summary, [nodes-Count, samples-Samples, ticks-Ticks, time-Time]),
    dict_pairs(Data, profile, [nodes-Nodes, summary-Summary]).

profile_procedure_data(Context:Head, Node) :-
    '$profile'(_, _, Rows),
    Row = times(Module:Name/Arity, _, _),
    member(Row, Rows),
    functor(Head, Name, Arity),
    (   var(Context)
    ->  Context = Module
    ;   predicate_property(Context:Head, implementation_module(Module))
    ),
    profile_node(Row, Node).

profile_node(times(Predicate, Self, WithChildren), Node) :-
    Own is round(Self),
    Others is round(WithChildren-Self),
    dict_pairs(Node, node, [predicate-Predicate, ticks_self-Own, ticks_siblings-Others]).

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
