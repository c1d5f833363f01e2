% Part of library(http/http_dispatch): from a handler back to its path.

%!  http_location_by_id(+Id, -Path) is det.
%
%   Path is that of the handler with the option id(Id), or else with a predicate of that name. The
%   arguments of an Id such as user(ada) fill the variables of the path.
%
%   @error existence_error(http_handler_id, Id) if there is no such handler.

http_location_by_id(Id, Path) :-
    must_be(nonvar, Id),
    ( Id = Module:Plain -> true ; Plain = Id ),
    Plain =.. [Name|Values],
    (   (   ground(Id),
            named_route(Id, id, route(Start, Kind, _, _, _)),
            Filling = []
        ;   Id \== Name,
            named_route(Name, id, route(Start, Kind, _, _, _)),
            Filling = Values
        ;   named_route(Name, closure, route(Start, Kind, Module:_, _, _)),
            Filling = Values
        ),
        filled(Filling, Kind, Rest)
    ->  atom_concat(Start, Rest, Path)
    ;   existence_error(http_handler_id, Id)
    ).

filled([], _, '').
filled([Value|Values], pattern(Segments), Path) :-
    maplist(uri_encoded(segment), [Value|Values], Encoded),
    term_variables(Segments, Encoded),
    atomic_list_concat(Segments, /, Path).

%!  http_link_to_id(+Id, +Parameters, -Link) is det.
%
%   Link is the path of the handler with Parameters as its query, or with path_postfix(Name) after it.

http_link_to_id(Id, Parameters, Link) :-
    http_location_by_id(Id, Path),
    (   Parameters = path_postfix(Name)
    ->  uri_encoded(path, Name, Encoded),
        ( sub_atom(Path, _, 1, 0, /) -> Slash = '' ; Slash = (/) ),
        atomic_list_concat([Path, Slash, Encoded], Link)
    ;   with_query(Path, Parameters, Link)
    ).

with_query(Path, Parameters, Link) :-
    (   Parameters == []
    ->  Link = Path
    ;   uri_query_components(Query, Parameters),
        atomic_list_concat([Path, ?, Query], Link)
    ).

%!  http_reload_with_parameters(+Request, +Parameters, -Link) is det.
%
%   Link leads to the page of Request, with Parameters in place of those of the same names.

http_reload_with_parameters(Request, Parameters, Link) :-
    memberchk(path(Path), Request),
    option(search(Old), Request, []),
    merge_options(Parameters, Old, Merged),
    uri_encoded(path, Path, Encoded),
    with_query(Encoded, Merged, Link).

html_write:expand_attribute_value(Spec) -->
    { handler_id(Spec, Id),
      http_location_by_id(Id, Path)
    },
    html_write:html_quoted_attribute(Path).

handler_id(location_by_id(Id), Id).
handler_id(#(Id), Id).
