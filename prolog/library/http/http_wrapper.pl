:- module(httpd_wrapper,
          [ http_current_request/1,
            http_peer/2,
            http_send_header/1,
            http_relative_path/2
          ]).
:- use_module(library(broadcast)).
:- use_module(support/exchange).
:- autoload(library(http/http_exception), [map_exception_to_http_status/4]).
:- autoload(library(http/support/status), [send_status/5]).

/** <module> The life of one request

The server calls serve/4 in a new thread. Clauses of http:request_expansion(Request, Changed) see each
request before its handler does. The events http(request_start(Id, Request)) and
http(request_finished(Id, Code, Status, Seconds, Bytes)) are broadcast.
*/

:- dynamic http:request_expansion/2.
:- multifile http:request_expansion/2.
:- public serve/4.

serve(Reply, Id, Goal, Request) :-
    nb_setval(http_reply, Reply),
    b_setval(http_request, Request),
    (   listening(_, http(request_finished(_, _, _, _, _)), _)
    ->  get_time(Start),
        answer(Reply, Id, Goal, Request, Status),
        get_time(End),
        Seconds is End-Start,
        reply_outcome(Reply, Code, Bytes),
        broadcast(http(request_finished(Id, Code, Status, Seconds, Bytes)))
    ;   answer(Reply, Id, Goal, Request, _)
    ).

answer(Reply, Id, Goal, Request, Status) :-
    (   catch(handle(Reply, Id, Goal, Request), Ball, true)
    ->  (   var(Ball)
        ->  Status = ok
        ;   recover(Ball, Request, Reply, Status)
        )
    ;   nb_current(http_fault, fail-Fault)
    ->  recover(http_reply(Fault), Request, Reply, Status)
    ;   memberchk(path(Path), Request),
        recover(error(handler_failed(Path), _), Request, Reply, Status)
    ).

handle(Reply, Id, Goal, Given) :-
    expanded(Given, Request),
    b_setval(http_request, Request),
    broadcast(http(request_start(Id, Request))),
    call(Goal, Request),
    !,
    finish_reply(Reply).

%   The hooks are tried again on what they give, until none changes it.
expanded(Given, Request) :-
    (   http:request_expansion(Given, Changed),
        Changed \== Given
    ->  b_setval(http_request, Changed),
        expanded(Changed, Request)
    ;   Request = Given
    ).

recover(Ball, Request, Reply, Outcome) :-
    limit_time(Reply, infinite),
    set_output(Reply),
    map_exception_to_http_status(Ball, Status, Fields, Context),
    ( Status = server_error(Error) -> Outcome = error(Error) ; Outcome = Status ),
    ( Status = server_error(_) -> KeepsFields = false ; KeepsFields = true ),
    (   restart_reply(Reply, KeepsFields)
    ->  catch(send(Status, Fields, Context, Request, Reply), Second, true),
        (   var(Second)
        ->  true
        ;   Status = server_error(_)
        ->  give_up(Second, Reply)
        ;   recover(http_reply(server_error(Second)), Request, Reply, _)
        )
    ;   ( Status = server_error(Cause) -> true ; Cause = Ball ),
        give_up(Cause, Reply)
    ).

send(switching_protocols(Goal, Options), Fields, _, _, Reply) :-
    !,
    ( option(headers(Own), Options) -> true ; option(header(Own), Options, []) ),
    add_fields(Reply, Own),
    add_fields(Reply, Fields),
    switch_protocol(Reply, In, Out),
    setup_call_catcher_cleanup(true,
                               ignore(call(Goal, In, Out) -> Kept = true),
                               Catcher,
                               ( Catcher == exit, Kept == true -> true ; maplist(close_quietly, [Out, In]) )).
send(websocket(Goal), _, _, _, Reply) :-
    !,
    ignore(call(Goal, Reply)).
send(Status, Fields, Context, Request, Reply) :-
    (   send_status(Status, Fields, Context, Request, Reply)
    ->  finish_reply(Reply)
    ;   domain_error(http_reply, Status)
    ).

close_quietly(Stream) :-
    ( is_stream(Stream) -> close(Stream, [force(true)]) ; true ).

%   Part of the reply has gone out. Hanging up keeps the client from taking it for the whole.
give_up(Error, Reply) :-
    print_message(warning, Error),
    abandon_reply(Reply).

%!  http_current_request(-Request) is semidet.
%
%   Request is the one that this thread is answering.

http_current_request(Request) :-
    nb_current(http_request, Request).

%!  http_peer(+Request, -Peer:atom) is semidet.
%
%   Peer is the client's IP address, or the one that a proxy has passed on in a header. A client can
%   send such a header too, so base no permission on it unless a proxy overwrites it.

http_peer(Request, Peer) :-
    (   member(Field, [fastly_client_ip(Text), x_real_ip(Text), x_forwarded_for(Text)]),
        memberchk(Field, Request)
    ->  split_string(Text, ",", " ", [First|_]),
        atom_string(Peer, First)
    ;   memberchk(peer(Address), Request),
        (   Address = ip(A, B, C, D)
        ->  atomic_list_concat([A, B, C, D], '.', Peer)
        ;   Peer = Address
        )
    ).

%!  http_send_header(+Field) is det.
%
%   Adds Name(Value) to the header of the reply.

http_send_header(Field) :-
    (   current_reply(Reply),
        add_fields(Reply, [Field])
    ->  true
    ;   permission_error(send, http_header, Field)
    ).

%!  http_relative_path(+Absolute, -Relative) is det.
%
%   Relative leads from the page of the current request to the path Absolute.

http_relative_path(Absolute, Relative) :-
    (   http_current_request(Request),
        sub_atom(Absolute, 0, _, _, /)
    ->  memberchk(path(Here), Request),
        atomic_list_concat(From, /, Here),
        atomic_list_concat(To, /, Absolute),
        way(From, To, Steps),
        ( Steps == [''] -> Relative = './' ; atomic_list_concat(Steps, /, Relative) )
    ;   Relative = Absolute
    ).

way([Same, Next|From], [Same, Other|To], Steps) :-
    !,
    way([Next|From], [Other|To], Steps).
way([_|Folders], To, Steps) :-
    findall('..', member(_, Folders), Up),
    append(Up, To, Steps).

:- multifile prolog:error_message//1.

prolog:error_message(handler_failed(Path)) -->
    [ 'goal unexpectedly failed: the handler of ~w'-[Path] ].
prolog:error_message(syntax_error(http_header(Line))) -->
    (   { Line == "" }
    ->  [ 'The handler wrote no reply' ]
    ;   [ 'A reply must begin with header lines and an empty line, not with ~q'-[Line] ]
    ).
