:- module(http_error, []).
:- use_module(library(broadcast), [listen/2]).
:- use_module(http_wrapper, [http_current_request/1]).

/** <module> Printing the errors of handlers

Once this is loaded, an error that is answered with the status 500 is also printed on standard error.
The page that the client gets never has a backtrace.
*/

:- listen(http(request_finished(_, _, error(Error), _, _)), report(Error)).

report(Error) :-
    http_current_request(Request),
    memberchk(method(Method), Request),
    memberchk(path(Path), Request),
    print_message(warning, http_handler_error(Method, Path, Error)).

:- multifile prolog:message//1.

prolog:message(http_handler_error(Method, Path, Error)) -->
    { upcase_atom(Method, Name) },
    [ '~w ~q: '-[Name, Path] ],
    prolog:translate_message(Error).
