:- module(socket,
          [ tcp_socket/1,
            unix_domain_socket/1,
            tcp_close_socket/1,
            tcp_open_socket/2,
            tcp_open_socket/3,
            tcp_bind/2,
            tcp_listen/2,
            tcp_accept/3,
            tcp_connect/2,
            tcp_connect/3,
            tcp_connect/4,
            tcp_setopt/2,
            tcp_select/3,
            tcp_host_to_address/2,
            gethostname/1
          ]).
:- use_foreign_library(foreign(socket)).

/** <module> TCP clients and servers

An address is Host:Port, where Host is a name or ip(A,B,C,D). For a Unix socket it is a file name.
Connecting needs the permission `network`, and binding the permission `listen`.
*/

%!  tcp_socket(-Socket) is det.
%!  unix_domain_socket(-Socket) is det.
%
%   Socket is a new socket, to be bound or connected.

tcp_socket(Socket) :-
    new_socket(inet, Socket).

unix_domain_socket(Socket) :-
    new_socket(unix, Socket).

%!  tcp_close_socket(+Socket) is det.
%
%   Closes a socket that has no streams. One that has is closed with them.

tcp_close_socket(Socket) :-
    close_socket(Socket).

%!  tcp_open_socket(+Socket, -Pair) is det.
%!  tcp_open_socket(+Socket, -In, -Out) is det.
%
%   Gives the streams of a connection, whose encoding is `octet`. Closing Out alone tells the other
%   end that no more will come. A bound socket has only In, for wait_for_input/3 and tcp_accept/3.

tcp_open_socket(Socket, Pair) :-
    open_socket(Socket, In, Out),
    (   var(Out)
    ->  Pair = In
    ;   stream_pair(Pair, In, Out)
    ).

tcp_open_socket(Socket, In, Out) :-
    open_socket(Socket, In, Out).

%!  tcp_bind(+Socket, ?Address) is det.
%
%   Makes Socket listen at Address. A port alone is on every interface, and an unbound port is
%   bound to a free one.

tcp_bind(Socket, Address) :-
    bind_socket(Socket, Address).

%!  tcp_listen(+Socket, +Backlog) is det.
%
%   Checks that Socket is bound. Clients wait in line from then on, however many there are.

tcp_listen(Socket, Backlog) :-
    check_listening(Socket, Backlog).

%!  tcp_accept(+Socket, -Client, -Peer) is det.
%
%   Waits for a client. Client is its socket, and Peer is ip(A,B,C,D) or `af_unix`.

tcp_accept(Socket, Client, Peer) :-
    accept_client(Socket, Client, Peer).

%!  tcp_connect(+Socket, +Address) is det.
%!  tcp_connect(+Address, -Pair, +Options) is det.
%!  tcp_connect(+Socket, +Address, -In, -Out) is det.
%
%   Connects to a server. The form with options makes the socket too, and opens its streams.

tcp_connect(Socket, Address) :-
    connect_socket(Socket, Address).

tcp_connect(Socket, Address, Pair) :-
    blob(Socket, socket),
    !,
    connect_socket(Socket, Address),
    tcp_open_socket(Socket, Pair).
tcp_connect(Address, Pair, Options) :-
    must_be(list, Options),
    tcp_socket(Socket),
    tcp_connect(Socket, Address, Pair).

tcp_connect(Socket, Address, In, Out) :-
    connect_socket(Socket, Address),
    open_socket(Socket, In, Out).

%!  tcp_setopt(+Socket, +Option) is det.
%
%   Takes `reuseaddr` and `nodelay`, which always hold.
%
%   @error domain_error(socket_option, Option) for an option that would change what is sent where.

tcp_setopt(Socket, Option) :-
    (   blob(Socket, socket)
    ->  must_be(nonvar, Option)
    ;   type_error(socket, Socket)
    ),
    (   memberchk(Option, [reuseaddr, nodelay, nodelay(_), dispatch(_), sndbuf(_)])
    ->  true
    ;   domain_error(socket_option, Option)
    ).

%!  tcp_select(+Streams, -Ready, +Seconds) is det.
%
%   The same as wait_for_input/3.

tcp_select(Streams, Ready, Seconds) :-
    wait_for_input(Streams, Ready, Seconds).

%!  tcp_host_to_address(?Name, ?Address) is det.
%
%   Looks up the ip(A,B,C,D) of a host name, or the name of such an address.

tcp_host_to_address(Name, Address) :-
    host_and_address(Name, Address).

%!  gethostname(-Name) is det.
%
%   Name is this machine's, or `localhost` if the instance may not use the whole network.

gethostname(Name) :-
    host_name(Name).

:- multifile prolog:error_message//1.

prolog:error_message(socket_error(_, Problem)) -->
    [ 'Socket error: ~w'-[Problem] ].
