:- module(http_exchange,
          [ start_server/4,
            stop_server/1,
            limit_workers/2,
            current_reply/1,
            add_fields/2,
            restart_reply/2,
            stream_reply/2,
            finish_reply/1,
            abandon_reply/1,
            reply_outcome/3,
            limit_time/2,
            release_worker/1,
            switch_protocol/3,
            status_phrase/2,
            real_path/2,
            become_user/2,
            if_unhandled/2,
            folder_location/2
          ]).
:- use_foreign_library(foreign(httpd)).

/** <module> What the libraries of the HTTP server share

A reply is the stream that a handler starts with as its current output.
*/

:- dynamic http:mime_type_encoding/2.
:- multifile http:mime_type_encoding/2.

%!  current_reply(-Reply) is semidet.
%
%   Reply is that of the request which this thread is answering.

current_reply(Reply) :-
    nb_current(http_reply, Reply).

%!  add_fields(+Reply, +Fields) is semidet.
%
%   Adds Name(Value) terms to the header. Fails if that has been sent.

add_fields(_, []).
add_fields(Reply, [Field|Fields]) :-
    (   ( Field = (Name=Value) ; Field = Name-Value ; Field =.. [Name, Value] )
    ->  ( atomic(Value) -> Text = Value ; field_text(Value, Text) )
    ;   type_error(http_field, Field)
    ),
    add_field(Reply, Name, Text),
    add_fields(Reply, Fields).

field_text(Value, Text) :-
    (   var(Value)
    ->  instantiation_error(Value)
    ;   Value = set_cookie(Name, Content, Parameters)
    ->  maplist(field_text, [Name=Content|Parameters], Items),
        atomic_list_concat(Items, '; ', Text)
    ;   ( Value = Left/Right, Separator = (/) ; Value = (Left=Right), Separator = (=) )
    ->  atomic_list_concat([Left, Right], Separator, Text)
    ;   format(string(Text), '~w', [Value])
    ).

%!  if_unhandled(+Outcome, +Status) is det.
%
%   Notes that the client is to blame if the handler now ends in Outcome, which is `fail` or the
%   first argument of an error. It then gets Status and not 500.

if_unhandled(Outcome, Status) :-
    nb_setval(http_fault, Outcome-Status).

%!  folder_location(+Path, -Location) is det.
%
%   Location is Path with a slash after it. It begins with only one, since two would name a host.

folder_location(Path, Location) :-
    split_string(Path, "", "/", [Inside]),
    uri_encoded(path, Inside, Encoded),
    atomic_list_concat([/, Encoded, /], Location).
