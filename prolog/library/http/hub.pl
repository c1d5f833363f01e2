:- module(hub,
          [ hub_create/3,
            hub_add/3,
            hub_member/2,
            hub_send/2,
            hub_broadcast/2,
            hub_broadcast/3,
            current_hub/2
          ]).
:- use_module(websocket).

/** <module> Many WebSockets, with one queue for what they say

The queue Hub.queues.event gets each message with the keys `client` and `hub` added,
hub{joined:Id} for a new client, and hub{left:Id, reason:Reason, error:Error} for one that has gone.
*/

:- meta_predicate hub_broadcast(+, +, 1).
:- dynamic
    hub/2,                              % Name, Dict
    client/4.                           % Id, Name, WebSocket, Queue of messages to send
:- volatile hub/2, client/4.

%!  hub_create(+Name, -Hub:dict, +Options) is det.
%!  current_hub(?Name, ?Hub:dict) is nondet.
%
%   Make and find a hub, which is hub{name:Name, queues:_{event:Queue}}.

hub_create(Name, Hub, _) :-
    must_be(atom, Name),
    message_queue_create(Events),
    Hub = hub{name:Name, queues:_{event:Events}},
    assertz(hub(Name, Hub)).

current_hub(Name, Hub) :-
    hub(Name, Hub).

announce(Name, Event) :-
    once(hub(Name, Hub)),
    thread_send_message(Hub.queues.event, Event).

%!  hub_add(+Name, +WebSocket, ?Id) is det.
%
%   Hands a WebSocket to a hub. An unbound Id becomes a UUID.

hub_add(Name, Socket, Id) :-
    ( hub(Name, _) -> true ; existence_error(hub, Name) ),
    ( var(Id) -> uuid(Id) ; true ),
    message_queue_create(Outbox),
    assertz(client(Id, Name, Socket, Outbox)),
    announce(Name, hub{joined:Id}),
    forall(member(Direction, [read, write]),
           thread_create(attend(Direction, Id, Name, Socket, Outbox), _, [detached(true)])).

%   A slow client holds up only its own writer.
attend(Direction, Id, Name, Socket, Outbox) :-
    catch(relay(Direction, Id, Name, Socket, Outbox), error(Formal, Context), Error = error(Formal, Context)),
    ignore(Error = end_of_file),
    (   retract(client(Id, Name, Socket, Outbox))
    ->  message_queue_destroy(Outbox),
        close(Socket, [force(true)]),
        announce(Name, hub{left:Id, reason:Direction, error:Error})
    ;   true
    ).

relay(read, Id, Name, Socket, _) :-
    repeat,
    ws_receive(Socket, Message),
    (   get_dict(opcode, Message, close)
    ->  !
    ;   announce(Name, Message.put(_{client:Id, hub:Name})),
        fail
    ).
relay(write, _, _, Socket, Outbox) :-
    repeat,
    thread_get_message(Outbox, Message),
    ws_send(Socket, Message),
    fail.

%!  hub_member(?Name, ?Id) is nondet.
%
%   True when the client Id is in the hub.

hub_member(Name, Id) :-
    client(Id, Name, _, _).

%!  hub_send(+Id, +Messages) is semidet.
%
%   Queues a message of ws_send/2, or a list of them, for a client. Fails if that has left.

hub_send(Id, Messages) :-
    once(client(Id, _, _, Outbox)),
    catch(forall(( is_list(Messages) -> member(Message, Messages) ; Message = Messages ),
                 thread_send_message(Outbox, Message)),
          error(existence_error(_, _), _),
          fail).

%!  hub_broadcast(+Name, +Message) is det.
%!  hub_broadcast(+Name, +Message, :Condition) is det.
%
%   Queues Message for every client of the hub, or for each for which call(Condition, Id) holds.

hub_broadcast(Name, Message) :-
    hub_broadcast(Name, Message, nonvar).

hub_broadcast(Name, Message, Condition) :-
    forall(( hub_member(Name, Id), once(call(Condition, Id)) ), ignore(hub_send(Id, Message))).
