:- module(http_server, [http_server/1]).
:- reexport(thread_httpd).
:- reexport(http_dispatch, except([http_safe_file/2])).
:- reexport(http_wrapper, [http_current_request/1, http_peer/2]).
:- reexport(http_parameters, [http_parameters/2, http_parameters/3]).
:- reexport(html_write, [reply_html_page/2, html//1, (html_meta)/1, op(_, _, _)]).
:- reexport(http_json,
            [ reply_json_dict/1,
              reply_json_dict/2,
              http_read_json_dict/2,
              http_read_json_dict/3,
              is_json_content_type/1
            ]).
:- use_module(http_dyn_workers).

/** <module> All that most HTTP servers need
*/

:- meta_predicate http_server(:).

%!  http_server(:Options) is det.
%
%   Starts a server for the handlers of http_handler/3. Options are those of http_server/2, or just
%   a port. Without a port it takes a free one on `localhost`.

http_server(Module:Given) :-
    (   \+ is_list(Given)
    ->  Options = [port(Given)]
    ;   ( option(port(_), Given) ; option(unix_socket(_), Given) )
    ->  Options = Given
    ;   Options = [port(localhost:_)|Given]
    ),
    http_server(http_dispatch, Module:Options).
