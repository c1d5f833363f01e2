:- module(ssl_connections,
          [ ssl_context/3,
            ssl_set_options/3,
            ssl_add_certificate_key/4,
            ssl_property/2,
            ssl_negotiate/5,
            ssl_peer_certificate/2,
            ssl_peer_certificate_chain/2,
            ssl_session/2,
            ssl_secure_ciphers/1
          ]).
:- use_foreign_library(foreign(socket)).

/** <module> The part of library(ssl) that encrypts connections
*/

:- meta_predicate
    ssl_context(+, -, :),
    ssl_set_options(+, -, :).

%!  ssl_context(+Role, -Context, :Options) is det.
%
%   Context holds the settings of a `client` or a `server`. The options are listed in the manual's
%   page on servers and sockets.

ssl_context(Role, Context, Module:Given) :-
    must_be(oneof([client, server]), Role),
    must_be(list, Given),
    maplist(qualified(Module), Given, Options),
    ( Role == server -> IsServer = true ; IsServer = false ),
    new_context(IsServer, Options, Context).

qualified(Module, Given, Option) :-
    (   compound(Given),
        Given =.. [Name, Hook],
        memberchk(Name, [cert_verify_hook, pem_password_hook])
    ->  ( Hook == cert_accept_any -> Goal = ssl:Hook ; Goal = Module:Hook ),
        Option =.. [Name, Goal]
    ;   Option = Given
    ).

%!  ssl_set_options(+Context, -Changed, :Options) is det.
%
%   Changed is a copy of Context in which Options take precedence.

ssl_set_options(Context, Changed, Module:Given) :-
    context_options(Context, IsServer, Old),
    maplist(qualified(Module), Given, New),
    append(New, Old, Options),
    new_context(IsServer, Options, Changed).

%!  ssl_add_certificate_key(+Context, +Certificate, +Key, -Changed) is det.
%
%   Changed is a copy of Context with one more certificate and its key, both as PEM text.

ssl_add_certificate_key(Context, Certificate, Key, Changed) :-
    context_options(Context, _, Options),
    option(certificate_key_pairs(Pairs), Options, []),
    ssl_set_options(Context, Changed, [certificate_key_pairs([Certificate-Key|Pairs])]).

%!  ssl_property(+Context, ?Property) is semidet.
%
%   Property is close_parent(Boolean).

ssl_property(Context, close_parent(Closes)) :-
    context_options(Context, _, Options),
    option(close_parent(Value), Options, false),
    Closes = Value.

%!  ssl_negotiate(+Context, +PlainIn, +PlainOut, -In, -Out) is det.
%
%   Shakes hands over the streams of a socket. In and Out then take their place.
%
%   @error ssl_error(Code, _, _, Message) if the handshake fails, or the other end is not trusted.

ssl_negotiate(Context, PlainIn, PlainOut, In, Out) :-
    secure_streams(Context, PlainIn, PlainOut, In, Out).

%!  ssl_peer_certificate(+Stream, -Certificate) is semidet.
%!  ssl_peer_certificate_chain(+Stream, -Certificates) is det.
%
%   Gives the certificate that the other end has shown, or that and its issuers.

ssl_peer_certificate(Stream, Certificate) :-
    peer_chain(Stream, [Certificate|_]).

ssl_peer_certificate_chain(Stream, Certificates) :-
    peer_chain(Stream, Certificates).

%!  ssl_session(+Stream, -Properties) is det.
%
%   Properties are ssl_version/1, cipher/1 and, if one was agreed, alpn_protocol/1.

ssl_session(Stream, Properties) :-
    session_properties(Stream, Properties).

%!  ssl_secure_ciphers(-Ciphers:atom) is det.
%
%   Ciphers is a value for cipher_list/1 that allows only forward secrecy and authenticated encryption.

ssl_secure_ciphers('ECDHE+AESGCM:ECDHE+CHACHA20:DHE+AESGCM').

:- multifile prolog:error_message//1.

prolog:error_message(ssl_error(_, 'SSL routines', _, Problem)) -->
    [ 'TLS error: ~w'-[Problem] ].
