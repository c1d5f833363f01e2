:- module(http_body, [request_body/3]).
:- use_module(library(http/http_transport)).

/** <module> The bodies of requests

This module is internal.
*/

:- multifile
    http:post_data_hook/3,
    typed_text/3.

%!  request_body(+Data, -Type, -Octets) is det.
%
%   Data is what http_post/4 takes.

request_body(Data, Type, Octets) :-
    must_be(nonvar, Data),
    (   hooked_body(Data, Type, Octets)
    ->  true
    ;   typed_text(Data, Type, Text)
    ->  utf8_octets(Text, Octets)
    ;   typed_octets(Data, Type, Octets)
    ->  true
    ;   domain_error(http_post_data, Data)
    ).

%   The hook writes a header, an empty line and the body.
hooked_body(Data, Type, Octets) :-
    \+ \+ clause(http:post_data_hook(Data, _, _), _),
    new_memory_file(File),
    setup_call_cleanup(open_memory_file(File, write, Out, [encoding(octet)]),
                       once(http:post_data_hook(Data, Out, [])),
                       close(Out)),
    memory_file_to_string(File, Message, octet),
    split_message(Message, Type, Octets).

split_message(Message, Type, Octets) :-
    open_string(Message, In),
    call_cleanup(( http_header:http_read_header(In, Fields), read_string(In, _, Octets) ), close(In)),
    option(content_type(Type), Fields, 'application/octet-stream').

typed_text(atom(Text), 'text/plain; charset=UTF-8', Text).
typed_text(string(Text), 'text/plain; charset=UTF-8', Text).
typed_text(codes(Text), 'text/plain; charset=UTF-8', Text).
typed_text(atom(Type, Text), Type, Text).
typed_text(string(Type, Text), Type, Text).
typed_text(codes(Type, Text), Type, Text).
typed_text(form(Fields), 'application/x-www-form-urlencoded', Text) :-
    maplist(field, Fields, Pairs),
    form_text(Pairs, Text).
typed_text(xml(DOM), Type, Text) :-
    typed_text(xml('text/xml', DOM, []), Type, Text).
typed_text(xml(Type, DOM), Type, Text) :-
    typed_text(xml(Type, DOM, []), Type, Text).
typed_text(xml(Type, DOM, Options), Type, Text) :-
    new_memory_file(File),
    setup_call_cleanup(open_memory_file(File, write, Out), xml_write(Out, DOM, Options), close(Out)),
    memory_file_to_string(File, Text).
typed_text(html(Tokens), 'text/html; charset=UTF-8', Text) :-
    with_output_to(string(Text), html_write:print_html(Tokens)).

typed_octets(bytes(Type, Bytes), Type, Bytes).
typed_octets(file(File), Type, Octets) :-
    file_name_extension(_, Extension, File),
    downcase_atom(Extension, Lower),
    ( extension_type(Lower, Type) -> true ; Type = 'application/octet-stream' ),
    typed_octets(file(Type, File), Type, Octets).
typed_octets(file(Type, File), Type, Octets) :-
    read_file_to_string(File, Octets, [type(binary)]).
typed_octets(memory_file(Type, File), Type, Octets) :-
    memory_file_to_string(File, Octets, octet).
typed_octets(form_data(Fields), Type, Octets) :-
    multipart('form-data', Fields, Type, Octets).
typed_octets([Field|Fields], Type, Octets) :-
    multipart(mixed, [Field|Fields], Type, Octets).

extension_type(Extension, Type) :-
    memberchk(Extension-Type,
              [ txt-'text/plain', pl-'text/plain', html-'text/html', csv-'text/csv', xml-'text/xml',
                ttl-'text/turtle', rdf-'application/rdf+xml', json-'application/json',
                pdf-'application/pdf', zip-'application/zip', png-'image/png', gif-'image/gif',
                jpg-'image/jpeg', jpeg-'image/jpeg', svg-'image/svg+xml'
              ]).

field(Field, Name=Value) :-
    must_be(compound, Field),
    (   ( Field = (Name=Value) ; Field = Name-Value ; Field =.. [Name, Value] )
    ->  true
    ;   type_error(form_field, Field)
    ).

%   RFC 7578.
multipart(Subtype, Fields, Type, Octets) :-
    maplist(part, Fields, Parts),
    between(0, inf, N),
    format(atom(Boundary), 'hornbeam-boundary-~d-', [N]),
    \+ ( member(Part, Parts), sub_string(Part, _, _, _, Boundary) ),
    !,
    format(atom(Type), 'multipart/~w; boundary=~w', [Subtype, Boundary]),
    with_output_to(string(Octets),
                   (   forall(member(Each, Parts), format('--~w\r\n~w\r\n', [Boundary, Each])),
                       format('--~w--\r\n', [Boundary])
                   )).

part(Field, Part) :-
    field(Field, Name=Value),
    part_name(Name, Quoted),
    part_content(Value, Header, Octets),
    format(string(Part), 'Content-Disposition: form-data; name="~w"~w\r\n\r\n~s', [Quoted, Header, Octets]).

part_content(Value, '', Octets) :-
    atomic(Value),
    !,
    utf8_octets(Value, Octets).
part_content(Data, Header, Octets) :-
    request_body(Data, Type, Octets),
    (   ( Data = file(File) ; Data = file(_, File) )
    ->  file_base_name(File, Base),
        part_name(Base, Quoted),
        format(atom(Header), '; filename="~w"\r\nContent-Type: ~w', [Quoted, Type])
    ;   format(atom(Header), '\r\nContent-Type: ~w', [Type])
    ).

part_name(Name, Escaped) :-
    utf8_octets(Name, Octets),
    foldl(replaced, ['"'-'%22', '\r'-'%0D', '\n'-'%0A'], Octets, Escaped).

replaced(Old-New, Text, Result) :-
    atomic_list_concat(Parts, Old, Text),
    atomic_list_concat(Parts, New, Result).
