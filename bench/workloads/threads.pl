% Workloads for the suite `threads`.

ring(Size, Laps, Hops) :-
    thread_self(Me),
    numlist(1, Size, Places),
    foldl(link, Places, Threads, Me, First),
    numlist(1, Laps, Rounds),
    foldl(lap(First), Rounds, 0, Hops),
    thread_send_message(First, stop),
    thread_get_message(stop),
    maplist(thread_join, Threads).

link(_, Thread, Next, Thread) :-
    thread_create(relay(Next), Thread).

lap(First, _, Hops0, Hops) :-
    thread_send_message(First, Hops0),
    thread_get_message(Hops).

relay(Next) :-
    thread_get_message(Message),
    (   Message == stop
    ->  thread_send_message(Next, stop)
    ;   Hops is Message+1,
        thread_send_message(Next, Hops),
        relay(Next)
    ).

short_lives(Count) :-
    forall(between(1, Count, _), ( thread_create(true, Thread), thread_join(Thread) )).

side_by_side(Count, Goal) :-
    findall(Thread, ( between(1, Count, _), thread_create(Goal, Thread) ), Threads),
    maplist(thread_join, Threads).

work_queue(Jobs, Sum) :-
    message_queue_create(Queue, [max_size(100)]),
    thread_create(( forall(between(1, Jobs, N), thread_send_message(Queue, job(N))),
                    forall(between(1, 8, _), thread_send_message(Queue, stop))
                  ), Producer),
    side_by_side(8, consume(Queue, 0)),
    thread_join(Producer),
    flag(sum, Sum, 0).

consume(Queue, Sum0) :-
    thread_get_message(Queue, Message),
    (   Message = job(N)
    ->  Sum is Sum0+N,
        consume(Queue, Sum)
    ;   flag(sum, Total, Total+Sum0)
    ).

:- dynamic count/1.

contended(Times, Count) :-
    assertz(count(0)),
    side_by_side(4, forall(between(1, Times, _), with_mutex(counter, increment))),
    retract(count(Count)).

increment :-
    retract(count(Old)),
    New is Old+1,
    assertz(count(New)).

:- thread_local note/1.

own_clauses(Count) :-
    side_by_side(4, forall(between(1, Count, N), ( assertz(note(N)), retract(note(N)) ))).
