:- module(uri,
          [ uri_components/2, uri_data/3, uri_data/4, uri_edit/3,
            uri_authority_components/2, uri_authority_data/3,
            uri_query_components/2, uri_encoded/3,
            uri_normalized/2, uri_normalized/3, iri_normalized/2, iri_normalized/3,
            uri_normalized_iri/2, uri_normalized_iri/3,
            uri_resolve/3, uri_is_global/1, uri_iri/2, uri_file_name/2
          ]).
:- use_foreign_library(foreign(uri)).

/** <module> URIs and IRIs (RFC 3986) */

%!  uri_data(?Field, ?Components, ?Value) is nondet.
%
%   Value is the named field of the result of uri_components/2.

uri_data(scheme,    uri_components(V, _, _, _, _), V).
uri_data(authority, uri_components(_, V, _, _, _), V).
uri_data(path,      uri_components(_, _, V, _, _), V).
uri_data(search,    uri_components(_, _, _, V, _), V).
uri_data(fragment,  uri_components(_, _, _, _, V), V).

%!  uri_data(+Field, +Components, +Value, -Changed) is semidet.
%
%   Changed is Components with Value in the named field.

uri_data(scheme,    uri_components(_, A, P, Q, F), V, uri_components(V, A, P, Q, F)).
uri_data(authority, uri_components(S, _, P, Q, F), V, uri_components(S, V, P, Q, F)).
uri_data(path,      uri_components(S, A, _, Q, F), V, uri_components(S, A, V, Q, F)).
uri_data(search,    uri_components(S, A, P, _, F), V, uri_components(S, A, P, V, F)).
uri_data(fragment,  uri_components(S, A, P, Q, _), V, uri_components(S, A, P, Q, V)).

%!  uri_authority_data(?Field, ?Components, ?Value) is nondet.
%
%   Value is the named field of the result of uri_authority_components/2.

uri_authority_data(user,     uri_authority(V, _, _, _), V).
uri_authority_data(password, uri_authority(_, V, _, _), V).
uri_authority_data(host,     uri_authority(_, _, V, _), V).
uri_authority_data(port,     uri_authority(_, _, _, V), V).

%!  uri_edit(+Changes, +URI0, -URI) is det.
%
%   Applies one change or a list: scheme/1, user/1, password/1, host/1,
%   port/1, path/1 (relative to the old path), search/1 (parameters that
%   are added or replaced) and fragment/1. An unbound value removes a part.

uri_edit(Changes, URI0, URI) :-
    uri_components(URI0, Parts0),
    flatten([Changes], List),
    foldl(edit, List, Parts0, Parts),
    uri_components(URI, Parts).

edit(Change, Parts0, Parts) :-
    (   Change =.. [Field, Value],
        edit(Field, Value, Parts0, Parts1)
    ->  Parts = Parts1
    ;   domain_error(uri_edit_action, Change)
    ).

edit(path, Path, Parts0, Parts) :-
    nonvar(Path),
    uri_data(path, Parts0, Old),
    uri_resolve(Path, Old, New),
    uri_data(path, Parts0, New, Parts).
edit(search, Parameters, Parts0, Parts) :-
    is_list(Parameters),
    uri_data(search, Parts0, Old),
    (   var(Old)
    ->  Present = []
    ;   uri_query_components(Old, Present)
    ),
    uri_query_components(Text, Parameters),
    uri_query_components(Text, Given),
    findall(N=V, (member(N=V, Present), \+ memberchk(N=_, Given)), Kept),
    append(Kept, Given, All),
    (   All == []
    ->  true
    ;   uri_query_components(New, All)
    ),
    uri_data(search, Parts0, New, Parts).
edit(Field, Value, Parts0, Parts) :-
    uri_data(Field, Parts0, Value, Parts).
edit(Field, Value, Parts0, Parts) :-
    nth1(Index, [user, password, host, port], Field),
    uri_data(authority, Parts0, Old),
    (   var(Old)
    ->  Authority = uri_authority(_, _, _, _)
    ;   uri_authority_components(Old, Authority)
    ),
    setarg(Index, Authority, Value),
    uri_authority_components(New, Authority),
    uri_data(authority, Parts0, New, Parts).
