:- module(http_unix_daemon,
          [ http_daemon/0,
            http_daemon/1
          ]).
:- use_module(library(broadcast), [broadcast/1]).
:- use_module(library(main), [argv_options/3]).
:- use_module(http_dispatch).
:- use_module(thread_httpd).
:- use_module(support/exchange, [become_user/2]).

/** <module> A server that is set up from the command line

Loading this makes http_daemon/0 the main goal. The server stays in the foreground, as systemd and
containers expect. A clause of http_server_hook(Options) can start it in another way.
*/

:- multifile http_server_hook/1, http_certificate_hook/3.
:- initialization(http_daemon, main).

%!  http_daemon is det.
%!  http_daemon(+Options) is det.
%
%   Starts the servers that the command line or Options describe, and waits for a signal to stop.
%   The options are listed in the manual's page on servers.

http_daemon :-
    current_prolog_flag(argv, Arguments),
    argv_options(Arguments, _, Options),
    http_daemon(Options).

http_daemon(Options) :-
    forall(( member(Unoffered, [fork(true), syslog(_)]), option(Unoffered, Options) ),
           print_message(warning, http_daemon_ignores(Unoffered))),
    forall(( member(debug(Text), Options), term_string(Topic, Text) ), debug(Topic)),
    forall(option(output(File), Options), redirect_output(File)),
    forall(option(pidfile(File), Options), write_pid(File)),
    servers(Options, Servers),
    broadcast(http(pre_server_start)),
    maplist(start, Servers),
    forall(option(user(User), Options), ( option(group(Group), Options, []), become_user(User, Group) )),
    broadcast(http(post_server_start)),
    (   option(interactive(true), Options)
    ->  prolog
    ;   forall(member(Signal, [int, term]), on_signal(Signal, _, stop)),
        on_signal(hup, _, reopen_logs),
        thread_get_message(quit),
        halt(0)
    ).

stop(_) :-
    halt(0).

reopen_logs(_) :-
    broadcast(logrotate).

redirect_output(File) :-
    open(File, append, Out, [buffer(line)]),
    maplist(set_stream(Out), [alias(user_output), alias(user_error)]),
    set_output(Out).

write_pid(File) :-
    current_prolog_flag(pid, Pid),
    absolute_file_name(File, Path),
    setup_call_cleanup(open(Path, write, Out), writeln(Out, Pid), close(Out)),
    at_halt(catch(delete_file(Path), error(_, _), true)).

%   What comes before the first --http or --https is for all servers, and what follows one is its own.
servers(Options, Servers) :-
    up_to_server(Options, Shared, Rest),
    ( Rest == [] -> Servers = [[http(true)|Shared]] ; each_server(Rest, Shared, Servers) ).

up_to_server(Options, Before, Rest) :-
    once(( append(Before, Rest, Options), ( Rest = [] ; Rest = [First|_], is_server(First) ) )).

is_server(Option) :-
    ( Option = http(Place) ; Option = https(Place) ),
    Place \== false.

each_server([], _, []).
each_server([First|Options], Shared, [[First|All]|Servers]) :-
    up_to_server(Options, Own, Rest),
    append(Own, Shared, All),
    each_server(Rest, Shared, Servers).

start([Server|Given]) :-
    Server =.. [Scheme, Place],
    address(Place, Scheme, Given, Asked),
    ( Asked == 0 -> true ; Asked = Host:0 -> Address = Host:_ ; Address = Asked ),
    ( Scheme == https -> tls_options(Given, Settings), Secured = [ssl(Settings)|Given] ; Secured = Given ),
    Options = [port(Address)|Secured],
    (   Scheme == http,
        option(redirect(To), Given)
    ->  http_server(redirect_to(To), Options)
    ;   http_server_hook(Options)
    ->  true
    ;   http_server(http_dispatch, Options)
    ).

address(Place, Scheme, Options, Address) :-
    ( Scheme == https -> Usual = 443 ; Usual = 80 ),
    ( Place == true -> option(port(Given), Options, Usual) ; Given = Place ),
    (   atom(Given),
        atomic_list_concat([Host, Digits], :, Given)
    ->  atom_number(Digits, Port),
        Address = Host:Port
    ;   Given \= _:_,
        option(ip(Host), Options)
    ->  Address = Host:Given
    ;   Address = Given
    ).

tls_options(Options, Settings) :-
    (   option(certfile(Certificate), Options),
        option(keyfile(Key), Options)
    ->  findall(Setting, tls_option(Options, Setting), Others)
    ;   http_certificate_hook(Certificate, Key, Password)
    ->  Others = [password(Password)]
    ;   existence_error(option, certfile)
    ),
    Settings = [certificate_file(Certificate), key_file(Key)|Others].

tls_option(Options, password(Password)) :-
    (   option(pwfile(File), Options)
    ->  read_file_to_string(File, Text, []),
        split_string(Text, "", "\r\n", [Password])
    ;   option(password(Password), Options)
    ).
tls_option(Options, cipher_list(Ciphers)) :-
    option(cipherlist(Ciphers), Options).

%   To is a URL, the port of the HTTPS server, or `true` for the usual one.
redirect_to(To, Request) :-
    memberchk(request_uri(Target), Request),
    (   ( To == true ; To == 443 )
    ->  memberchk(host(Host), Request),
        atomic_list_concat(['https://', Host, Target], URL)
    ;   integer(To)
    ->  memberchk(host(Host), Request),
        atomic_list_concat(['https://', Host, :, To, Target], URL)
    ;   atom_concat(To, Target, URL)
    ),
    throw(http_reply(moved(URL))).

:- multifile prolog:message//1.

prolog:message(http_daemon_ignores(Option)) -->
    [ '~q has no effect: the server stays in the foreground, and writes to standard error'-[Option] ].
