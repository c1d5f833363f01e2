:- module(http_cors,
          [ cors_enable/0,
            cors_enable/2
          ]).
:- use_module(library(settings), [setting/2, setting/4]).
:- use_module(support/transport, [header_line/3, header_name/2]).
:- use_module(http_wrapper, [http_current_request/1]).

/** <module> Letting the pages of other sites use a service

The setting http:cors lists the origins that may, such as 'https://example.org'. A `*` stands for any text.
*/

:- setting(http:cors, list(atom), [], 'The origins whose pages may use this server').

%!  cors_enable is det.
%
%   Writes the header line that allows the origin of the request, if the setting does.

cors_enable :-
    setting(http:cors, Origins),
    (   Origins == []
    ->  true
    ;   memberchk(*, Origins)
    ->  write_field(access_control_allow_origin, *)
    ;   Origins = [Only],
        \+ sub_atom(Only, _, _, _, *)
    ->  write_field(access_control_allow_origin, Only)
    ;   write_field(vary, 'Origin'),
        forall(allowed_origin(Origins, Origin), write_field(access_control_allow_origin, Origin))
    ).

%   A browser takes only one origin in the reply.
allowed_origin(Patterns, Origin) :-
    http_current_request(Request),
    memberchk(origin(Origin), Request),
    member(Pattern, Patterns),
    wildcard_match(Pattern, Origin),
    !.

%!  cors_enable(+Request, +Options) is det.
%
%   The same for the OPTIONS request that a browser sends first. It allows methods(Names), by default
%   `get`, and headers(Names), by default those that are asked for.

cors_enable(Request, Options) :-
    (   setting(http:cors, [])
    ->  true
    ;   cors_enable,
        option(methods(Methods), Options, [get]),
        maplist(upcase_atom, Methods, Names),
        write_list(access_control_allow_methods, Names),
        (   option(headers(Fields), Options)
        ->  maplist(header_name, Fields, Headers)
        ;   findall(Asked, member(access_control_request_headers(Asked), Request), Headers)
        ),
        write_list(access_control_allow_headers, Headers)
    ).

write_list(_, []) :-
    !.
write_list(Name, Items) :-
    atomic_list_concat(Items, ', ', Value),
    write_field(Name, Value).

write_field(Name, Value) :-
    header_line(Name, Value, Line),
    writeln(Line).
