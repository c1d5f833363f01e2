:- module(http_open,
          [ http_open/3,
            http_set_authorization/2,
            http_close_keep_alive/1
          ]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(http/support/body)).
:- use_module(library(http/support/transport)).

/** <module> Opening a URL as a stream */

:- multifile
    cookie_jar/2,
    http:open_options/2,
    iostream:open_hook/6.
:- meta_predicate http_open(+, -, :).
:- dynamic stored_authorization/2.

%!  http_open(+URL, -Stream, +Options) is det.
%
%   Stream is a binary stream on the body of the reply, which is read as it arrives. URL is text,
%   or a list of scheme(S), host(H), port(P), path(P) and search(Pairs). The options are listed in
%   the manual's page on HTTP.
%
%   @error existence_error(url, URL) or permission_error(url, URL) for a status outside 200..299,
%   unless status_code(Code) is given with Code unbound.

http_open(Location, Stream, Given) :-
    prepared_request(Location, Given, URL, Options),
    body(Options, Body, BodyHeaders),
    method(Options, Body, Method),
    request_headers(URL, Options, BodyHeaders, Headers),
    exchange(URL, Method, Headers, Body, Options, Reply),
    arg(5, Reply, In),
    (   catch(accept_reply(Reply, Options), Error, (close(In), throw(Error))),
        Stream = In
    ->  true
    ;   close(In),
        fail
    ).

prepared_request(Location, Module:Given, URL, Options) :-
    url(Location, URL, Parts),
    option_list(Given, Own),
    findall(Option, ( http:open_options(Parts, More), member(Option, More) ), Defaults),
    append(Own, Defaults, Unqualified),
    maplist(qualified_hook(Module), Unqualified, Qualified),
    ( cookie_jar(Qualified, Jar) -> WithJar = [cookie_jar(Jar)|Qualified] ; WithJar = Qualified ),
    proxy_options(WithJar, Options).

option_list(Given, Options) :-
    (   is_dict(Given)
    ->  dict_pairs(Given, _, List)
    ;   must_be(list, Given),
        List = Given
    ),
    maplist(plain_option, List, Options).

plain_option(Given, Option) :-
    must_be(nonvar, Given),
    (   ( Given = (Name=Value) ; Given = Name-Value )
    ->  Option =.. [Name, Value]
    ;   Option = Given
    ).

%   A library that passes its caller's options on, as http_get/3 does, means a hook in `user`.
qualified_hook(Caller, cert_verify_hook(Given), cert_verify_hook(Hook)) :-
    !,
    ( module_property(Caller, class(library)) -> Default = user ; Default = Caller ),
    strip_module(Default:Given, Module, Plain),
    (   Plain == cert_accept_any,
        \+ current_predicate(Module:cert_accept_any/5)
    ->  Hook = http_open:accept_any
    ;   Hook = Module:Plain
    ).
qualified_hook(Caller, pem_password_hook(Hook), pem_password_hook(Caller:Hook)) :-
    !.
qualified_hook(_, Option, Option).

accept_any(_, _, _, _, _).

proxy_options(Given, [proxy_headers(Headers)|Options]) :-
    (   selectchk(proxy(Host, Port), Given, Others)
    ->  Options = [proxy(Host:Port)|Others]
    ;   Options = Given
    ),
    (   option(proxy_authorization(Authorization), Options)
    ->  credentials(Authorization, Value),
        Headers = ['Proxy-Authorization'=Value]
    ;   Headers = []
    ).

url(Parts, URL, Parts) :-
    is_list(Parts),
    Parts = [First|_],
    compound(First),
    !,
    ( option(scheme(Scheme), Parts) -> true ; option(protocol(Scheme), Parts, http) ),
    ( option(host(Host), Parts) -> true ; domain_error(url, Parts) ),
    ( option(port(Port), Parts) -> atom_concat(:, Port, PortText) ; PortText = '' ),
    request_target(Parts, Target),
    atomic_list_concat([Scheme, '://', Host, PortText, Target], URL).
