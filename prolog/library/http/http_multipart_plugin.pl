:- module(http_multipart_plugin, []).
:- use_module(http_client, []).
:- use_module(http_header, [http_read_header/2]).
:- use_module(support/transport).
:- use_module(support/exchange, [if_unhandled/2]).

/** <module> Forms with files in them

Once this is loaded, http_read_data/3 gives Name=Value pairs for `multipart/form-data`. With the option
on_filename(Goal), the value of a file is that of call(Goal, In, Value, Properties), where In has its
bytes and the properties are name(Name), filename(File) and media(Type, Parameters). File has no
folder in it. With form_data(mime), each part is mime(Properties, Value, []).
*/

:- multifile http_client:http_convert_data/4.

http_client:http_convert_data(In, Fields, Data, Options) :-
    memberchk(content_type(Type), Fields),
    header_value(content_type, Type, media(Media, Parameters)),
    Media == multipart/'form-data',
    read_string(In, _, Octets),
    (   memberchk(boundary=Boundary, Parameters),
        parts(Octets, Boundary, Parts),
        maplist(field(Options), Parts, Found)
    ->  Data = Found
    ;   Error = error(syntax_error(multipart_form_data), _),
        if_unhandled(syntax_error(multipart_form_data), bad_request(Error)),
        throw(Error)
    ).

%   Fails unless the last boundary is there, so that a cut upload is not taken for a whole one.
parts(Octets, Boundary, Parts) :-
    atom_concat('\r\n--', Boundary, Separator),
    string_concat("\r\n", Octets, All),
    atomic_list_concat([_Preamble|Pieces], Separator, All),
    append(Parts, [Last], Pieces),
    sub_atom(Last, 0, _, _, --),
    !.

field(Options, Part, Field) :-
    setup_call_cleanup(open_string(Part, In), once(read_field(In, Options, Field)), close(In)).

read_field(In, Options, Field) :-
    set_stream(In, encoding(utf8)),
    read_string(In, "\n", "", _, _),
    catch(http_read_header(In, Header), error(syntax_error(_), _), fail),
    set_stream(In, encoding(octet)),
    memberchk(content_disposition(disposition(Kind, Parameters)), Header),
    memberchk(name=Name, Parameters),
    findall(filename(File), ( memberchk(filename=Path, Parameters), base_name(Path, File) ), Named),
    findall(Media, ( memberchk(content_type(Type), Header), header_value(content_type, Type, Media) ), Typed),
    (   Named \== [],
        option(on_filename(Goal), Options)
    ->  option(caller(Module), Options, user),
        append([name(Name)|Named], Typed, Properties),
        ( call(Module:Goal, In, Value, Properties) -> true ; throw(error(goal_failed(Goal), _)) )
    ;   text(In, Named, Typed, Options, Value)
    ),
    (   option(form_data(mime), Options)
    ->  findall(type(Type), memberchk(content_type(Type), Header), Types),
        append([disposition(Kind), name(Name)|Named], Types, Attributes),
        Field = mime(Attributes, Value, [])
    ;   Field = (Name=Value)
    ).

base_name(Path, Name) :-
    split_string(Path, "/\\", "", Segments),
    last(Segments, Last),
    ( memberchk(Last, [".", ".."]) -> Name = '' ; atom_string(Name, Last) ).

%   A file that is not said to be text keeps its bytes.
text(In, Named, Typed, Options, Value) :-
    (   option(input_encoding(Encoding), Options)
    ->  set_stream(In, encoding(Encoding)),
        read_string(In, _, Text)
    ;   (   Typed = [media(_, Parameters)],
            memberchk(charset=Charset, Parameters)
        ;   ( Named == [] ; Typed = [media(text/_, _)] ),
            Charset = 'utf-8'
        )
    ->  with_text(In, Charset, all_text(Text))
    ;   read_string(In, _, Text)
    ),
    atom_string(Value, Text).

all_text(Text, In) :-
    read_string(In, _, Text).
