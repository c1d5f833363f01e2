:- module(http_json,
          [ http_read_json/2,
            http_read_json/3,
            http_read_json_dict/2,
            http_read_json_dict/3,
            is_json_content_type/1,
            reply_json/1,
            reply_json/2,
            reply_json_dict/1,
            reply_json_dict/2
          ]).
:- use_module(library(http/support/body), []).
:- use_module(library(http/http_client), []).
:- use_module(library(http/support/transport)).
:- use_module(library(http/json)).
:- autoload(library(http/support/exchange), [if_unhandled/2]).

/** <module> JSON in requests and replies

Once this is loaded, http_post/4 takes json(Term) and json(Term, Options), and http_get/3 parses a
JSON reply: into a dict with json_object(dict), else into the terms of json_read/3. A server's error pages
are then JSON for the clients that prefer it.
*/

:- multifile
    http_body:typed_text/3,
    http_client:http_convert_data/4,
    http_status:speaks_json/0,
    json_type/1.

http_status:speaks_json.

http_body:typed_text(json(Term), Type, Text) :-
    http_body:typed_text(json(Term, []), Type, Text).
http_body:typed_text(json(Term, Options), 'application/json', Text) :-
    with_output_to(string(Text), write_json(Term, Options)).

http_client:http_convert_data(In, Fields, Data, Options) :-
    memberchk(content_type(Type), Fields),
    json_charset(Type, Charset),
    \+ at_end_of_stream(In),
    read_json(Charset, Options, Data, In).

read_json(Charset, Options, Data, In) :-
    with_text(In, Charset, parse_json(Options, Data)).

parse_json(Options, Data, In) :-
    (   option(json_object(dict), Options)
    ->  json_read_dict(In, Data, Options)
    ;   json_read(In, Data, Options)
    ).

%!  is_json_content_type(+Text) is semidet.
%
%   True for the media types of the multifile json_type/1.

is_json_content_type(Text) :-
    json_charset(Text, _).

json_charset(Text, Charset) :-
    header_value(content_type, Text, media(Type, Parameters)),
    ground(Type),
    json_type(Type),
    !,
    ( memberchk(charset=Charset, Parameters) -> true ; Charset = 'utf-8' ).

json_type(application/json).
json_type(application/jsonrequest).

%!  http_read_json(+Fields, -Term) is det.
%!  http_read_json(+Fields, -Term, +Options) is det.
%!  http_read_json_dict(+Fields, -Dict) is det.
%!  http_read_json_dict(+Fields, -Dict, +Options) is det.
%
%   Like http_read_data/3, for a body that must be JSON.

http_read_json(Fields, Term) :-
    http_read_json(Fields, Term, []).

http_read_json(Fields, Term, Options) :-
    ( option(content_type(Type), Options) -> true ; option(content_type(Type), Fields, '') ),
    (   json_charset(Type, Charset)
    ->  Fault = error(syntax_error(_), _),
        catch(with_body(Fields, read_json(Charset, Options, Found)), Fault, blame_client(Fault, bad_request)),
        Term = Found
    ;   blame_client(error(domain_error(mimetype, Type), _), unsupported_media_type)
    ).

blame_client(Error, Kind) :-
    Error = error(Formal, _),
    Status =.. [Kind, Error],
    if_unhandled(Formal, Status),
    throw(Error).

http_read_json_dict(Fields, Dict) :-
    http_read_json_dict(Fields, Dict, []).

http_read_json_dict(Fields, Dict, Options) :-
    http_read_json(Fields, Dict, [json_object(dict)|Options]).

%!  reply_json(+Term) is det.
%!  reply_json(+Term, +Options) is det.
%!  reply_json_dict(+Dict) is det.
%!  reply_json_dict(+Dict, +Options) is det.
%
%   Writes a header and JSON to the current output. The options are status(Code), content_type(Type)
%   and those of json_write/3.

reply_json(Term) :-
    reply_json(Term, []).

reply_json(Term, Options) :-
    write_header(Options),
    write_json(Term, Options).

reply_json_dict(Dict) :-
    reply_json_dict(Dict, []).

reply_json_dict(Dict, Options) :-
    write_header(Options),
    json_write_dict(current_output, Dict, Options).

write_header(Options) :-
    (   Options == []
    ->  write('Content-type: application/json; charset=UTF-8\n\n')
    ;   forall(option(status(Code), Options), format('Status: ~d~n', [Code])),
        option(content_type(Type), Options, 'application/json; charset=UTF-8'),
        header_line(content_type, Type, _),
        format('Content-type: ~w~n~n', [Type])
    ).

write_json(Term, Options) :-
    (   ( is_dict(Term) ; option(json_object(dict), Options) )
    ->  json_write_dict(current_output, Term, Options)
    ;   json_write(current_output, Term, Options)
    ).
