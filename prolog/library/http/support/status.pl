:- module(http_status, [send_status/5]).
:- use_module(library(http/support/transport)).
:- use_module(exchange).
:- autoload(library(http/html_write), [page//2, print_html/1]).
:- autoload(library(http/json), [json_write_dict/2]).
:- autoload(library(http/mimetype), [file_content_type/3]).

/** <module> The replies that a handler throws: files, redirects and errors
*/

:- multifile
    http:status_page/3,
    http:status_page_hook/3,
    speaks_json/0.

%!  send_status(+Status, +Fields, +Context, +Request, +Reply) is det.
%
%   Writes the reply for http_reply(Status, Fields, Context) to the current output, which is Reply.

send_status(Status, Fields, Context, Request, Reply) :-
    must_be(nonvar, Status),
    exclude(is_question, Fields, Extra),
    (   content(Status, Own, Body)
    ->  add_fields(Reply, Own),
        add_fields(Reply, Extra),
        nl,
        send_body(Body, Request, Reply)
    ;   status(Status, Code, Own, Details)
    ->  add_fields(Reply, [status(Code)|Own]),
        add_fields(Reply, Extra),
        describe(Status, Code, Details, Context, Request)
    ;   domain_error(http_reply, Status)
    ).

is_question(content_length(_)).

content(html(Tokens), [content_type('text/html')], html(Tokens)).
content(bytes(Type, Bytes), [content_type(Type)], bytes(Bytes)).
content(stream(In, Length), [], stream(In, Length)).
content(no_content, [status(204)], bytes("")).
content(not_modified, [status(304)], bytes("")).
content(tmp_file(Type, File), [content_type(Text)], file(File, 0, Size)) :-
    file_content_type(File, Type, Text),
    size_file(File, Size).
content(file(Type, File), [last_modified(Date)|Fields], Body) :-
    time_file(File, Time),
    http_date(Time, Date),
    content(tmp_file(Type, File), Fields, Body).
content(gzip_file(Type, File), [content_encoding(gzip), vary('Accept-Encoding')|Fields], Body) :-
    content(file(Type, File), Fields, Body).
content(file(Type, File, bytes(From, To)), Fields, Body) :-
    content(file(Type, File), Whole, file(_, _, Size)),
    ( To == end -> Last is Size-1 ; Last is min(To, Size-1) ),
    (   From =< Last
    ->  format(atom(Range), 'bytes ~d-~d/~d', [From, Last, Size]),
        Fields = [status(206), content_range(Range)|Whole],
        Length is Last-From+1,
        Body = file(File, From, Length)
    ;   format(atom(Range), 'bytes */~d', [Size]),
        Fields = [status(416), content_range(Range)],
        Body = bytes("")
    ).

send_body(html(Tokens), _, _) :-
    print_html(Tokens).
send_body(bytes(Bytes), _, Reply) :-
    set_stream(Reply, encoding(octet)),
    text_to_string(Bytes, Octets),
    write(Reply, Octets).
send_body(file(File, From, Length), Request, Reply) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]),
                       ( seek(In, From, bof, _), send_body(stream(In, Length), Request, Reply) ),
                       close(In)).
send_body(stream(In, Length), Request, Reply) :-
    set_stream(Reply, encoding(octet)),
    stream_reply(Reply, Length),
    (   memberchk(method(head), Request)
    ->  true
    ;   copy_stream_data(In, Reply, Length)
    ).

%   status(+Status, -Code, -Fields, -Details): the message among the details is text or html(Spec).
status(created(To), 201, Fields, Details) :-
    pointing(To, 'Created', Fields, Details).
status(moved(To), 301, Fields, Details) :-
    pointing(To, 'Moved to', Fields, Details).
status(moved_temporary(To), 302, Fields, Details) :-
    pointing(To, 'Moved temporary to', Fields, Details).
