:- module(http_host,
          [ http_public_url/2,
            http_public_host_url/2,
            http_public_host/4,
            http_current_host/4
          ]).
:- use_module(library(settings), [setting/2, setting/4]).
:- use_module(support/transport, [header_value/3]).
:- use_module(http_wrapper, [http_current_request/1]).
:- autoload(library(socket), [gethostname/1]).
:- autoload(library(http/thread_httpd), [http_server_property/2]).

/** <module> The address under which clients know this server

It is taken from the settings, or else from the request. A client can put anything in its request, so
set http:public_host before such an address goes into a mail.
*/

:- setting(http:public_host, atom, '', 'The name under which clients reach this server').
:- setting(http:public_port, integer, 80, 'The port at which clients reach this server').
:- setting(http:public_scheme, oneof([http, https]), http, 'The scheme by which clients reach this server').

%!  http_public_url(+Request, -URL) is det.
%
%   URL is the whole address of Request.

http_public_url(Request, URL) :-
    http_public_host_url(Request, Server),
    memberchk(request_uri(Target), Request),
    atom_concat(Server, Target, URL).

%!  http_public_host_url(?Request, -URL) is det.
%
%   URL has the scheme, the host and, unless it is the usual one, the port.

http_public_host_url(Request, URL) :-
    http_public_host(Request, Host, Port, []),
    scheme(Request, Scheme),
    (   usual_port(Scheme, Port)
    ->  format(atom(URL), '~w://~w', [Scheme, Host])
    ;   format(atom(URL), '~w://~w:~w', [Scheme, Host, Port])
    ).

scheme(Request, Scheme) :-
    (   setting(http:public_host, ''),
        setting(http:public_scheme, http),
        ( memberchk(x_forwarded_proto(Found), Request) ; memberchk(protocol(Found), Request) ),
        usual_port(Found, _)
    ->  Scheme = Found
    ;   setting(http:public_scheme, Scheme)
    ).

usual_port(http, 80).
usual_port(https, 443).

%!  http_public_host(?Request, -Host, -Port, +Options) is det.
%!  http_current_host(?Request, -Host, -Port, +Options) is det.
%
%   Gives the host and port. An unbound Request is the current one. With global(true), `localhost`
%   is replaced by the name of the machine.

http_public_host(Request, Host, Port, Options) :-
    ( nonvar(Request) -> true ; http_current_request(Request) -> true ; Request = [] ),
    address(Request, Name, Found),
    ( nonvar(Found) -> Port = Found ; scheme(Request, Scheme), once(usual_port(Scheme, Port)) ),
    ( Name == localhost, option(global(true), Options) -> gethostname(Host) ; Host = Name ).

http_current_host(Request, Host, Port, Options) :-
    http_public_host(Request, Host, Port, Options).

address(Request, Host, Port) :-
    (   setting(http:public_host, Host),
        Host \== ''
    ->  setting(http:public_port, Port)
    ;   memberchk(x_forwarded_host(Hosts), Request)
    ->  split_string(Hosts, ",", " ", [First|_]),
        header_value(host, First, Address),
        ( Address = Host:Port -> true ; Host = Address )
    ;   memberchk(host(Host), Request)
    ->  ignore(memberchk(port(Port), Request))
    ;   gethostname(Host),
        ignore(http_server_property(Port, goal(_)))
    ).
