:- use_module(library(http/http_server)).
:- use_module(library(http/http_json)).
:- use_module(library(http/html_write)).

:- http_handler(root(square), square, [method(get)]).
:- http_handler(root(sum), sum, [method(post)]).
:- http_handler(root(table), table_page, []).
:- http_handler(root(echo/Token), echo(Token), []).

square(Request) :-
    http_parameters(Request, [n(N, [integer])]),
    Square is N*N,
    reply_json_dict(_{n: N, square: Square, tags: [oak, ash]}).

sum(Request) :-
    http_read_json_dict(Request, In),
    sum_list(In.numbers, Sum),
    reply_json_dict(_{sum: Sum}).

table_page(_) :-
    findall(tr([td(N), td(a(href('/square?n='+N), square))]), between(1, 20, N), Rows),
    reply_html_page(title('Squares'), [h1('Squares'), table(Rows)]).

%   Keeps its token in a global while other handlers run.
echo(Token, _) :-
    nb_setval(token, Token),
    Pause is random(20)/1000,
    sleep(Pause),
    nb_getval(token, Kept),
    format('Content-type: text/plain~n~n<~w>', [Kept]).

main :-
    http_server(http_dispatch, [port(localhost:Port), silent(true)]),
    format('~w~n', [Port]),
    flush_output,
    thread_get_message(_).
