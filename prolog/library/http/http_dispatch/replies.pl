% Part of library(http/http_dispatch): handlers that come ready made. They end by throwing the reply.

%!  http_redirect(+How, +To, +Request) is det.
%
%   Sends the client to To, which is a URL, Alias(Relative), location_by_id(Id), #(Id) or
%   #(Id)+Parameters. How is `moved`, `moved_temporary` or `see_other`.

http_redirect(How, To, Request) :-
    must_be(oneof([moved, moved_temporary, see_other]), How),
    must_be(ground, To),
    (   ( To = Spec+Parameters ; To-Parameters = Spec-[] ),
        handler_id(Spec, Id)
    ->  http_link_to_id(Id, Parameters, Location)
    ;   option(path(Here), Request, /),
        http_absolute_location(To, Location, [relative_to(Here)])
    ),
    Status =.. [How, Location],
    throw(http_reply(Status)).

%!  http_404(+Options, +Request) is det.
%
%   Answers that there is no such page. With index(To), the handler's own path is redirected there.

http_404(Options, Request) :-
    (   option(index(To), Options),
        \+ memberchk(path_info(_), Request)
    ->  http_redirect(moved, To, Request)
    ;   memberchk(path(Path), Request),
        throw(http_reply(not_found(Path)))
    ).

%!  http_reply_file(+File, +Options, +Request) is det.
%
%   Answers with a file, or the range of it that is asked for. The options are mime_type(Type),
%   headers(Fields), cache(false) to send it though the client has it, static_gzip(true) to prefer
%   File.gz, and unsafe(true) to skip http_safe_file/2.

http_reply_file(Spec, Options, Request) :-
    option(path(Path), Request, /),
    if_unhandled(permission_error(read, file, Spec), forbidden(Path)),
    http_safe_file(Spec, Options),
    if_unhandled(existence_error(source_sink, Spec), not_found(Path)),
    absolute_file_name(Spec, File, [access(read)]),
    ( exists_file(File) -> true ; existence_error(source_sink, Spec) ),
    ( option(mime_type(Type), Options) -> true ; file_mime_type(File, Type) ),
    option(headers(Fields), Options, []),
    file_status(File, Type, Options, Request, Status),
    throw(http_reply(Status, Fields)).

file_status(File, Type, Options, Request, Status) :-
    time_file(File, Changed),
    (   option(cache(false), Options)
    ->  Status = tmp_file(Type, File)
    ;   memberchk(if_modified_since(Since), Request),
        parse_time(Since, rfc_1123, Known),
        floor(Changed) =:= Known
    ->  Status = not_modified
    ;   memberchk(range(bytes(From, To)), Request),
        forall(memberchk(if_range(Date), Request), ( parse_time(Date, rfc_1123, Had), floor(Changed) =:= Had ))
    ->  Status = file(Type, File, bytes(From, To))
    ;   option(static_gzip(true), Options),
        memberchk(accept_encoding(Codings), Request),
        sub_atom(Codings, _, _, _, gzip),
        atom_concat(File, '.gz', Packed),
        exists_file(Packed),
        time_file(Packed, Made),
        Made >= Changed
    ->  Status = gzip_file(Type, Packed)
    ;   Status = file(Type, File)
    ).

%!  http_safe_file(+File, +Options) is det.
%
%   Checks that File, or Relative in Alias(Relative), is neither absolute nor has a `..` in it.
%   The option unsafe(true) lets everything pass.
%
%   @error permission_error(read, file, File) otherwise.

http_safe_file(Spec, Options) :-
    must_be(ground, Spec),
    (   ( option(unsafe(true), Options) ; stays_inside(Spec) )
    ->  true
    ;   permission_error(read, file, Spec)
    ).

stays_inside(Spec) :-
    (   Spec = Left/Right
    ->  stays_inside(Left),
        stays_inside(Right)
    ;   Spec =.. [_, Relative]
    ->  stays_inside(Relative)
    ;   atomic(Spec),
        split_string(Spec, "/\\", "", [First|Rest]),
        ( First == "" -> Rest == [] ; \+ sub_string(First, 0, _, _, "~"), \+ sub_string(First, 1, 1, _, ":") ),
        \+ memberchk("..", [First|Rest])
    ).

%!  http_switch_protocol(:Goal, +Options) is det.
%
%   Answers with the status 101 and headers(Fields), and goes on with call(Goal, In, Out) on the
%   streams of the connection. If Goal succeeds, closing them is its task.

http_switch_protocol(Goal, Options) :-
    throw(http_reply(switching_protocols(Goal, Options))).
