:- module('$threads',
          [ thread_create/2,
            thread_create/3,
            thread_self/1,
            is_thread/1,
            thread_property/2,
            thread_statistics/3,
            thread_join/1,
            thread_join/2,
            thread_detach/1,
            thread_signal/2,
            thread_initialization/1,
            thread_at_exit/1,
            message_queue_create/1,
            message_queue_create/2,
            message_queue_destroy/1,
            message_queue_property/2,
            thread_send_message/2,
            thread_send_message/3,
            thread_peek_message/1,
            thread_peek_message/2,
            thread_get_message/1,
            thread_get_message/2,
            thread_get_message/3
          ]).

/** <module> What the thread predicates mean when there is only the main thread */

:- meta_predicate
    thread_create(0, -),
    thread_create(0, -, +),
    thread_signal(+, 0),
    thread_initialization(0),
    thread_at_exit(0).

:- dynamic
    queue/1,
    queued/2.

%!  thread_create(:Goal, -Id) is det.
%!  thread_create(:Goal, -Id, +Options) is det.
%
%   @error permission_error(create, thread, Goal), always.

thread_create(Goal, Id) :-
    thread_create(Goal, Id, []).

thread_create(Goal, _, _) :-
    throw(error(permission_error(create, thread, Goal),
                context(system:thread_create/3, 'Hornbeam does not offer threads'))).

thread_self(main).

is_thread(Thread) :-
    ( Thread == main -> true ; Thread == 1 ).

must_be_thread(Thread) :-
    must_be(nonvar, Thread),
    ( is_thread(Thread) -> true ; existence_error(thread, Thread) ).

thread_property(Thread, Property) :-
    ( var(Thread) -> Thread = main ; must_be_thread(Thread) ),
    main_property(Property).

main_property(id(1)).
main_property(alias(main)).
main_property(status(running)).
main_property(detached(false)).
main_property(debug(true)).
main_property(engine(false)).

thread_statistics(Thread, Key, Value) :-
    must_be_thread(Thread),
    statistics(Key, Value).

thread_join(Thread) :-
    thread_join(Thread, _).

thread_join(Thread, _) :-
    must_be_thread(Thread),
    throw(error(permission_error(join, thread, Thread), context(_, 'Cannot join self'))).

thread_detach(Thread) :-
    must_be_thread(Thread).

thread_signal(Thread, Goal) :-
    must_be_thread(Thread),
    \+ \+ ignore(Goal).

thread_initialization(Goal) :-
    once(Goal).

thread_at_exit(Goal) :-
    at_halt(Goal).

message_queue_create(Queue) :-
    (   var(Queue)
    ->  message_queue_create(Queue, [])
    ;   message_queue_create(_, [alias(Queue)])
    ).

message_queue_create(Queue, Options) :-
    (   memberchk(alias(Alias), Options)
    ->  must_be(atom, Alias)
    ;   gensym('<message_queue>', Alias)
    ),
    (   ( queue(Alias) ; is_thread(Alias) )
    ->  permission_error(create, message_queue, Alias)
    ;   assertz(queue(Alias)),
        Queue = Alias
    ).

message_queue_destroy(Queue) :-
    queue_key(Queue, Key),
    retractall(queue(Key)),
    retractall(queued(Key, _)).

message_queue_property(Queue, Property) :-
    ( var(Queue) -> queue(Queue) ; true ),
    queue_key(Queue, Key),
    (   Property = size(Size),
        aggregate_all(count, queued(Key, _), Size)
    ;   Property = alias(Key),
        \+ sub_atom(Key, 0, _, _, '<message_queue>')
    ).

queue_key(Queue, Key) :-
    must_be(nonvar, Queue),
    (   is_thread(Queue)
    ->  Key = main
    ;   queue(Queue)
    ->  Key = Queue
    ;   existence_error(message_queue, Queue)
    ).

thread_send_message(Queue, Message) :-
    queue_key(Queue, Key),
    assertz(queued(Key, Message)).

thread_send_message(Queue, Message, _) :-
    thread_send_message(Queue, Message).

thread_peek_message(Message) :-
    thread_peek_message(main, Message).

thread_peek_message(Queue, Message) :-
    queue_key(Queue, Key),
    once(queued(Key, Message)).

%!  thread_get_message(+Queue, ?Message, +Options) is semidet.
%
%   Takes the first message that unifies. If there is none, fails after timeout(Seconds) or at
%   deadline(Time).
%
%   @error permission_error(wait, message_queue, Queue) if it would wait for ever.

thread_get_message(Message) :-
    thread_get_message(main, Message, []).

thread_get_message(Queue, Message) :-
    thread_get_message(Queue, Message, []).

thread_get_message(Queue, Message, Options) :-
    queue_key(Queue, Key),
    (   retract(queued(Key, Message))
    ->  true
    ;   seconds_to_wait(Options, Seconds)
    ->  sleep(Seconds),
        once(retract(queued(Key, Message)))
    ;   throw(error(permission_error(wait, message_queue, Queue),
                    context(_, 'no message is there, and Hornbeam does not offer threads')))
    ).

seconds_to_wait(Options, Seconds) :-
    memberchk(timeout(Seconds), Options).
seconds_to_wait(Options, Seconds) :-
    memberchk(deadline(Time), Options),
    get_time(Now),
    Seconds is Time-Now.
