:- module(http_dispatch,
          [ http_dispatch/1,
            http_handler/3,
            http_delete_handler/1,
            http_request_expansion/2,
            http_current_handler/2,
            http_current_handler/3,
            http_location_by_id/2,
            http_link_to_id/3,
            http_reload_with_parameters/3,
            http_redirect/3,
            http_404/2,
            http_reply_file/3,
            http_safe_file/2,
            http_switch_protocol/2
          ]).
:- use_module(http_path).
:- use_module(http_wrapper, []).
:- use_module(support/exchange).
:- use_module(support/routes).
:- autoload(library(http/thread_httpd), [http_spawn/2]).
:- autoload(library(http/mimetype), [file_mime_type/2]).

/** <module> Handlers for the paths of a server
*/

:- meta_predicate
    http_handler(+, :, +),
    http_request_expansion(3, +),
    http_current_handler(?, :),
    http_current_handler(?, :, ?),
    http_switch_protocol(2, +).
:- multifile
    http:authenticate/3,
    html_write:expand_attribute_value//1,
    system:term_expansion/2.
:- dynamic expansions/1.
:- public has_handler/1.

:- include(http_dispatch/links).
:- include(http_dispatch/replies).

%!  http_handler(+Path, :Closure, +Options) is det.
%
%   Has requests for Path answered by call(Closure, Request). Path is an atom such as '/about', or
%   Alias(Relative) as in root(user/Name), whose variables take the segments of the request's path.
%   The options are listed in the manual's page on servers.

http_handler(Path, Closure, Options) :-
    add_handler(Path, Closure, Options).

%   As a clause, a declaration goes when its file is loaded again without it.
system:term_expansion((:- http_handler(Path, Closure, Options)), Clause) :-
    prolog_load_context(module, Module),
    \+ ( current_predicate(Module:http_handler/3),
         \+ predicate_property(Module:http_handler(_, _, _), imported_from(http_dispatch))
       ),
    strip_module(Module:Closure, Home, Plain),
    handler_clause(Path, Home:Plain, Options, Clause).

%!  http_delete_handler(+Which) is det.
%
%   Removes the handlers with id(Id), or those for path(Path).

http_delete_handler(Which) :-
    must_be(nonvar, Which),
    (   ( Which = id(_) ; Which = path(_) )
    ->  delete_handlers(Which)
    ;   delete_handlers(path(Which))
    ).

%!  http_request_expansion(:Goal, +Rank) is det.
%
%   Has call(Goal, Request, Changed, Options) tried before each handler, with the handler's options.
%   The lowest Rank is first, and `authentication` has the rank 100.

http_request_expansion(Goal, Rank) :-
    must_be(number, Rank),
    ( retract(expansions(Old)) -> true ; Old = [100-authenticated] ),
    exclude(is_for(Goal), Old, Others),
    keysort([Rank-Goal|Others], New),
    assertz(expansions(New)).

is_for(Goal, _-Other) :-
    Other =@= Goal.

%!  http_dispatch(+Request) is semidet.
%
%   Answers Request with the handler whose path fits best.
%
%   @error existence_error(http_location, Path) if there is none.

http_dispatch(Given) :-
    memberchk(path(Path), Given),
    memberchk(method(Method), Given),
    chosen_route(Path, Method, route(Start, Kind, Closure, Options, plan(_, _, Seconds, Steps))),
    (   Kind == prefix,
        Start \== Path
    ->  atom_concat(Start, Rest, Path),
        Located = [path_info(Rest)|Given]
    ;   Located = Given
    ),
    ( current_reply(Reply) -> limit_time(Reply, Seconds) ; true ),
    (   expansions(Expansions)
    ->  foldl(expand(Options), Expansions, Located, Request)
    ;   Steps == []
    ->  Request = Located
    ;   authenticated(Located, Request, Options)
    ),
    b_setval(http_request, Request),
    run(Steps, Closure, Request).

chosen_route(Path, Method, Route) :-
    (   route_for(Path, Best)
    ->  Best = route(Start, _, _, _, plan(Priority, Methods, _, _)),
        (   ( Methods == any ; memberchk(Method, Methods) )
        ->  Route = Best
        ;   Route = route(Start, _, _, _, plan(Priority, Others, _, _)),
            route_for(Path, Route),
            Others \== any,
            memberchk(Method, Others)
        ->  true
        ;   refuse_method(Method, Path, Methods)
        )
    ;   atom_concat(Path, /, Folder),
        route_for(Folder, route(Folder, prefix, _, _, _))
    ->  folder_location(Path, Location),
        throw(http_reply(moved(Location)))
    ;   existence_error(http_location, Path)
    ).

refuse_method(Method, Path, Allowed) :-
    maplist(upcase_atom, Allowed, Names),
    atomic_list_concat(Names, ', ', Text),
    forall(current_reply(Reply), add_fields(Reply, [allow(Text)])),
    permission_error(http_method, Method, Path).

has_handler(Path) :-
    route_for(Path, _).

expand(Options, _-Goal, Given, Request) :-
    (   call(Goal, Given, Changed, Options)
    ->  Request = Changed
    ;   Request = Given
    ).

%   A kind of authentication that nothing knows lets nobody in.
authenticated(Given, Request, Options) :-
    (   memberchk(authentication(Kind), Options),
        Kind \== none
    ->  ( Kind = basic(_, _) -> use_module(library(http/http_authenticate), []) ; true ),
        (   http:authenticate(Kind, Given, Fields)
        ->  append(Fields, Given, Request)
        ;   memberchk(path(Path), Given),
            permission_error(access, http_location, Path)
        )
    ;   Request = Given
    ).

run([], Closure, Request) :-
    call(Closure, Request).
run([Step|Steps], Closure, Request) :-
    (   Step = spawn(Options)
    ->  http_spawn(run(Steps, Closure, Request), Options)
    ;   prepare(Step, Request),
        run(Steps, Closure, Request)
    ).

prepare(method(Method), Request) :-
    ( var(Method) -> memberchk(method(Method), Request) ; true ).
prepare(authentication(_), _).
prepare(chunked(IsChunked), _) :-
    forall(( IsChunked == true, current_reply(Reply) ), stream_reply(Reply, unknown)).

%!  http_current_handler(?Path, :Closure) is nondet.
%!  http_current_handler(?Path, :Closure, ?Options) is nondet.
%
%   True when Closure answers the requests for Path.

http_current_handler(Path, Closure) :-
    http_current_handler(Path, Closure, _).

http_current_handler(Path, Module:Closure, Options) :-
    (   atom(Path)
    ->  once(route_for(Path, Route))
    ;   Route = route(Path, _, _, _, _),
        any_route(Route)
    ),
    Route = route(_, _, Home:Plain, Options, _),
    (   Module = Home
    ->  Closure = Plain
    ;   Closure = Home:Plain
    ).
