:- module(threadutil,
          [ threads/0,
            join_threads/0
          ]).

/** <module> Looking after threads from the prompt */

%!  threads is det.
%
%   Prints a line for each thread, with its status and its count of inferences.

threads :-
    format('~tThread~20| Inferences  Status~n'),
    forall(( thread_property(Thread, status(Status)),
             thread_statistics(Thread, inferences, Inferences),
             ( atom(Thread) -> Name = Thread ; thread_property(Thread, id(Name)) )
           ),
           format('~t~w~20|~t~D~11+  ~p~n', [Name, Inferences, Status])).

%!  join_threads is det.
%
%   Joins the threads that have ended, and prints the status of each.

join_threads :-
    forall(( thread_property(Thread, status(Status)),
             Status \== running,
             thread_property(Thread, detached(false))
           ),
           ( thread_join(Thread, _),
             print_message(informational, format('Joined ~p: ~p', [Thread, Status]))
           )).
