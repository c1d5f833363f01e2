:- module(thread_pool,
          [ thread_pool_create/3,
            thread_pool_destroy/1,
            thread_create_in_pool/4,
            current_thread_pool/1,
            thread_pool_property/2
          ]).
:- use_module(library(aggregate), [aggregate_all/3]).
:- use_module(library(option), [option/3, merge_options/3, select_option/4]).

/** <module> Limits on how many threads of a kind run at once

A pool is a queue with a token for each thread that it has room for.
*/

:- meta_predicate
    thread_create_in_pool(+, 0, -, :).

%!  create_pool(+Pool) is semidet.
%
%   A hook, which is called to create a pool that is used and does not exist.

:- multifile create_pool/1.

:- dynamic
    pool/4,                             % Name, Size, Tokens, Options
    pool_member/2.                      % Tokens, Thread
:- volatile pool/4, pool_member/2.

%!  thread_pool_create(+Pool, +Size, +Options) is det.
%
%   Pool lets Size threads run at once, and backlog(Count) more wait for their turn, by default
%   `infinite`. Other options are defaults for thread_create/3.
%
%   @error permission_error(create, thread_pool, Pool) if it exists.

thread_pool_create(Pool, Size, Options) :-
    must_be(atom, Pool),
    must_be(nonneg, Size),
    must_be(list, Options),
    message_queue_create(Tokens),
    forall(between(1, Size, _), thread_send_message(Tokens, token)),
    with_mutex('$thread_pool',
               (   pool(Pool, _, _, _)
               ->  permission_error(create, thread_pool, Pool)
               ;   assertz(pool(Pool, Size, Tokens, Options))
               )).

%!  thread_pool_destroy(+Pool) is det.
%
%   Removes Pool. Its threads run on, and those that wait for room get an existence error.

thread_pool_destroy(Pool) :-
    must_be(atom, Pool),
    (   retract(pool(Pool, _, Tokens, _))
    ->  message_queue_destroy(Tokens)
    ;   existence_error(thread_pool, Pool)
    ).

%!  current_thread_pool(?Pool) is nondet.
%
%   True when Pool exists.

current_thread_pool(Pool) :-
    pool(Pool, _, _, _).

%!  thread_pool_property(?Pool, ?Property) is nondet.
%
%   Property is options(List), free(Count), size(Count), members(Threads), running(Count) or
%   backlog(Count), which counts those that wait for room.

thread_pool_property(Pool, Property) :-
    pool(Pool, Size, Tokens, Options),
    property(Property, Size, Tokens, Options).

property(options(Options), _, _, Options).
property(free(Free), _, Tokens, _) :-
    message_queue_property(Tokens, size(Free)).
property(size(Size), Size, _, _).
property(members(Threads), _, Tokens, _) :-
    findall(Thread, pool_member(Tokens, Thread), Threads).
property(running(Count), _, Tokens, _) :-
    aggregate_all(count, pool_member(Tokens, _), Count).
property(backlog(Count), _, Tokens, _) :-
    backlog(Tokens, Count).

backlog(Tokens, Count) :-
    ( message_queue_property(Tokens, waiting(Waiting)) -> Count = Waiting ; Count = 0 ).

%!  thread_create_in_pool(+Pool, :Goal, -Thread, :Options) is det.
%
%   As thread_create/3, once Pool has room. With wait(false) it does not wait for that.
%
%   @error resource_error(threads_in_pool(Pool)) if it may not wait, or the backlog is full.

thread_create_in_pool(Pool, Goal, Thread, Module:Given) :-
    must_be(atom, Pool),
    existing_pool(Pool, Tokens, Defaults),
    merge_options(Given, Defaults, Merged),
    select_option(at_exit(Hook), Merged, Options, true),
    setup_call_catcher_cleanup(
        take_token(Pool, Tokens, Merged),
        with_mutex('$thread_pool',
                   ( thread_create(Goal, Thread, [at_exit(leave(Tokens, Module:Hook))|Options]),
                     assertz(pool_member(Tokens, Thread))
                   )),
        Outcome,
        ( Outcome == exit -> true ; return_token(Tokens) )).

existing_pool(Pool, Tokens, Options) :-
    (   pool(Pool, _, Tokens, Options)
    ->  true
    ;   with_mutex('$thread_pool', ( current_thread_pool(Pool) ; create_pool(Pool) )),
        pool(Pool, _, Tokens, Options)
    ->  true
    ;   existence_error(thread_pool, Pool)
    ).

take_token(Pool, Tokens, Options) :-
    option(backlog(Most), Options, infinite),
    (   thread_get_message(Tokens, token, [timeout(0)])
    ->  true
    ;   option(wait(true), Options, true),
        ( Most == infinite -> true ; backlog(Tokens, Waiting), Waiting < Most )
    ->  catch(thread_get_message(Tokens, token),
              error(existence_error(message_queue, _), _),
              existence_error(thread_pool, Pool))
    ;   resource_error(threads_in_pool(Pool))
    ).

return_token(Tokens) :-
    catch(thread_send_message(Tokens, token), error(existence_error(_, _), _), true).

leave(Tokens, Hook) :-
    thread_self(Thread),
    with_mutex('$thread_pool', retractall(pool_member(Tokens, Thread))),
    return_token(Tokens),
    call(Hook).
