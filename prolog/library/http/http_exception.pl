:- module(http_exception, [map_exception_to_http_status/4]).

/** <module> The status of the reply when a handler raises an exception

A program adds its own rules with http:map_exception_to_http_status_hook/4, or names the errors that
mean a bad request with http:bad_request_error(Formal, Context).
*/

:- multifile
    http:map_exception_to_http_status_hook/4,
    http:bad_request_error/2.

%!  map_exception_to_http_status(+Ball, -Status, -Fields, -Context) is det.
%
%   Ball stands for the same as http_reply(Status, Fields, Context).

map_exception_to_http_status(Ball, Status, Fields, Context) :-
    (   http:map_exception_to_http_status_hook(Ball, Status, Fields, Context)
    ->  true
    ;   thrown_reply(Ball, Status, Fields, Context)
    ->  true
    ;   Fields-Context = []-[],
        (   Ball = error(Formal, Detail),
            nonvar(Formal),
            error_status(Formal, Detail, Found)
        ->  Status = Found
        ;   Status = server_error(Ball)
        )
    ).

thrown_reply(http_reply(Status), Status, [], []).
thrown_reply(http_reply(Status, Fields), Status, Fields, []).
thrown_reply(http_reply(Status, Fields, Context), Status, Fields, Context).
thrown_reply(http(not_modified), not_modified, [], []).

error_status(Formal, _, Status) :-
    nb_current(http_fault, Noted-Status),
    Noted =@= Formal.
error_status(existence_error(http_location, Path), _, not_found(Path)).
error_status(permission_error(http_method, Method, Path), _, method_not_allowed(Method, Path)).
error_status(permission_error(_, http_location, Path), _, forbidden(Path)).
error_status(resource_error(threads_in_pool(_)), _, busy).
error_status(resource_error(What), Detail, resource_error(error(resource_error(What), Detail))).
error_status(Formal, Detail, bad_request(error(Formal, Detail))) :-
    ( nonvar(Detail), Detail = context(_, Context) -> true ; Context = Detail ),
    (   Formal = existence_error(http_parameter, _)
    ;   subsumes_term(http_parameter(_), Context)
    ;   http:bad_request_error(Formal, General),
        subsumes_term(General, Context)
    ).
