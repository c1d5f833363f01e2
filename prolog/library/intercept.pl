:- module(intercept,
          [ intercept/3,
            intercept/4,
            intercept_all/4,
            nb_intercept_all/4,
            send_signal/1,
            send_silent_signal/1
          ]).

/** <module> Signals that run a handler and let the sender continue
*/

:- meta_predicate
    intercept(0, ?, 0),
    intercept(0, ?, 1, ?),
    intercept_all(?, 0, ?, -),
    nb_intercept_all(?, 0, ?, -).
:- multifile prolog:error_message//1.

%!  intercept(:Goal, ?Pattern, :Handler) is nondet.
%!  intercept(:Goal, ?Pattern, :Handler, ?Context) is nondet.
%
%   Runs a copy of Handler for each signal from Goal that unifies with Pattern. Context is passed
%   to it uncopied.

intercept(Goal, Pattern, Handler) :-
    listening(handler(Pattern, Handler, []), Goal).

intercept(Goal, Pattern, Handler, Context) :-
    listening(handler(Pattern, Handler, [Context]), Goal).

listening(Handler, Goal) :-
    handlers(Outer),
    b_setval('$intercept', [Handler|Outer]),
    call(Goal),
    b_setval('$intercept', Outer).

handlers(Handlers) :-
    (   nb_current('$intercept', Current)
    ->  Handlers = Current
    ;   Handlers = []
    ).

%!  intercept_all(?Template, :Goal, ?Pattern, -Items) is nondet.
%!  nb_intercept_all(?Template, :Goal, ?Pattern, -Items) is nondet.
%
%   Items has a Template for each signal. The latter keeps those that Goal backtracked over.

intercept_all(Template, Goal, Pattern, Items) :-
    collect(add(Template), Goal, Pattern, Items).

nb_intercept_all(Template, Goal, Pattern, Items) :-
    collect(add_lasting(Template), Goal, Pattern, Items).

collect(Add, Goal, Pattern, Items) :-
    Bag = bag([], _),
    intercept(Goal, Pattern, Add, Bag),
    arg(1, Bag, Newest),
    reverse(Newest, Items).

add(Item, Bag) :-
    arg(1, Bag, Earlier),
    setarg(1, Bag, [Item|Earlier]).

add_lasting(Item, Bag) :-
    arg(1, Bag, Earlier),
    nb_setarg(1, Bag, [Item]),
    arg(1, Bag, Cell),
    nb_linkarg(2, Cell, Earlier).

%!  send_signal(+Signal) is nondet.
%!  send_silent_signal(+Signal) is nondet.
%
%   @error unintercepted_signal(Signal), from the first, if no handler matches.

send_signal(Signal) :-
    (   handler_for(Signal, Handler, Arguments)
    ->  apply(Handler, Arguments)
    ;   throw(error(unintercepted_signal(Signal), _))
    ).

send_silent_signal(Signal) :-
    (   handler_for(Signal, Handler, Arguments)
    ->  apply(Handler, Arguments)
    ;   true
    ).

handler_for(Signal, Copy, Arguments) :-
    handlers(Handlers),
    member(handler(Pattern, Handler, Arguments), Handlers),
    copy_term(Pattern-Handler, Signal-Copy).

prolog:error_message(unintercepted_signal(Signal)) -->
    [ 'No interceptor for signal ~p'-[Signal] ].
