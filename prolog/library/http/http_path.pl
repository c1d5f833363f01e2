:- module(http_path,
          [ http_absolute_location/3,
            http_absolute_uri/2,
            http_clean_location_cache/0
          ]).
:- use_module(library(settings), [setting/2, setting/4]).
:- autoload(library(http/http_host), [http_public_host_url/2]).

/** <module> Names for the paths of a server

A clause http:location(Alias, Spec, Options) makes Alias(Relative) stand for a path below Spec. Of
several clauses, the one with the highest priority(Number) counts. The alias `root` is `/`, after the
setting http:prefix.
*/

:- setting(http:prefix, atom, '', 'The path before all locations of this server').

:- multifile http:location/3.
:- dynamic http:location/3.

http:location(root, Root, [priority(-100)]) :-
    setting(http:prefix, Prefix),
    ( Prefix == '' -> Root = (/) ; Root = Prefix ).

%!  http_absolute_location(+Spec, -Path, +Options) is det.
%
%   Path is what Alias(Relative) stands for. A Spec that is text stays as it is, or is resolved
%   against relative_to(Base).

http_absolute_location(Spec, Path, Options) :-
    must_be(ground, Spec),
    (   atomic(Spec),
        option(relative_to(Base), Options),
        \+ uri_is_global(Spec),
        \+ sub_atom(Spec, 0, _, _, /)
    ->  atom_concat('http://server', Base, Page),
        uri_resolve(Spec, Page, URL),
        atom_concat('http://server', Path, URL)
    ;   expanded(Spec, [], Path)
    ).

expanded(Spec, Seen, Path) :-
    (   compound(Spec),
        Spec =.. [Alias, Relative]
    ->  ( memberchk(Alias, Seen) -> domain_error(acyclic_http_alias, Alias) ; true ),
        alias_spec(Alias, Outer),
        expanded(Outer, [Alias|Seen], Parent),
        joined(Relative, Rest),
        ( memberchk(Rest, ['.', /]) -> below(Parent, '', Path) ; below(Parent, Rest, Path) )
    ;   joined(Spec, Path)
    ).

alias_spec(Alias, Spec) :-
    findall(Priority-Found,
            ( http:location(Alias, Found, Options), option(priority(Priority), Options, 0) ),
            Pairs),
    (   sort(1, @>=, Pairs, [_-Spec|_])
    ->  true
    ;   existence_error(http_alias, Alias)
    ).

joined(Segments, Path) :-
    (   Segments = Left/Right
    ->  joined(Left, Start),
        joined(Right, End),
        below(Start, End, Path)
    ;   must_be(atomic, Segments),
        atom_string(Path, Segments)
    ).

below(Parent, Rest, Path) :-
    ( atom_concat(Start, /, Parent) -> true ; Start = Parent ),
    ( atom_concat(/, End, Rest) -> true ; End = Rest ),
    atomic_list_concat([Start, /, End], Path).

%!  http_absolute_uri(+Spec, -URI) is det.
%
%   As http_absolute_location/3, with the scheme, host and port of this server before the path.

http_absolute_uri(Spec, URI) :-
    http_absolute_location(Spec, Path, []),
    http_public_host_url(_, Server),
    uri_resolve(Path, Server, URI).

%!  http_clean_location_cache is det.
%
%   Has the paths of the handlers worked out again. A change to http:location/3 does that by itself.

http_clean_location_cache :-
    broadcast(http(locations_changed)).
