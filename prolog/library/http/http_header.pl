:- module(http_header,
          [ http_parse_header_value/3,
            http_parse_header/2,
            http_read_header/2,
            http_read_request/2,
            http_read_reply_header/2,
            http_join_headers/3,
            http_post_data/3,
            http_timestamp/2
          ]).
:- use_module(library(http/support/body)).
:- use_module(library(http/support/transport)).

/** <module> HTTP header fields

A field is Name(Value), with Name in lower case and `_` for `-`.
*/

%!  http_parse_header_value(+Name, +Text, -Value) is semidet.
%
%   Fails for a field that has no structure.

http_parse_header_value(Name, Text, Value) :-
    header_value(Name, Text, Value).

%!  http_parse_header(+Codes, -Fields) is det.
%!  http_read_header(+Stream, -Fields) is det.
%
%   Fields are those up to the first empty line.

http_parse_header(Codes, Fields) :-
    setup_call_cleanup(open_string(Codes, In), http_read_header(In, Fields), close(In)).

http_read_header(In, Fields) :-
    read_string(In, "\n", "\r", _, Line),
    (   Line == ""
    ->  Fields = []
    ;   sub_string(Line, Before, 1, After, :)
    ->  sub_string(Line, 0, Before, _, Left),
        sub_string(Line, _, After, 0, Right),
        maplist(trimmed, [Left, Right], [Name, Text]),
        header_field(Name, Text, Field),
        Fields = [Field|Rest],
        http_read_header(In, Rest)
    ;   syntax_error(http_parameter(Line))
    ).

trimmed(Text, Trimmed) :-
    split_string(Text, "", " \t", [Trimmed]).

%!  http_read_request(+Stream, -Request) is det.
%
%   Reads the head of a request, for a server that uses sockets itself. Request is a list as a
%   handler gets, or `end_of_file`.

http_read_request(In, Request) :-
    read_line_to_string(In, Line),
    (   Line == end_of_file
    ->  Request = Line
    ;   atomic_list_concat([Verb, Target, Protocol], ' ', Line),
        protocol_version(Protocol, Version)
    ->  downcase_atom(Verb, Method),
        uri_components(Target, uri_components(_, _, Encoded, Query, _)),
        uri_encoded(path, Path, Encoded),
        findall(search(Pairs), ( nonvar(Query), form_fields(Query, Pairs) ), Search),
        http_read_header(In, Header),
        ( selectchk(host(Host:Port), Header, Others) -> Fields = [host(Host), port(Port)|Others] ; Fields = Header ),
        append([input(In), method(Method), request_uri(Target), path(Path)|Search], [http_version(Version)|Fields], Request)
    ;   syntax_error(http_request_line(Line))
    ).

protocol_version(Protocol, Major-Minor) :-
    split_string(Protocol, "/.", "", ["HTTP"|Numbers]),
    maplist(number_string, [Major, Minor], Numbers).

%!  http_read_reply_header(+Stream, -Reply) is det.
%
%   Reads a status line and the fields after it, as input/1, http_version/1, status/3 and the fields.

http_read_reply_header(In, [input(In), http_version(Version), status(Code, Name, Comment)|Fields]) :-
    read_string(In, "\n", "\r", _, Line),
    (   atomic_list_concat([Protocol, CodeText|Words], ' ', Line),
        protocol_version(Protocol, Version),
        atom_number(CodeText, Code)
    ->  atomic_list_concat(Words, ' ', Comment),
        (   Code =:= 200
        ->  Name = ok
        ;   atomic_list_concat(Words, '_', Joined),
            downcase_atom(Joined, Name)
        ),
        http_read_header(In, Fields)
    ;   syntax_error(http_reply_header(Line))
    ).

%!  http_join_headers(+Defaults, +Fields, -Joined) is det.
%
%   Joined is Fields, and each of Defaults whose name is not among them.

http_join_headers(Defaults, Fields, Joined) :-
    exclude(has_name_in(Fields), Defaults, Missing),
    append(Missing, Fields, Joined).

has_name_in(Fields, Field) :-
    functor(Field, Name, Arity),
    functor(Pattern, Name, Arity),
    memberchk(Pattern, Fields).

%!  http_post_data(+Data, +Out, +ExtraFields) is det.
%
%   Writes the header fields, the empty line and the body for Data.

http_post_data(Data, Out, Extra) :-
    request_body(Data, Type, Parts),
    maplist(part_octets, Parts, Pieces),
    atomics_to_string(Pieces, Octets),
    string_length(Octets, Length),
    http_join_headers([content_length(Length), content_type(Type)], Extra, Fields),
    forall(( member(Field, Fields), Field =.. [Name, Value] ),
           ( header_line(Name, Value, Line), format(Out, '~w\r\n', [Line]) )),
    stream_property(Out, encoding(Encoding)),
    (   Encoding == wchar_t
    ->  format(Out, '\r\n~w', [Octets])
    ;   setup_call_cleanup(set_stream(Out, encoding(octet)),
                           format(Out, '\r\n~w', [Octets]),
                           set_stream(Out, encoding(Encoding)))
    ).

part_octets(Part, Octets) :-
    (   Part = file(File)
    ->  read_file_to_string(File, Octets, [type(binary)])
    ;   text_to_string(Part, Octets)
    ).

%!  http_timestamp(+Time, -Text:atom) is det.
%
%   Text is the time stamp as HTTP writes a date.

http_timestamp(Time, Text) :-
    http_date(Time, Text).
