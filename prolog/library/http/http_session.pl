:- module(http_session,
          [ http_set_session_options/1,
            http_session_option/1,
            http_set_session/1,
            http_set_session/2,
            http_session_id/1,
            http_in_session/1,
            http_current_session/2,
            http_open_session/2,
            http_close_session/1,
            http_session_cookie/1,
            http_session_asserta/1,
            http_session_asserta/2,
            http_session_assert/1,
            http_session_assert/2,
            http_session_retract/1,
            http_session_retract/2,
            http_session_retractall/1,
            http_session_retractall/2,
            http_session_data/1,
            http_session_data/2
          ]).
:- use_module(library(broadcast), [broadcast/1]).
:- use_module(support/transport, [random_token/1]).
:- use_module(http_wrapper).
:- use_module(support/exchange, [current_reply/1, add_fields/2]).

/** <module> Sessions, by a cookie

Loading this gives every client a session, and adds session(Id) to its requests. The events
http_session(begin(Id, Peer)) and http_session(end(Id, Peer)) are broadcast.
*/

:- dynamic
    chosen/2,                           % Name, Value
    session/2,                          % Id, Peer
    last_used/2,                        % Id, Time
    own_timeout/2,                      % Id, Seconds
    session_data/2.                     % Id, Term
:- volatile session/2, last_used/2, own_timeout/2, session_data/2.
:- multifile http:request_expansion/2.

option_default(timeout, number, 600).
option_default(cookie, atom, swipl_session).
option_default(path, atom, /).
option_default(route, atom, '').
option_default(enabled, boolean, true).
option_default(create, oneof([auto, noauto]), auto).
option_default(proxy_enabled, boolean, false).
option_default(gc, oneof([active, passive]), passive).
option_default(samesite, oneof([none, lax, strict]), lax).
option_default(http_only, boolean, true).
option_default(secure, boolean, false).

value(Name, Value) :-
    ( chosen(Name, Found) -> true ; option_default(Name, _, Found) ),
    Value = Found.

%!  http_set_session_options(+Options) is det.
%!  http_session_option(?Option) is nondet.
%
%   Set and get the options, which are listed in the manual's page on servers.

http_set_session_options(Options) :-
    must_be(list, Options),
    maplist(set_option, Options).

set_option(Option) :-
    (   Option =.. [Name, Value],
        option_default(Name, Type, _)
    ->  must_be(Type, Value),
        transaction(( retractall(chosen(Name, _)), assertz(chosen(Name, Value)) ))
    ;   domain_error(http_session_option, Option)
    ).

http_session_option(Option) :-
    ( nonvar(Option) -> functor(Option, Name, 1) ; true ),
    option_default(Name, _, _),
    value(Name, Value),
    Option =.. [Name, Value].

%!  http_set_session(+Setting) is det.
%!  http_set_session(+Id, +Setting) is det.
%
%   Gives one session a timeout(Seconds) of its own.

http_set_session(Setting) :-
    http_session_id(Id),
    http_set_session(Id, Setting).

http_set_session(Id, Setting) :-
    (   Setting = timeout(Seconds)
    ->  must_be(number, Seconds),
        retractall(own_timeout(Id, _)),
        assertz(own_timeout(Id, Seconds))
    ;   permission_error(set, http_session, Setting)
    ).

http:request_expansion(Request, [session(Id)|Request]) :-
    \+ nb_current(http_session_id, _),
    value(enabled, true),
    memberchk(path(Path), Request),
    value(path, Start),
    sub_atom(Path, 0, _, _, Start),
    (   resumed(Request, Id)
    ->  true
    ;   value(create, auto),
        begin(Request, Id)
    ).

%   Only an id that this server has made is taken, so nobody can plant one.
resumed(Request, Id) :-
    value(cookie, Name),
    member(cookie(Cookies), Request),
    member(Name=Id, Cookies),
    get_time(Now),
    with_mutex(http_session, renewed(Id, Now)),
    nb_setval(http_session_id, Id).

renewed(Id, Now) :-
    session(Id, _),
    (   has_expired(Id, Now)
    ->  end(Id),
        fail
    ;   retractall(last_used(Id, _)),
        assertz(last_used(Id, Now))
    ).

has_expired(Id, Now) :-
    ( own_timeout(Id, Seconds) -> true ; value(timeout, Seconds) ),
    Seconds > 0,
    last_used(Id, Then),
    Now-Then > Seconds.

begin(Request, Id) :-
    get_time(Now),
    sweep_if_due(Now),
    http_session_cookie(Id),
    (   send_cookie(Request, Id, [])
    ->  true
    ;   permission_error(open, http_session, Id)
    ),
    ( value(proxy_enabled, true) -> http_peer(Request, Peer) ; option(peer(Peer), Request, unknown) ),
    assertz(last_used(Id, Now)),
    assertz(session(Id, Peer)),
    nb_setval(http_session_id, Id),
    broadcast(http_session(begin(Id, Peer))).

send_cookie(Request, Content, More) :-
    current_reply(Reply),
    value(cookie, Name),
    findall(Attribute, cookie_attribute(Request, Attribute), Attributes),
    append(Attributes, More, All),
    add_fields(Reply, [set_cookie(set_cookie(Name, Content, All))]).

cookie_attribute(_, path=Path) :-
    value(path, Path).
cookie_attribute(_, samesite=Rule) :-
    value(samesite, Rule),
    Rule \== none.