url(Text, URL, [uri(URL)|Parts]) :-
    text_to_string(Text, String),
    atom_string(URL, String),
    (   split_string(String, "/?#", "", [SchemeText, "", Authority|_]),
        atom_concat(Scheme, :, SchemeText)
    ->  header_value(host, Authority, Address),
        (   Address = Host:Port
        ->  Parts = [scheme(Scheme), host(Host), port(Port)]
        ;   Parts = [scheme(Scheme), host(Address)]
        )
    ;   domain_error(url, Text)
    ).

request_target(Parts, Target) :-
    option(request_uri(Target), Parts),
    !.
request_target(Parts, Target) :-
    option(path(Path), Parts, /),
    escaped_path(Path, Escaped),
    ( sub_atom(Escaped, 0, _, _, /) -> Root = '' ; Root = (/) ),
    (   option(search(Fields), Parts),
        Fields \== []
    ->  request_body(form(Fields), _, [Query]),
        atomic_list_concat([Root, Escaped, ?, Query], Target)
    ;   atom_concat(Root, Escaped, Target)
    ).

body(Options, Body, Headers) :-
    (   option(post(Data), Options)
    ->  request_body(Data, Type, Parts),
        Body = body(Parts),
        Headers = ['Content-Type'=Type]
    ;   Body = none,
        Headers = []
    ).

method(Options, Body, Method) :-
    ( Body == none -> Default = get ; Default = post ),
    option(method(Method), Options, Default),
    must_be(atom, Method),
    (   (   memberchk(Method, [post, put, patch, delete, options])
        ;   Body == none,
            memberchk(Method, [get, head])
        )
    ->  true
    ;   domain_error(method, Method)
    ).

request_headers(URL, Options, BodyHeaders, Headers) :-
    findall(Header, ( member(request_header(Given), Options), explicit_header(Given, Header) ), Explicit),
    findall(Name=Value,
            (   ( member(Name=Value, BodyHeaders) ; implied_header(URL, Options, Name, Value) ),
                \+ ( member(Other=_, Explicit), downcase_atom(Other, Lower), downcase_atom(Name, Lower) )
            ),
            Implied),
    append(Implied, Explicit, Headers).

explicit_header(Given, Name=Text) :-
    plain_option(Given, Field),
    (   Field =.. [Key, Value]
    ->  header_name(Key, Name),
        format(atom(Text), '~w', [Value])
    ;   domain_error(http_header, Given)
    ).

implied_header(_, Options, 'User-Agent', Agent) :-
    option(user_agent(Agent), Options, 'Hornbeam').
implied_header(URL, Options, 'Authorization', Value) :-
    (   option(authorization(Authorization), Options)
    ->  true
    ;   once(( stored_authorization(Prefix, Authorization), covers(Prefix, URL) ))
    ),
    credentials(Authorization, Value).
%   A size or a range of compressed bytes would not be that of the stream.
implied_header(_, Options, 'Accept-Encoding', 'gzip, br') :-
    \+ ( member(Option, [size(_), header(content_length, _), range(_), raw_encoding(_), method(head)]),
         memberchk(Option, Options)
       ).
implied_header(_, Options, 'Range', Value) :-
    option(range(Range), Options),
    Range =.. [Unit, From, To],
    ( To == end -> Last = '' ; Last = To ),
    format(atom(Value), '~w=~d-~w', [Unit, From, Last]).

