:- module(http_body, [request_body/3]).
:- use_module(library(http/support/transport)).
:- autoload(library(http/mimetype), [file_mime_type/2]).

/** <module> The bodies of requests

*/

:- multifile
    http:post_data_hook/3,
    typed_text/3.

%!  request_body(+Data, -Type, -Parts) is det.
%
%   Data is what http_post/4 takes. A part is octets, or file(Path).

request_body(Data, Type, Parts) :-
    must_be(nonvar, Data),
    (   hooked_body(Data, Type, Octets)
    ->  Parts = [Octets]
    ;   typed_text(Data, Type, Text)
    ->  utf8_octets(Text, Octets),
        Parts = [Octets]
    ;   typed_parts(Data, Type, Parts)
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
typed_text(prolog(Term), 'application/x-prolog; charset=UTF-8', Text) :-
    format(string(Text), '~k .~n', [Term]).
typed_text(html(Tokens), 'text/html; charset=UTF-8', Text) :-
    with_output_to(string(Text), html_write:print_html(Tokens)).

typed_parts(bytes(Type, Bytes), Type, [Bytes]).
typed_parts(file(File), Type, Parts) :-
    file_mime_type(File, Major/Minor),
    atomic_list_concat([Major, Minor], /, Type),
    typed_parts(file(Type, File), Type, Parts).
typed_parts(file(Type, File), Type, [file(Path)]) :-
    absolute_file_name(File, Path).
typed_parts(memory_file(Type, File), Type, [Octets]) :-
    memory_file_to_string(File, Octets, octet).
typed_parts(form_data(Fields), Type, Parts) :-
    multipart('form-data', Fields, Type, Parts).
typed_parts([Field|Fields], Type, Parts) :-
    multipart(mixed, [Field|Fields], Type, Parts).

field(Field, Name=Value) :-
    must_be(compound, Field),
    (   ( Field = (Name=Value) ; Field = Name-Value ; Field =.. [Name, Value] )
    ->  true
    ;   type_error(form_field, Field)
    ).

%   RFC 7578.
multipart(Subtype, Fields, Type, Parts) :-
    random_token(Boundary),
    format(atom(Type), 'multipart/~w; boundary=~w', [Subtype, Boundary]),
    format(string(End), '--~w--\r\n', [Boundary]),
    foldl(part(Boundary), Fields, Parts, [End]).

part(Boundary, Field, [Head|Parts], Tail) :-
    field(Field, Name=Value),
    part_name(Name, Quoted),
    part_content(Value, Header, Content),
    format(string(Head), '--~w\r\nContent-Disposition: form-data; name="~w"~w\r\n\r\n', [Boundary, Quoted, Header]),
    append(Content, ["\r\n"|Tail], Parts).

part_content(Value, '', [Octets]) :-
    atomic(Value),
    !,
    utf8_octets(Value, Octets).
part_content(Data, Header, Parts) :-
    request_body(Data, Type, Parts),
    header_line(content_type, Type, TypeLine),
    (   ( Data = file(File) ; Data = file(_, File) )
    ->  file_base_name(File, Base),
        part_name(Base, Quoted),
        format(atom(Header), '; filename="~w"\r\n~w', [Quoted, TypeLine])
    ;   format(atom(Header), '\r\n~w', [TypeLine])
    ).

part_name(Name, Escaped) :-
    utf8_octets(Name, Octets),
    foldl(replaced, ['"'-'%22', '\r'-'%0D', '\n'-'%0A'], Octets, Escaped).

replaced(Old-New, Text, Result) :-
    atomic_list_concat(Parts, Old, Text),
    atomic_list_concat(Parts, New, Result).