cookie_attribute(_, 'HttpOnly') :-
    value(http_only, true).
cookie_attribute(Request, 'Secure') :-
    once(( value(secure, true) ; memberchk(protocol(https), Request) )).

%!  http_session_cookie(-Id) is det.
%
%   Id is a new session id: 128 bits from the system's secure source, and the option `route`.

http_session_cookie(Id) :-
    random_token(Token),
    value(route, Route),
    ( Route == '' -> Id = Token ; atomic_list_concat([Token, '.', Route], Id) ).

sweep_interval(Seconds) :-
    value(timeout, Timeout),
    ( Timeout > 0 -> Seconds is min(60, Timeout) ; Seconds = 60 ).

sweep_if_due(Now) :-
    sweep_interval(Interval),
    flag(http_session_sweep, Last, Last),
    (   value(gc, active)
    ->  with_mutex(http_session, start_sweeper)
    ;   Now-Last > Interval
    ->  flag(http_session_sweep, _, Now),
        sweep
    ;   true
    ).

start_sweeper :-
    (   is_thread(http_session_gc)
    ->  true
    ;   thread_create(keep_sweeping, _, [alias(http_session_gc), detached(true)])
    ).

keep_sweeping :-
    repeat,
    sweep_interval(Interval),
    sleep(Interval),
    sweep,
    fail.

sweep :-
    get_time(Now),
    forall(( session(Id, _), has_expired(Id, Now) ), end(Id)).

%   The listeners can still read the session's data.
end(Id) :-
    (   retract(session(Id, Peer))
    ->  call_cleanup(\+ \+ ( b_setval(http_session_id, Id), broadcast(http_session(end(Id, Peer))) ),
                     maplist(retractall, [last_used(Id, _), own_timeout(Id, _), session_data(Id, _)]))
    ;   true
    ).

%!  http_in_session(-Id) is semidet.
%!  http_session_id(-Id) is det.
%
%   Id is the session of the current request. If there is none, the first fails.
%
%   @error existence_error(http_session, _) from the second.

http_in_session(Id) :-
    nb_current(http_session_id, Found),
    Found \== [],
    Id = Found.

http_session_id(Id) :-
    (   http_in_session(Found)
    ->  Id = Found
    ;   existence_error(http_session, _)
    ).

%!  http_open_session(-Id, +Options) is det.
%
%   Id is the session of the current request, begun if need be. With renew(true) an existing one is
%   closed first, as is wise at a login.

http_open_session(Id, Options) :-
    (   http_in_session(Old),
        \+ option(renew(true), Options)
    ->  Id = Old
    ;   http_current_request(Request)
    ->  forall(http_in_session(Old), end(Old)),
        begin(Request, New),
        Id = New
    ;   existence_error(http_request, _)
    ).

%!  http_close_session(+Id) is det.
%
%   Ends a session and forgets its data. If it is the current one, the client's cookie is cleared.

http_close_session(Id) :-
    must_be(atom, Id),
    end(Id),
    (   http_in_session(Id)
    ->  nb_setval(http_session_id, []),
        ignore(( http_current_request(Request), send_cookie(Request, '', ['Max-Age'=0]) ))
    ;   true
    ).

%!  http_current_session(?Id, ?Data) is nondet.
%
%   Data is idle(Seconds), peer(Address) or a term that the session holds.

http_current_session(Id, Data) :-
    get_time(Now),
    session(Id, Peer),
    \+ has_expired(Id, Now),
    (   last_used(Id, Then),
        Idle is Now-Then,
        Data = idle(Idle)
    ;   Data = peer(Peer)
    ;   session_data(Id, Data)
    ).

%!  http_session_asserta(+Data) is det.
%!  http_session_asserta(+Data, +Id) is det.
%!  http_session_assert(+Data) is det.
%!  http_session_assert(+Data, +Id) is det.
%
%   Adds Data at the start or the end of a session's data: the current one's, unless Id is given.

http_session_asserta(Data) :-
    http_session_id(Id),
    asserta(session_data(Id, Data)).

http_session_asserta(Data, Id) :-
    must_be(atom, Id),
    asserta(session_data(Id, Data)).

http_session_assert(Data) :-
    http_session_id(Id),
    assertz(session_data(Id, Data)).

http_session_assert(Data, Id) :-
    must_be(atom, Id),
    assertz(session_data(Id, Data)).

%!  http_session_retract(?Data) is nondet.
%!  http_session_retract(?Data, +Id) is nondet.
%!  http_session_retractall(?Data) is det.
%!  http_session_retractall(?Data, +Id) is det.
%
%   As retract/1 and retractall/1, on a session's data.

http_session_retract(Data) :-
    http_session_id(Id),
    retract(session_data(Id, Data)).

http_session_retract(Data, Id) :-
    must_be(atom, Id),
    retract(session_data(Id, Data)).

http_session_retractall(Data) :-
    http_session_id(Id),
    retractall(session_data(Id, Data)).

http_session_retractall(Data, Id) :-
    must_be(atom, Id),
    retractall(session_data(Id, Data)).

%!  http_session_data(?Data) is nondet.
%!  http_session_data(?Data, +Id) is nondet.
%
%   True when the session holds Data.

http_session_data(Data) :-
    http_session_id(Id),
    session_data(Id, Data).

http_session_data(Data, Id) :-
    must_be(atom, Id),
    session_data(Id, Data).
