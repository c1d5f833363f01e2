:- module(http_log,
          [ http_log/2,
            http_log_stream/1,
            http_log_close/1,
            http_logrotate/1
          ]).
:- use_module(library(broadcast), [broadcast/1, listen/2]).
:- use_module(library(settings), [setting/2, setting/4]).

/** <module> A log of the requests, as Prolog terms

Loading this writes request(Id, Time, Fields) and completed(Id, Seconds, Bytes, Code, Status) to the file
that the setting http:logfile names. Cookies, credentials and session ids are left out, and so are the
fields of http_log:nolog/1. The parameters of http_log:password_field/1 are masked.
*/

:- setting(http:logfile, callable, 'httpd.log', 'The file in which requests are logged, or \'\' for none').

:- multifile nolog/1, password_field/1.
:- dynamic log_stream/1.
:- volatile log_stream/1.

:- listen(http(request_start(Id, Request)), log_request(Id, Request)).
:- listen(http(request_finished(Id, Code, Status, Seconds, Bytes)), log_end(Id, Code, Status, Seconds, Bytes)).
:- listen(settings(changed(http:logfile, _, _)), http_log_close(changed)).
:- listen(logrotate, http_log_close(logrotate)).
:- at_halt(http_log_close(stopped)).

nolog(Field) :-
    functor(Field, Name, 1),
    memberchk(Name,
              [ input, protocol, session, cookie, authorization, proxy_authorization, x_api_key, accept,
                accept_encoding, accept_language, accept_charset, connection
              ]).

password_field(Name) :-
    memberchk(Name, [password, pwd0, pwd1, pwd2, access_token]).

log_request(Id, Request) :-
    exclude(nolog, Request, Kept),
    (   memberchk(search(Pairs), Kept),
        maplist(masked, Pairs, Masked),
        Masked \== Pairs
    ->  subtract(Kept, [search(_), request_uri(_)], Others),
        Fields = [search(Masked)|Others]
    ;   Fields = Kept
    ),
    get_time(Now),
    format_time(string(Date), '%+', Now),
    http_log('/*~s*/ request(~q, ~3f, ~q).~n', [Date, Id, Now, Fields]).

masked(Name=Value, Name=Shown) :-
    ( password_field(Name) -> Shown = '****' ; Shown = Value ).

%   A status may hold a stream or a whole page, so only its name is logged.
log_end(Id, Code, Status, Seconds, Bytes) :-
    (   Status = error(Error)
    ->  message_to_string(Error, Text),
        Logged = error(Text)
    ;   functor(Status, Logged, _)
    ),
    http_log('completed(~q, ~6f, ~q, ~q, ~q).~n', [Id, Seconds, Bytes, Code, Logged]).

%!  http_log(+Format, +Arguments) is det.
%
%   Writes to the log, as format/3 does, if there is one.

http_log(Format, Arguments) :-
    with_mutex(http_log,
               forall(http_log_stream(Out), ( format(Out, Format, Arguments), flush_output(Out) ))).

%!  http_log_stream(-Stream) is semidet.
%
%   Stream is the log, opened if need be. Fails if there is none, or after a warning if it cannot be opened.

http_log_stream(Stream) :-
    with_mutex(http_log, ( log_stream(Found) -> true ; open_log(Found) )),
    Found \== none,
    Stream = Found.

open_log(Stream) :-
    setting(http:logfile, Spec),
    (   Spec \== '',
        broadcast(http_log_open(Spec)),
        catch(( absolute_file_name(Spec, File), open(File, append, Stream, [encoding(utf8)]) ),
              error(Formal, Context),
              ( print_message(warning, error(Formal, Context)), fail ))
    ->  note(Stream, started)
    ;   Stream = none
    ),
    assertz(log_stream(Stream)).

note(Stream, Event) :-
    get_time(Now),
    format(Stream, 'server(~q, ~0f).~n', [Event, Now]).

%!  http_log_close(+Reason) is det.
%
%   Notes Reason and closes the log. The next request opens it again.

http_log_close(Reason) :-
    with_mutex(http_log,
               forall(( retract(log_stream(Stream)), is_stream(Stream) ), ( note(Stream, Reason), close(Stream) ))).

%!  http_logrotate(+Options) is det.
%
%   Renames the log to File.1, and earlier ones in turn, if it has min_size(Bytes), by default a
%   million. It keeps keep_logs(Count) of them, by default 10.

http_logrotate(Options) :-
    setting(http:logfile, Spec),
    option(min_size(Least), Options, 1_000_000),
    option(keep_logs(Count), Options, 10),
    (   absolute_file_name(Spec, File),
        exists_file(File),
        size_file(File, Size),
        Size >= Least
    ->  with_mutex(http_log, ( http_log_close(rotated), shift_logs(File, File, 1, Count) ))
    ;   true
    ).

shift_logs(File, Base, Number, Count) :-
    (   \+ exists_file(File)
    ->  true
    ;   Number > Count
    ->  delete_file(File)
    ;   atomic_list_concat([Base, '.', Number], Older),
        Next is Number+1,
        shift_logs(Older, Base, Next, Count),
        rename_file(File, Older)
    ).