status(see_other(To), 303, Fields, Details) :-
    pointing(To, 'See', Fields, Details).
status(bad_request(Error), 400, [], [message-Message]) :-
    error_text(Error, Message).
status(authorise(basic, Realm), Code, Fields, Details) :-
    status(authorise(basic(Realm)), Code, Fields, Details).
status(authorise(Method), 401, ['WWW-Authenticate'=Challenge], [message-'Authorization required']) :-
    challenge(Method, Challenge).
status(forbidden(Path), 403, [], [location-Path, message-Message]) :-
    format(string(Message), 'Forbidden: ~w', [Path]).
status(not_found(Path), 404, [], [location-Path, message-Message]) :-
    format(string(Message), 'Path not found: ~w', [Path]).
status(method_not_allowed(Method, Path), 405, [], [location-Path, method-Name, message-Message]) :-
    upcase_atom(Method, Name),
    format(string(Message), 'Method not allowed: ~w', [Name]).
status(not_acceptable(Why), 406, [], [message-html(Why)]).
status(unsupported_media_type(Error), 415, [], [message-Message]) :-
    error_text(Error, Message).
status(server_error(Error), 500, [], [message-Message]) :-
    error_text(Error, Message).
status(unavailable(Why), 503, [], [message-html(Why)]).
status(busy, 503, [], [message-'The server is busy: try again later']).
status(resource_error(Error), 503, [], [message-Message]) :-
    error_text(Error, Message).

pointing(To, Words, [location(Location)], [location-Location, message-Message]) :-
    format(codes(Codes), '~w', [To]),
    maplist(visible, Codes, Parts),
    atomic_list_concat(Parts, Location),
    format(string(Message), '~w: ~w', [Words, Location]).

visible(Code, Text) :-
    char_code(Char, Code),
    (   between(0'!, 0'~, Code)
    ->  Text = Char
    ;   uri_encoded(path, Char, Text)
    ).

challenge(basic(Realm), Challenge) :-
    atom_string(Realm, Text),
    format(atom(Challenge), 'Basic realm=~q', [Text]).
challenge(digest(Parameters), Challenge) :-
    format(atom(Challenge), 'Digest ~w', [Parameters]).

%   A backtrace, or the stacks that an overflow lists, would show the program and its data.
error_text(Error, Text) :-
    (   subsumes_term(error(_, _), Error),
        Error = error(Formal, Context),
        ( subsumes_term(context(prolog_stack(_), _), Context) ; subsumes_term(resource_error(_), Formal) )
    ->  message_to_string(error(Formal, _), Text)
    ;   message_to_string(Error, Text)
    ).

describe(Status, Code, Details, Context, Request) :-
    (   member(Key, [Status, Code]),
        ( http:status_page(Key, Context, Tokens) ; http:status_page_hook(Key, Context, Tokens) )
    ->  format('Content-Type: text/html~n~n'),
        print_html(Tokens)
    ;   wants_json(Request)
    ->  maplist(detail_text, Details, Pairs),
        dict_pairs(Dict, _, [code-Code|Pairs]),
        format('Content-Type: application/json; charset=UTF-8~n~n'),
        json_write_dict(current_output, Dict)
    ;   status_phrase(Code, Phrase),
        memberchk(message-Message, Details),
        ( Message = html(Body) -> true ; Body = p(Message) ),
        phrase(page(title([Code, ' ', Phrase]), [h1(Phrase), Body]), Tokens),
        format('Content-Type: text/html~n~n'),
        print_html(Tokens)
    ).

wants_json(Request) :-
    speaks_json,
    memberchk(accept(Ranges), Request),
    once(( member(media(Type, _, _, _), Ranges), member(Known, [application/json, text/html]), \+ Type \= Known )),
    Known == application/json.

detail_text(Key-Value, Key-Text) :-
    ( Value = html(Spec) -> true ; Spec = Value ),
    format(string(Text), '~w', [Spec]).
