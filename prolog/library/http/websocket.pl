:- module(websocket,
          [ http_upgrade_to_websocket/3,
            http_open_websocket/3,
            ws_send/2,
            ws_receive/2,
            ws_receive/3,
            ws_close/3,
            ws_property/2
          ]).
:- use_foreign_library(foreign(websocket)).
:- autoload(library(http/json), [atom_json_dict/3, json_write_dict/3]).

/** <module> WebSocket servers and clients

A WebSocket is a pair of streams. It can be closed, waited for and given a timeout as such, but
messages pass only through ws_send/2 and ws_receive/2.
*/

:- meta_predicate
    http_upgrade_to_websocket(1, +, +),
    http_open_websocket(+, -, :).

%!  http_upgrade_to_websocket(:Goal, +Options, +Request) is det.
%
%   A handler that accepts a WebSocket and runs call(Goal, WebSocket). It is closed when Goal ends,
%   unless guarded(false) is given. The other options are subprotocols(Names) and timeout(Seconds).

http_upgrade_to_websocket(Goal, Options, Request) :-
    (   memberchk(upgrade(Protocol), Request),
        downcase_atom(Protocol, websocket)
    ->  throw(http_reply(websocket(websocket:converse(Goal, Options))))
    ;   throw(http_reply(bad_request(format('This path takes only WebSocket connections', []))))
    ).

converse(Goal, Options, Reply) :-
    option(subprotocols(Names), Options, []),
    accept_websocket(Reply, Names, In-Out),
    stream_pair(Socket, In, Out),
    forall(option(timeout(Seconds), Options), set_stream(In, timeout(Seconds))),
    setup_call_catcher_cleanup(true, once(call(Goal, Socket)), Outcome, conclude(Outcome, Options, Socket)).

conclude(Outcome, Options, Socket) :-
    (   ( Outcome == exit, option(guarded(false), Options) ; \+ is_stream(Socket) )
    ->  true
    ;   ( Outcome == exit -> send_close(Socket, 1000, bye) ; send_close(Socket, 1011, 'The handler failed') ),
        close(Socket)
    ).

%!  http_open_websocket(+URL, -WebSocket, :Options) is det.
%
%   Connects to a `ws` or `wss` URL. The options are subprotocols(Names), and those of http_open/3
%   that shape the request.

http_open_websocket(URL, Socket, Module:Given) :-
    use_module(library(http/http_open), []),
    ( atomic(URL), atom_concat(ws, Rest, URL) -> atom_concat(http, Rest, Location) ; Location = URL ),
    http_open:prepared_request(Location, Module:Given, Address, Options),
    http_open:request_headers(Address, Options, [], Headers),
    option(subprotocols(Names), Options, []),
    open_websocket(Address, Headers, Names, Options, In-Out),
    forall(option(timeout(Seconds), Options), set_stream(In, timeout(Seconds))),
    stream_pair(Socket, In, Out).

%!  ws_send(+WebSocket, +Message) is det.
%
%   Message is text(Term), string(Term), binary(Octets), json(Dict), prolog(Term), close(Code, Text),
%   or a dict as ws_receive/2 gives.

ws_send(Socket, Message) :-
    must_be(nonvar, Message),
    (   is_dict(Message)
    ->  get_dict(opcode, Message, Opcode),
        ( get_dict(format, Message, Format) -> true ; Format = string ),
        ( get_dict(data, Message, Data) -> true ; Data = "" ),
        ( get_dict(code, Message, Code) -> true ; Code = 1000 )
    ;   message_parts(Message, Opcode, Format, Code, Data)
    ->  true
    ;   type_error(ws_message, Message)
    ),
    serialized(Format, Data, Text),
    (   Opcode == close
    ->  send_close(Socket, Code, Text)
    ;   send_message(Socket, Opcode, Text)
    ).

message_parts(text(Data), text, string, _, Data).
message_parts(string(Data), text, string, _, Data).
message_parts(binary(Data), binary, string, _, Data).
message_parts(json(Data), text, json, _, Data).
message_parts(prolog(Data), text, prolog, _, Data).
message_parts(close(Code, Data), close, string, Code, Data).

serialized(Format, Data, Text) :-
    must_be(oneof([string, json, prolog]), Format),
    (   Format == json
    ->  with_output_to(string(Text), json_write_dict(current_output, Data, []))
    ;   Format == prolog
    ->  format(string(Text), '~k .~n', [Data])
    ;   format(string(Text), '~w', [Data])
    ).

%!  ws_receive(+WebSocket, -Message:dict) is det.
%!  ws_receive(+WebSocket, -Message:dict, +Options) is det.
%
%   Waits for a message, which has the keys `opcode`, `format` and `data`. The opcode is `text`,
%   `binary` or `close`; the last also has a `code`, unless its data is `end_of_file` because the
%   connection broke. The option format(json or prolog) parses a text, with the other options.

ws_receive(Socket, Message) :-
    ws_receive(Socket, Message, []).

ws_receive(Socket, Message, Options) :-
    receive_message(Socket, Received),
    message_pairs(Received, Options, Pairs),
    dict_pairs(Dict, websocket, Pairs),
    Message = Dict.

message_pairs(end_of_file, _, [opcode-close, data-end_of_file]).
message_pairs(close(Code, Text), _, [opcode-close, code-Code, format-string, data-Text]).
message_pairs(binary(Octets), _, [opcode-binary, format-string, data-Octets]).
message_pairs(text(Text), Given, [opcode-text, format-Format, data-Data]) :-
    select_option(format(Format), Given, Options, string),
    must_be(oneof([string, json, prolog]), Format),
    (   Format == json
    ->  atom_json_dict(Text, Data, Options)
    ;   Format == prolog
    ->  term_string(Data, Text, Options)
    ;   Data = Text
    ).

%!  ws_close(+WebSocket, +Code, +Reason) is det.
%
%   Says goodbye with Code, which is 1000 if all is well, and closes the streams.

ws_close(Socket, Code, Reason) :-
    call_cleanup(ws_send(Socket, close(Code, Reason)), close(Socket)).

%!  ws_property(+WebSocket, ?Property) is semidet.
%
%   Property is subprotocol(Name), with `''` if none was agreed.

ws_property(Socket, subprotocol(Name)) :-
    subprotocol(Socket, Name).
