:- module(http_routes,
          [ add_handler/3,
            delete_handlers/1,
            handler_clause/4,
            route_for/2,
            any_route/1,
            named_route/3
          ]).
:- use_module(library(broadcast), [listen/2]).
:- use_module(library(settings), [setting/2, setting/4]).
:- use_module(library(http/http_path)).

/** <module> The handlers that have been declared, and the table in which a path is looked up

A route is route(Path, Kind, Closure, Options, Plan). Kind is `exact`, `prefix` or pattern(Segments),
where the segments follow Path. Plan is plan(Priority, Methods, Seconds, Steps).
*/

:- setting(http:time_limit, nonneg, 300, 'The seconds that a handler may take, or 0 for no limit').

:- multifile handler/3.
:- dynamic
    handler/3,                          % Spec, Closure, Options
    built_from/2,                       % The generations of handler/3 and http:location/3
    exact/2,                            % Path, Route
    partial/2,                          % Path, Route: the longest first
    named/3.                            % Name, Kind, Route
:- volatile built_from/2, exact/2, partial/2, named/3.

:- listen(settings(changed(http:_, _, _)), retractall(built_from(_, _))).
:- listen(http(locations_changed), retractall(built_from(_, _))).

%!  handler_clause(+Spec, +Closure, +Options, -Clause) is det.
%
%   Clause declares the handler, whose closure has a module.

handler_clause(Spec, Module:Closure, Given, http_routes:handler(Spec, Module:Closure, Options)) :-
    must_be(nonvar, Spec),
    must_be(callable, Closure),
    must_be(list, Given),
    (   atomic(Spec),
        \+ sub_atom(Spec, 0, _, _, /)
    ->  domain_error(absolute_http_location, Spec)
    ;   maplist(plain_option(Module), Given, Options)
    ).

plain_option(Module, Given, Option) :-
    must_be(nonvar, Given),
    (   atom(Given)
    ->  Option =.. [Given, true]
    ;   Given = condition(Goal)
    ->  Option = condition(Module:Goal)
    ;   Option = Given
    ).

%!  add_handler(+Spec, +Closure, +Options) is det.
%
%   Declares a handler while the program runs. It replaces one that would never be chosen again.

add_handler(Spec, Closure, Given) :-
    handler_clause(Spec, Closure, Given, _:handler(_, _, Options)),
    transaction(( forall(( clause(handler(Old, _, OldOptions), true, Reference), Old-OldOptions =@= Spec-Options ),
                         erase(Reference)),
                  assertz(handler(Spec, Closure, Options))
                )),
    retractall(built_from(_, _)).

%!  delete_handlers(+Which) is det.
%
%   Which is id(Id) or path(Spec).

delete_handlers(Which) :-
    forall(( clause(handler(Spec, Closure, Options), true, Reference), is_meant(Which, Spec, Closure, Options) ),
           erase(Reference)).

is_meant(id(Id), _, _:Closure, Options) :-
    ( memberchk(id(Own), Options) -> Own == Id ; functor(Closure, Id, _) ).
is_meant(path(Wanted), Spec, _, _) :-
    place(Wanted, Path, Segments),
    place(Spec, Path, Own),
    Own =@= Segments.

%!  route_for(+Path, -Route) is nondet.
%
%   Route serves Path, and the variables of its pattern are bound. The best comes first.

route_for(Path, Route) :-
    refresh,
    (   exact(Path, Route)
    ;   partial(Start, Route),
        atom_concat(Start, Rest, Path),
        arg(2, Route, Kind),
        matches(Kind, Rest)
    ),
    is_enabled(Route).

matches(prefix, _).
matches(pattern(Segments), Rest) :-
    atomic_list_concat(Given, /, Rest),
    segments_match(Segments, Given).

%   A variable at the end takes all that is left.
segments_match([Segment|Segments], Given) :-
    (   Segments == []
    ->  atomic_list_concat(Given, /, Last),
        Segment = Last
    ;   Given = [Segment|Rest],
        segments_match(Segments, Rest)
    ).

is_enabled(route(_, _, _, Options, _)) :-
    (   memberchk(condition(Goal), Options)
    ->  \+ \+ Goal
    ;   true
    ).

%!  any_route(-Route) is nondet.
%
%   Route is in the table.

any_route(Route) :-
    refresh,
    ( exact(_, Route) ; partial(_, Route) ),
    is_enabled(Route).

%!  named_route(+Name, +Kind, -Route) is nondet.
%
%   Route has the option id(Name) if Kind is `id`, and a closure called Name if Kind is `closure`.

named_route(Name, Kind, Route) :-
    refresh,
    named(Name, Kind, Route),
    is_enabled(Route).