%   `http://example.org` must not cover `http://example.org.evil.test`.
covers(Prefix, URL) :-
    atom_concat(Prefix, Rest, URL),
    (   ( Rest == '' ; sub_atom(Prefix, _, 1, 0, /) )
    ->  true
    ;   sub_atom(Rest, 0, 1, _, Next),
        memberchk(Next, [/, ?, #])
    ).

credentials(Authorization, Value) :-
    must_be(ground, Authorization),
    (   Authorization = basic(User, Password)
    ->  basic_credentials(User, Password, Value)
    ;   Authorization = bearer(Token)
    ->  atom_concat('Bearer ', Token, Value)
    ;   domain_error(authorization, Authorization)
    ).

accept_reply(reply(Code, Comment, head(Version, Headers, Fields), URL, _), Options) :-
    (   ( between(200, 299, Code) ; option(status_code(Wanted), Options), var(Wanted) )
    ->  true
    ;   memberchk(Code, [401, 403, 405])
    ->  throw(error(permission_error(url, URL), context(_, status(Code, Comment))))
    ;   throw(error(existence_error(url, URL), context(_, status(Code, Comment))))
    ),
    maplist(answer_option(reply(Code, URL, Version-Headers, Fields)), Options).

answer_option(Reply, Option) :-
    (   answer(Option, Reply, Asked, Value)
    ->  Asked = Value
    ;   true
    ).

answer(status_code(Asked), reply(Code, _, _, _), Asked, Code).
answer(final_url(Asked), reply(_, URL, _, _), Asked, URL).
answer(headers(Asked), reply(_, _, _, Fields), Asked, Fields).
answer(version(Asked), reply(_, _, Version-_, _), Asked, Version).
answer(size(Asked), reply(_, _, _, Fields), Asked, Size) :-
    memberchk(content_length(Size), Fields).
answer(header(Name, Asked), reply(_, _, _, Fields), Asked, Value) :-
    header_field(Name, '', Empty),
    functor(Empty, Key, 1),
    Field =.. [Key, Found],
    ( memberchk(Field, Fields) -> Value = Found ; Value = '' ).
answer(raw_headers(Asked), reply(_, _, _-Headers, _), Asked, Lines) :-
    findall(Line,
            ( member(Name=Value, Headers), format(string(Line), '~w: ~w', [Name, Value]) ),
            Lines).

%!  http_set_authorization(+URL, +Authorization) is det.
%
%   Requests for URL and what is under it send Authorization: basic(User, Password) or
%   bearer(Token). `-` removes it.

http_set_authorization(Text, Authorization) :-
    atom_string(URL, Text),
    (   Authorization == (-)
    ->  retractall(stored_authorization(URL, _))
    ;   credentials(Authorization, _),
        retractall(stored_authorization(URL, _)),
        asserta(stored_authorization(URL, Authorization))
    ).

%!  http_close_keep_alive(+Address) is det.
%
%   Succeeds: the platform keeps and closes connections by itself.

http_close_keep_alive(_).

iostream:open_hook(URL, read, Stream, Close, Options, Options) :-
    ( atom(URL) ; string(URL) ),
    ( sub_atom(URL, 0, _, _, 'http://') ; sub_atom(URL, 0, _, _, 'https://') ),
    !,
    http_open(URL, In, [header(content_type, Type)|Options]),
    (   \+ option(encoding(_), Options),
        \+ option(type(binary), Options),
        header_value(content_type, Type, media(_, Parameters)),
        memberchk(charset=Charset, Parameters)
    ->  open_decoded(In, Charset, Stream),
        set_stream(Stream, file_name(URL)),
        Close = ( close(Stream), close(In) )
    ;   Stream = In,
        Close = close(In),
        forall(option(encoding(Encoding), Options), set_stream(In, encoding(Encoding)))
    ).

:- multifile prolog:message//1.

prolog:message(error(Formal, Context)) -->
    { nonvar(Formal),
      subsumes_term(context(_, _), Context),
      Context = context(_, Detail),
      nonvar(Detail)
    },
    request_message(Formal, Detail).

request_message(existence_error(url, URL), status(Code, Comment)) -->
    [ '~w: HTTP status ~w ~w'-[URL, Code, Comment] ].
request_message(permission_error(url, URL), status(Code, Comment)) -->
    [ '~w: HTTP status ~w ~w'-[URL, Code, Comment] ].
request_message(socket_error(_, Problem), URL) -->
    [ '~w: Socket error: ~w'-[URL, Problem] ].
request_message(ssl_error(_, _, _, Problem), URL) -->
    [ '~w: TLS error: ~w'-[URL, Problem] ].
