:- module('$validate_endpoint', []).
:- autoload(library(http/http_open), [http_open/3]).

/** <module> The requests of `hornbeam validate --endpoint` */

%   reply_to(+URL, +Form, +Options, -JSON) is det.
%
%   @error endpoint_error(Reason) unless the server answers the query in full.

reply_to(URL, Form, Options, JSON) :-
    setup_call_cleanup(
        http_open(URL, In,
                  [ post(string('application/x-www-form-urlencoded', Form)),
                    request_header('Accept'='application/sparql-results+json'),
                    status_code(Status), header(content_type, Type), header(x_sql_state, State)
                  | Options
                  ]),
        ( set_stream(In, encoding(utf8)), read_string(In, _, JSON) ),
        close(In)),
    (   refusal(Status, Type, State, JSON, Reason)
    ->  throw(error(endpoint_error(Reason), _))
    ;   true
    ).

refusal(Status, _, _, Body, Reason) :-
    Status \== 200,
    split_string(Body, "\n", " \r", Lines),
    once(( member(Line, Lines), Line \== "" ; Line = "" )),
    once(( sub_string(Line, 0, 300, _, Start) ; Start = Line )),
    format(string(Reason), "answers with status ~w: ~w", [Status, Start]).
refusal(_, Type, _, _, Reason) :-
    \+ sub_atom(Type, _, _, _, json),
    format(string(Reason), "answers with ~w, not with SPARQL results in JSON", [Type]).
% Virtuoso gives what it has found by the end of its time limit, and says so only here.
refusal(_, _, State, _, "ran out of time, and gave part of an answer") :-
    State \== ''.

:- multifile prolog:error_message//1.

prolog:error_message(endpoint_error(Reason)) -->
    [ 'The endpoint ~w'-[Reason] ].
