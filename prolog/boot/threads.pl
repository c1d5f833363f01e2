:- module('$threads',
          [ thread_join/1,
            thread_at_exit/1,
            thread_initialization/1,
            thread_statistics/3,
            thread_wait/2,
            thread_update/2,
            thread_idle/2,
            thread_setconcurrency/2,
            mutex_statistics/0
          ]).

/** <module> The thread predicates that rest on the others */

:- meta_predicate
    thread_at_exit(0),
    thread_initialization(0),
    thread_wait(0, :),
    thread_update(0, :),
    thread_idle(0, +).

%!  thread_join(+Thread) is det.
%
%   Waits for the end of Thread, which must succeed.
%
%   @error thread_error(Thread, Status) if it does not.

thread_join(Thread) :-
    thread_join(Thread, Status),
    (   Status == true
    ->  true
    ;   throw(error(thread_error(Thread, Status), _))
    ).

%!  thread_at_exit(:Goal) is det.
%
%   Has Goal called when this thread ends. The main thread ends when the program halts.

thread_at_exit(Goal) :-
    (   '$thread_at_exit'(Goal)
    ->  true
    ;   at_halt(Goal)
    ).

%!  thread_initialization(:Goal) is semidet.
%
%   Calls Goal now, and at the start of each thread that is created later.

thread_initialization(Goal) :-
    '$thread_initialization'(Goal),
    once(Goal).

%!  thread_statistics(+Thread, +Key, -Value) is det.
%
%   As statistics/2. Only `inferences` is counted for each thread.

thread_statistics(Thread, Key, Value) :-
    '$thread_inferences'(Thread, Inferences),
    (   Key == inferences
    ->  Value = Inferences
    ;   statistics(Key, Value)
    ).

%!  thread_wait(:Goal, :Options) is semidet.
%
%   Calls Goal until it succeeds: at once, after each change of the database or thread_update/2,
%   and every retry_every(Seconds), by default 1. Fails after timeout(Seconds) or at deadline(Time).
%   With modified(List), Goal sees which of wait_preds(Indicators) have changed since its last call.

thread_wait(Goal, Module:Options) :-
    get_time(Now),
    option(timeout(Timeout), Options, inf),
    option(deadline(Deadline), Options, inf),
    ( Timeout == inf -> End = Deadline ; End is min(Deadline, Now+Timeout) ),
    retry(Goal, Module, Options, End, -1).

retry(Goal, Module, Options, End, Before) :-
    '$generation'(Started),
    (   modified(Module, Options, Before),
        with_mutex('$thread_update', Goal)
    ->  true
    ;   get_time(Now),
        Now < End,
        option(retry_every(Interval), Options, 1),
        ( Now+Interval < End -> Seconds = Interval ; Seconds is End-Now ),
        '$await_generation'(Started, Seconds),
        retry(Goal, Module, Options, End, Started)
    ).

modified(Module, Options, Since) :-
    (   option(modified(Modified), Options)
    ->  option(wait_preds(Watched), Options, []),
        findall(Indicator, changed(Module, Watched, Since, Indicator), Modified)
    ;   true
    ).

changed(Context, Watched, Since, Module:Name/Arity) :-
    member(Item, Watched),
    ( ( Item = +(Given) ; Item = -(Given) ) -> true ; Given = Item ),
    strip_module(Context:Given, Module, Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, last_modified_generation(Generation)),
    Generation > Since.

%!  thread_update(:Goal, :Options) is semidet.
%
%   Calls Goal while no goal of thread_wait/2 runs, and then has those tried again.

thread_update(Goal, _) :-
    with_mutex('$thread_update', Goal),
    '$next_generation'.

%!  thread_idle(:Goal, +Duration) is semidet.
%
%   Calls Goal once. A waiting thread has no stacks to give back.

thread_idle(Goal, _) :-
    once(Goal).

%!  thread_setconcurrency(-Old, +New) is det.
%
%   Old is 0, and stays so: one thread runs at a time.

thread_setconcurrency(0, New) :-
    must_be(integer, New).

%!  mutex_statistics is det.
%
%   Prints how often each mutex has been locked, and how often a thread had to wait for it.

mutex_statistics :-
    format('Name~t~35|~tlocked~10+~tcollisions~12+~n~`-t~57|~n'),
    forall(( mutex_property(Mutex, status(_)), '$mutex_counts'(Mutex, Locks, Collisions) ),
           format('~w~t~35|~t~d~10+~t~d~12+~n', [Mutex, Locks, Collisions])).