refresh :-
    '$changed_in'(http_routes:handler(_, _, _), Handlers),
    '$changed_in'(http:location(_, _, _), Locations),
    (   built_from(Handlers, Locations)
    ->  true
    ;   with_mutex(http_routes, rebuild(Handlers, Locations))
    ).

rebuild(Handlers, Locations) :-
    findall(Rank-Route, declared(Rank, Route), Oldest),
    reverse(Oldest, Newest),
    sort(1, @>=, Newest, Ranked),
    pairs_values(Ranked, Routes),
    include(is_prefix, Routes, Prefixes),
    transaction(( maplist(retractall, [exact(_, _), partial(_, _), named(_, _, _), built_from(_, _)]),
                  forall(member(Route, Routes), enter(Route, Prefixes)),
                  forall(( exact(_, Route) ; partial(_, Route) ), enter_names(Route)),
                  assertz(built_from(Handlers, Locations))
                )).

is_prefix(route(_, prefix, _, _, _)).

declared(rank(Length, Fixed, Count, Priority), route(Path, Kind, Closure, Options, plan(Priority, _, _, _))) :-
    handler(Spec, Closure, Options),
    % One faulty declaration must not take the whole server down.
    catch(place(Spec, Path, Segments), error(Formal, _), ( print_message(warning, error(Formal, _)), fail )),
    (   Segments \== []
    ->  Kind = pattern(Segments)
    ;   memberchk(prefix(true), Options)
    ->  Kind = prefix
    ;   Kind = exact
    ),
    atom_length(Path, Length),
    include(nonvar, Segments, Constants),
    length(Constants, Fixed),
    length(Segments, Count),
    option(priority(Priority), Options, 0).

%   Path leads up to the first variable of Spec, and Segments go on from there.
place(Spec, Path, []) :-
    ground(Spec),
    !,
    http_absolute_location(Spec, Path, []).
place(Spec, Path, [Variable|Segments]) :-
    (   Spec =.. [Alias, Relative]
    ->  Base =.. [Alias, '.'],
        http_absolute_location(Base, Start, [])
    ;   Relative = Spec,
        Start = (/)
    ),
    phrase(segments(Relative), All),
    once(( append(Fixed, [Variable|Segments], All), var(Variable) )),
    append(Fixed, [''], Folders),
    atomic_list_concat(Folders, /, Middle),
    atom_concat(Start, Middle, Path).

segments(Term) -->
    (   { var(Term) }
    ->  [Term]
    ;   { Term = Left/Right }
    ->  segments(Left),
        segments(Right)
    ;   { atomic_list_concat(Parts, /, Term), exclude(==(''), Parts, Segments) },
        Segments
    ).

%   The options of a prefix handler are the defaults of the handlers below it.
enter(route(Path, Kind, Closure, Own, Plan), Prefixes) :-
    findall(Options,
            (   member(route(Start, _, _, Options, _), Prefixes),
                atom_concat(Start, Rest, Path),
                ( Rest \== '' -> true ; Kind \== prefix )
            ),
            Inherited),
    append(Inherited, Defaults),
    (   memberchk(hide_children(true), Defaults)
    ->  true
    ;   exclude(is_personal, Defaults, Shared),
        append(Own, Shared, All),
        plan([Own|Inherited], All, Plan),
        Route = route(Path, Kind, Closure, All, Plan),
        ( Kind == exact -> assertz(exact(Path, Route)) ; assertz(partial(Path, Route)) )
    ).

enter_names(Route) :-
    Route = route(_, _, _:Closure, Options, _),
    functor(Closure, Name, _),
    assertz(named(Name, closure, Route)),
    (   memberchk(id(Id), Options),
        ground(Id)
    ->  assertz(named(Id, id, Route))
    ;   true
    ).

is_personal(Option) :-
    functor(Option, Name, _),
    memberchk(Name, [id, prefix, priority, condition, method, methods]).

plan(Levels, Options, plan(_, Methods, Seconds, Steps)) :-
    (   member(Level, Levels),
        ( memberchk(method(_), Level) ; memberchk(methods(_), Level) )
    ->  findall(Method, listed_method(Level, Method), Listed),
        ( ( Listed == [] ; memberchk(*, Listed) ) -> Methods = any ; Methods = Listed )
    ;   Methods = any
    ),
    option(time_limit(Given), Options, default),
    ( Given == default -> setting(http:time_limit, Limit) ; Limit = Given ),
    ( Limit == 0 -> Seconds = infinite ; Seconds = Limit ),
    include(is_step(Options), [method(_), authentication(_), chunked(_), spawn(_)], Steps).

listed_method(Options, Method) :-
    (   member(method(Method), Options),
        nonvar(Method)
    ;   member(methods(Methods), Options),
        member(Method, Methods)
    ).

is_step(Options, Step) :-
    memberchk(Step, Options).
