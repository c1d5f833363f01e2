:- module(html_head,
          [ html_resource/2,
            html_current_resource/1,
            html_requires//1
          ]).
:- use_module(html_write).
:- use_module(http_path).
:- use_module(mimetype).

/** <module> The scripts and style sheets that a page needs

A clause of html_head:mime_include(Type, Path)// says how another type of file is included.
*/

:- multifile
    html_write:html_head_expansion/2,
    mime_include//2.
:- dynamic resource/2.                  % Spec, Property

%!  html_resource(+Spec, +Properties) is det.
%
%   Describes a URL, a location such as js('menu.js'), or with virtual(true) a mere name. The other
%   properties are requires(Specs), ordered(true) to keep those in order, aggregate(Specs) for a file
%   that holds others, and mime_type(Type).

html_resource(Spec, Properties) :-
    must_be(list, Properties),
    forall(( member(Property, [declared|Properties]), \+ resource(Spec, Property) ),
           assertz(resource(Spec, Property))).

%!  html_current_resource(?Spec) is nondet.
%
%   True when html_resource/2 has described Spec.

html_current_resource(Spec) :-
    resource(Spec, declared).

%!  html_requires(+Specs)// is det.
%
%   Has the head of the page include a resource or a list of them, once, after all that they require.

html_requires(Specs) -->
    html_post(head, required(Specs)).

html_write:html_head_expansion(Posted, [html_head:(\includes(Specs))|Others]) :-
    partition(is_requirement, Posted, Requirements, Others),
    findall(Spec, member(_:required(Spec), Requirements), Nested),
    flatten(Nested, Specs).

is_requirement(html_head:required(_)).

includes(Specs) -->
    { maplist(key(/), Specs, Wanted),
      foldl(visit, Wanted, [], Needed),
      maplist(aggregated(Needed), Needed, Replaced),
      sort(Replaced, Chosen),
      findall(Edge, edge(Needed, Edge), Edges),
      in_order(Chosen, Edges, Keys)
    },
    foldl(include_file, Keys).

%   Two specs for one file have the same key.
key(Base, Spec, Key) :-
    (   resource(Spec, virtual(true))
    ->  Key = alias(Spec)
    ;   Base = file(Parent),
        \+ uri_is_global(Parent)
    ->  http_absolute_location(Spec, Path, [relative_to(Parent)]),
        Key = file(Path)
    ;   http_absolute_location(Spec, Path, []),
        Key = file(Path)
    ).

property(Key, Property) :-
    resource(Spec, Property),
    catch(key(/, Spec, Own), error(existence_error(http_alias, _), _), fail),
    Own == Key.

related(Key, Relation, Other) :-
    Property =.. [Relation, Given],
    property(Key, Property),
    ( is_list(Given) -> member(Spec, Given) ; Spec = Given ),
    key(Key, Spec, Other).

visit(Key, Seen, Visited) :-
    (   memberchk(Key, Seen)
    ->  Visited = Seen
    ;   findall(Other, related(Key, requires, Other), Required),
        foldl(visit, Required, [Key|Seen], Visited)
    ).

edge(Needed, Earlier-Later) :-
    member(Key, Needed),
    findall(Other, related(Key, requires, Other), Required),
    (   member(Before, Required),
        After = Key
    ;   once(property(Key, ordered(true))),
        nextto(Before, After, Required)
    ),
    maplist(aggregated(Needed), [Before, After], [Earlier, Later]),
    Earlier \== Later.

%   Of the resources that wait for no other, the first by name comes next.
in_order([], _, []).
in_order([First|Others], Edges, [Next|Keys]) :-
    (   select(Next, [First|Others], Rest),
        \+ memberchk(_-Next, Edges)
    ->  true
    ;   Next-Rest = First-Others
    ),
    exclude(starts_at(Next), Edges, Left),
    in_order(Rest, Left, Keys).

starts_at(Key, Key-_).

%   An aggregate stands in for its parts if it is needed itself, or more than one of them is.
aggregated(Needed, Key, Chosen) :-
    (   resource(Spec, aggregate(_)),
        key(/, Spec, Whole),
        findall(Part, ( related(Whole, aggregate, Part), memberchk(Part, Needed) ), Parts),
        memberchk(Key, Parts),
        ( memberchk(Whole, Needed) ; Parts = [_, _|_] )
    ->  Chosen = Whole
    ;   Chosen = Key
    ).

include_file(alias(_)) -->
    [].
include_file(file(Path)) -->
    { (   property(file(Path), mime_type(Type))
      ->  true
      ;   split_string(Path, "?#", "", [File|_]),
          file_mime_type(File, Type)
      )
    },
    (   mime_include(Type, Path)
    ->  []
    ;   { Type == text/css }
    ->  html(link([rel(stylesheet), type('text/css'), href(Path)]))
    ;   { Type == text/javascript }
    ->  html(script([type('text/javascript'), src(Path)], []))
    ;   { print_message(warning, error(domain_error(html_resource, Path), context(_, 'give it a mime_type/1'))) }
    ).
