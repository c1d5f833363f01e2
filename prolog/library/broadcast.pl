:- module(broadcast,
          [ broadcast/1,
            broadcast_request/1,
            listen/2,
            listen/3,
            listening/3,
            unlisten/1,
            unlisten/2,
            unlisten/3
          ]).

/** <module> Events and their listeners
*/

:- meta_predicate listen(+, 0), listen(+, +, 0), unlisten(+, +, 0).
:- dynamic subscription/3.

%!  listen(+Event, :Action) is det.
%!  listen(+Owner, +Event, :Action) is det.
%
%   Runs Action for each event that unifies with Event. The default Owner is the calling module.

listen(Event, Module:Action) :-
    listen(Module, Event, Module:Action).

listen(Owner, Event, Action) :-
    (   subscription(OtherEvent, OtherOwner, OtherAction),
        OtherEvent-OtherOwner-OtherAction =@= Event-Owner-Action
    ->  true
    ;   asserta(subscription(Event, Owner, Action))
    ).

%!  unlisten(?Owner) is det.
%!  unlisten(?Owner, ?Event) is det.
%!  unlisten(?Owner, ?Event, :Action) is det.
%!  listening(?Owner, ?Event, ?Action) is nondet.
%
%   Remove or enumerate the listeners that match.

unlisten(Owner) :-
    unlisten(Owner, _).

unlisten(Owner, Event) :-
    retractall(subscription(Event, Owner, _)).

unlisten(Owner, Event, Action) :-
    retractall(subscription(Event, Owner, Action)).

listening(Owner, Event, Action) :-
    subscription(Event, Owner, Action).

%!  broadcast(+Event) is det.
%!  broadcast_request(?Event) is nondet.
%
%   The first runs every listener once, newest first; the second yields their solutions.

broadcast(Event) :-
    forall(subscription(Event, _, Action), ignore(Action)).

broadcast_request(Event) :-
    subscription(Event, _, Action),
    call(Action).
