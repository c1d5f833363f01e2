:- module(thread_httpd,
          [ http_server/2,
            http_stop_server/2,
            http_current_server/2,
            http_server_property/2,
            http_workers/2,
            http_add_worker/2,
            http_spawn/2
          ]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(http_wrapper, []).
:- use_module(support/exchange).
:- autoload(library(ssl), [ssl_context/3]).
:- autoload(library(thread_pool), [thread_create_in_pool/4, current_thread_pool/1]).

/** <module> Starting and stopping HTTP servers

Each request is answered in a thread of its own.
*/

:- meta_predicate
    http_server(1, :),
    http_current_server(1, ?),
    http_spawn(0, +).
:- multifile http:create_pool/1, has_elastic_workers/0.
:- dynamic
    server/4,                           % Port, Address, Server, Properties
    workers/2.                          % Server, Count
:- volatile server/4, workers/2.

%!  http_server(:Goal, :Options) is det.
%
%   Starts a server that answers each request with call(Goal, Request), and returns at once. The
%   options are listed in the manual's page on servers.

http_server(Goal, Module:Options) :-
    (   ( option(port(Address), Options) ; option(unix_socket(Address), Options) )
    ->  true
    ;   existence_error(server_option, port)
    ),
    (   option(ssl(Settings), Options)
    ->  forall(( option(peer_cert(true), Settings), option(cert_verify_hook(Hook), Settings) ),
               domain_error(ssl_option, cert_verify_hook(Hook))),
        ssl_context(server, Context, Module:Settings),
        Scheme-All = https-[ssl_context(Context)|Options]
    ;   Scheme-All = http-Options
    ),
    forall(option(workers(Count), Options), must_be(positive_integer, Count)),
    start_server(Goal, Address, All, Server),
    ( Address = _:Port -> true ; Port = Address ),
    get_time(Now),
    assertz(server(Port, Address, Server, [goal(Goal), scheme(Scheme), start_time(Now)])),
    forall(option(workers(Count), Options), http_workers(Address, Count)),
    (   option(silent(true), Options)
    ->  true
    ;   option(entry_page(Page), Options, ''),
        print_message(informational, http_server_started(Scheme, Address, Page))
    ).

server_at(Place, Server) :-
    must_be(ground, Place),
    (   ( server(Place, _, Server, _) ; server(_, Place, Server, _) )
    ->  true
    ;   existence_error(http_server, Place)
    ).

%!  http_stop_server(+Port, +Options) is det.
%
%   Frees the port. The requests that are being answered are finished.

http_stop_server(Port, _) :-
    server_at(Port, Server),
    retractall(server(_, _, Server, _)),
    retractall(workers(Server, _)),
    stop_server(Server).

%!  http_current_server(:Goal, ?Port) is nondet.
%
%   True when a server at Port answers with Goal.

http_current_server(Goal, Port) :-
    strip_module(Goal, _, Plain),
    http_server_property(Port, goal(Found)),
    ( var(Plain) -> strip_module(Found, _, Plain) ; strip_module(Found, _, Other), Plain = Other ).

%!  http_server_property(?Port, ?Property) is nondet.
%
%   Property is goal(Goal), scheme(http or https) or start_time(Stamp).

http_server_property(Place, Property) :-
    (   nonvar(Place),
        Place = _:Port
    ->  true
    ;   Port = Place
    ),
    server(Port, _, _, Properties),
    ( var(Property) -> member(Property, Properties) ; memberchk(Property, Properties) ).

%!  http_workers(?Port, ?Count) is nondet.
%
%   Sets how many requests are answered at once, or tells it. Until it is set there is no limit, and
%   Count is SWI-Prolog's default of 5.

http_workers(Port, Count) :-
    (   var(Count)
    ->  ( ground(Port) -> server_at(Port, Server) ; server(Port, _, Server, _) ),
        ( workers(Server, Set) -> Count = Set ; Count = 5 )
    ;   must_be(nonneg, Count),
        server_at(Port, Server),
        retractall(workers(Server, _)),
        assertz(workers(Server, Count)),
        ( has_elastic_workers -> true ; limit_workers(Server, Count) )
    ).

%!  http_add_worker(+Port, +Options) is det.
%
%   Raises the limit of http_workers/2 by one, if there is one.

http_add_worker(Port, _) :-
    server_at(Port, Server),
    forall(workers(Server, Old), ( New is Old+1, http_workers(Port, New) )).

%!  http_spawn(:Goal, +Options) is semidet.
%
%   Goes on with Goal, and no longer counts against the server's workers. If Options is the name of
%   a thread pool or has pool(Name), it first waits for room in that pool.

http_spawn(Goal, Options) :-
    forall(current_reply(Reply), release_worker(Reply)),
    (   ( atom(Options) -> Pool = Options ; option(pool(Pool), Options) )
    ->  ignore(( \+ current_thread_pool(Pool), http:create_pool(Pool) )),
        % The pool's thread only holds the place. It ends with this one, however that ends.
        message_queue_create(Queue),
        call_cleanup(( thread_create_in_pool(Pool, hold_place(Queue), _, [detached(true)]), once(Goal) ),
                     message_queue_destroy(Queue))
    ;   once(Goal)
    ).

hold_place(Queue) :-
    catch(thread_get_message(Queue, _), error(existence_error(_, _), _), true).

:- multifile prolog:message//1.

prolog:message(http_server_started(Scheme, Address, Page)) -->
    (   { Address = Host:Port ; integer(Address), Host-Port = localhost-Address }
    ->  [ 'Started server at ~w://~w:~w/~w'-[Scheme, Host, Port, Page] ]
    ;   [ 'Started server at ~w'-[Address] ]
    ).
