:- module(http_header,
          [ http_parse_header_value/3,
            http_parse_header/2,
            http_read_header/2,
            http_read_reply_header/2,
            http_join_headers/3,
            http_post_data/3,
            http_timestamp/2
          ]).
:- use_module(library(http/http_body)).
:- use_module(library(http/http_transport)).

/** <module> HTTP header fields, as a client needs them

A field is Name(Value), with Name in lower case and `_` for `-`.
*/

%!  http_parse_header_value(+Name, +Text, -Value) is semidet.
%
%   Fails for a field that has no structure.

http_parse_header_value(Name, Text, Value) :-
    text_to_string(Text, String),
    value(Name, String, Parsed),
    !,
    Value = Parsed.

value(content_length, Text, Length) :-
    number_string(Length, Text).
value(status, Text, Code) :-
    split_string(Text, " ", "", [First|_]),
    number_string(Code, First).
value(content_type, Text, media(Type, Parameters)) :-
    items(Text, ;, [First|Rest]),
    media_type(First, Type),
    maplist(parameter, Rest, Parameters).
value(content_disposition, Text, disposition(Kind, Parameters)) :-
    items(Text, ;, [Kind|Rest]),
    maplist(parameter, Rest, Parameters).
value(set_cookie, Text, set_cookie(Name, Value, Parameters)) :-
    items(Text, ;, [First|Rest]),
    assignment(First, Name=Value),
    maplist(parameter, Rest, Parameters).
value(cookie, Text, Cookies) :-
    items(Text, ;, Items),
    maplist(assignment, Items, Cookies).
value(host, Text, Host) :-
    (   split_string(Text, ":", " ", [NameText, PortText]),
        number_string(Port, PortText)
    ->  atom_string(Name, NameText),
        Host = Name:Port
    ;   atom_string(Host, Text)
    ).
value(range, Text, Range) :-
    split_string(Text, "=-", " ", [UnitText, FromText, ToText]),
    atom_string(Unit, UnitText),
    number_string(From, FromText),
    ( ToText == "" -> To = end ; number_string(To, ToText) ),
    Range =.. [Unit, From, To].
value(accept, Text, Ranges) :-
    items(Text, ',', Items),
    maplist(ranked_range, Items, Ranked),
    sort(1, @>=, Ranked, Sorted),
    pairs_values(Sorted, Ranges).

ranked_range(Item, rank(Quality, Vagueness, Count)-media(Type, Parameters, Quality, Extensions)) :-
    value(content_type, Item, media(Type, All)),
    (   append(Parameters, [q=Given|Extensions], All),
        atom_number(Given, Number)
    ->  Quality is float(Number)
    ;   Parameters = All,
        Quality = 1.0,
        Extensions = []
    ),
    term_variables(Type, Wildcards),
    length(Wildcards, Open),
    Vagueness is -Open,
    length(Parameters, Count).

media_type(Text, Type/Subtype) :-
    atomic_list_concat([First, Second], /, Text),
    ( First == * -> true ; Type = First ),
    ( Second == * -> true ; Subtype = Second ).

%   Splits at each Separator that is not between quotes, and drops empty items.
items(Text, Separator, Items) :-
    atom_chars(Text, Chars),
    phrase(items(Separator, All), Chars),
    exclude(==(''), All, Items).

items(Separator, [Item|Items]) -->
    item(Separator, Chars),
    { trimmed(Chars, Item) },
    ( [Separator] -> items(Separator, Items) ; { Items = [] } ).

item(Separator, Chars) -->
    (   ['"']
    ->  { Chars = ['"'|Inside] },
        quoted(Inside, Rest),
        item(Separator, Rest)
    ;   [Char],
        { Char \== Separator }
    ->  { Chars = [Char|Rest] },
        item(Separator, Rest)
    ;   { Chars = [] }
    ).

quoted(Chars, Tail) -->
    (   ['"']
    ->  { Chars = ['"'|Tail] }
    ;   ( [\, Char] ; [Char] )
    ->  { Chars = [Char|Rest] },
        quoted(Rest, Tail)
    ;   { Chars = Tail }
    ).

trimmed(Text, Atom) :-
    split_string(Text, "", " \t", [String]),
    atom_string(Atom, String).

split_at(Separator, Text, Left, Right) :-
    sub_atom(Text, Before, 1, After, Separator),
    !,
    sub_atom(Text, 0, Before, _, LeftText),
    sub_atom(Text, _, After, 0, RightText),
    trimmed(LeftText, Left),
    trimmed(RightText, Right).

assignment(Item, Name=Value) :-
    split_at(=, Item, Name, Text),
    (   atom_concat('"', Rest, Text),
        atom_concat(Inside, '"', Rest)
    ->  Value = Inside
    ;   Value = Text
    ).

parameter(Item, Name=Value) :-
    ( assignment(Item, Given=Value) -> true ; Given = Item, Value = true ),
    downcase_atom(Given, Name).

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
    ;   split_at(:, Line, Name, Text)
    ->  header_field(Name=Text, Field),
        Fields = [Field|Rest],
        http_read_header(In, Rest)
    ;   syntax_error(http_parameter(Line))
    ).

header_field(Header=Text, Field) :-
    downcase_atom(Header, Lower),
    atomic_list_concat(Words, -, Lower),
    atomic_list_concat(Words, '_', Name),
    (   Name \== content_type,
        http_parse_header_value(Name, Text, Value)
    ->  true
    ;   Value = Text
    ),
    Field =.. [Name, Value].

%!  http_read_reply_header(+Stream, -Reply) is det.

http_read_reply_header(In, [input(In), http_version(Major-Minor), status(Code, Name, Comment)|Fields]) :-
    read_string(In, "\n", "\r", _, Line),
    (   atomic_list_concat([Protocol, CodeText|Words], ' ', Line),
        split_string(Protocol, "/.", "", ["HTTP", MajorText, MinorText]),
        maplist(atom_number, [MajorText, MinorText, CodeText], [Major, Minor, Code])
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
    request_body(Data, Type, Text),
    text_to_string(Text, Octets),
    string_length(Octets, Length),
    http_join_headers([content_length(Length), content_type(Type)], Extra, Fields),
    forall(( member(Field, Fields), Field =.. [Name, Value] ),
           ( header_name(Name, Header), format(Out, '~w: ~w\r\n', [Header, Value]) )),
    stream_property(Out, encoding(Encoding)),
    (   Encoding == wchar_t
    ->  format(Out, '\r\n~w', [Octets])
    ;   setup_call_cleanup(set_stream(Out, encoding(octet)),
                           format(Out, '\r\n~w', [Octets]),
                           set_stream(Out, encoding(Encoding)))
    ).

header_name(Name, Header) :-
    split_string(Name, "_-", "", Words),
    maplist(capitalised, Words, Capitalised),
    atomic_list_concat(Capitalised, -, Header).

capitalised(Word, Capitalised) :-
    (   sub_atom(Word, 0, 1, After, First)
    ->  sub_atom(Word, 1, After, _, Rest),
        upcase_atom(First, Capital),
        atom_concat(Capital, Rest, Capitalised)
    ;   Capitalised = Word
    ).

%!  http_timestamp(+Time, -Text:atom) is det.

http_timestamp(Time, Text) :-
    http_date(Time, Text).
