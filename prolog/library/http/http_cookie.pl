:- module(http_cookie,
          [ cookie_current_cookie/4,
            cookie_remove_client/1,
            cookie_remove_all_clients/0
          ]).
:- use_module(support/transport, [header_value/3]).

/** <module> A cookie jar for the HTTP client

Once this is loaded, http_open/3 keeps the cookies that servers set, and sends them back. The option
client(Id) chooses among several jars. A cookie goes back only to the host that set it.
*/

:- multifile http_open:cookie_jar/2.
:- dynamic cookie/6.                    % Client, Host, Path, Name, Value, Attributes
:- volatile cookie/6.

http_open:cookie_jar(Options, http_cookie:jar(Client)) :-
    option(client(Client), Options, default).

jar(Client, URL, Action) :-
    uri_components(URL, uri_components(Scheme, Authority, Given, _, _)),
    uri_authority_components(Authority, uri_authority(_, _, Name, _)),
    downcase_atom(Name, Host),
    ( Given == '' -> Path = (/) ; Path = Given ),
    (   Action = keep(Text)
    ->  keep(Client, Host, Path, Text)
    ;   Action = send(Header),
        findall(Pair, wanted(Client, Scheme, Host, Path, Pair), Pairs),
        Pairs \== [],
        atomic_list_concat(Pairs, '; ', Header)
    ).

keep(Client, Host, Page, Text) :-
    header_value(set_cookie, Text, set_cookie(Name, Value, Given)),
    ( memberchk(path=Path, Given) -> true ; file_directory_name(Page, Path) ),
    ( expiry(Given, Time) -> Attributes = [expires_at=Time|Given] ; Attributes = Given ),
    retractall(cookie(Client, Host, Path, Name, _, _)),
    ( has_expired(Attributes) -> true ; assertz(cookie(Client, Host, Path, Name, Value, Attributes)) ).

expiry(Attributes, Time) :-
    (   memberchk('max-age'=Text, Attributes)
    ->  atom_number(Text, Seconds),
        get_time(Now),
        Time is Now+Seconds
    ;   memberchk(expires=Date, Attributes),
        atomic_list_concat(Parts, -, Date),
        atomic_list_concat(Parts, ' ', Spaced),
        parse_time(Spaced, rfc_1123, Time)
    ).

has_expired(Attributes) :-
    memberchk(expires_at=Time, Attributes),
    get_time(Now),
    Time =< Now.

wanted(Client, Scheme, Host, Page, Pair) :-
    cookie(Client, Host, Path, Name, Value, Attributes),
    atom_concat(Path, Rest, Page),
    once(( Rest == '' ; sub_atom(Path, _, 1, 0, /) ; sub_atom(Rest, 0, 1, _, /) )),
    \+ has_expired(Attributes),
    ( memberchk(secure=_, Attributes) -> Scheme == https ; true ),
    atomic_list_concat([Name, =, Value], Pair).

%!  cookie_current_cookie(?Client, ?Name, ?Value, ?Attributes) is nondet.
%
%   True when the jar of Client has this cookie.

cookie_current_cookie(Client, Name, Value, [host=Host|Attributes]) :-
    cookie(Client, Host, _, Name, Value, Attributes),
    \+ has_expired(Attributes).

%!  cookie_remove_client(+Client) is det.
%!  cookie_remove_all_clients is det.
%
%   Empties one jar, or all.

cookie_remove_client(Client) :-
    must_be(nonvar, Client),
    retractall(cookie(Client, _, _, _, _, _)).

cookie_remove_all_clients :-
    retractall(cookie(_, _, _, _, _, _)).
