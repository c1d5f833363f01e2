:- module(http_client,
          [ http_get/3,
            http_delete/3,
            http_post/4,
            http_put/4,
            http_patch/4,
            http_read_data/3,
            http_disconnect/1
          ]).
:- use_module(library(http/http_header)).
:- use_module(library(http/http_open)).
:- use_module(library(http/http_transport)).

/** <module> Requests whose replies come back as terms */

:- multifile http_convert_data/4.

%!  http_get(+URL, -Data, +Options) is det.
%!  http_delete(+URL, -Data, +Options) is det.
%
%   Options go to http_open/3 and http_read_data/3. reply_header(Fields) is headers(Fields).

http_get(URL, Data, Options) :-
    ignore(option(reply_header(Fields), Options)),
    http_open(URL, In, [headers(Fields)|Options]),
    delete(Fields, content_length(_), Others),
    call_cleanup(once(http_read_data([input(In)|Others], Data, Options)), close(In)).

http_delete(URL, Data, Options) :-
    http_get(URL, Data, [method(delete)|Options]).

%!  http_post(+URL, +Data, -Reply, +Options) is det.
%!  http_put(+URL, +Data, -Reply, +Options) is det.
%!  http_patch(+URL, +Data, -Reply, +Options) is det.

http_post(URL, Data, Reply, Options) :-
    http_get(URL, Reply, [post(Data)|Options]).

http_put(URL, Data, Reply, Options) :-
    http_post(URL, Data, Reply, [method(put)|Options]).

http_patch(URL, Data, Reply, Options) :-
    http_post(URL, Data, Reply, [method(patch)|Options]).

%!  http_read_data(+Fields, -Data, +Options) is det.
%
%   Reads a body from the input(Stream) in Fields. With to(atom|string|codes|stream(Out)) it is
%   text in its declared charset. Otherwise the content type, which content_type(Type) overrides,
%   decides: a form gives Name=Value pairs, Prolog a term, a type that http_convert_data/4 knows
%   what that makes of it, and any other an atom.

http_read_data(Fields0, Data, Options) :-
    (   option(content_type(Forced), Options)
    ->  Fields = [content_type(Forced)|Fields0]
    ;   Fields = Fields0
    ),
    memberchk(input(In), Fields),
    ignore(memberchk(content_length(Length), Fields)),
    read_string(In, Length, Octets),
    (   memberchk(content_type(Text), Fields),
        http_parse_header_value(content_type, Text, Media)
    ->  true
    ;   Media = media(application/'octet-stream', [])
    ),
    (   option(to(Target), Options)
    ->  deliver(Target, Octets, Media, Options, Data)
    ;   converted(Octets, Media, Fields, Options, Converted)
    ->  Data = Converted
    ;   deliver(atom, Octets, Media, Options, Data)
    ).

deliver(stream(Out), Octets, _, _, _) :-
    stream_property(Out, encoding(octet)),
    !,
    write(Out, Octets).
deliver(Target, Octets, Media, Options, Data) :-
    body_text(Octets, Media, Options, Text),
    (   Target == atom
    ->  atom_string(Atom, Text),
        Data = Atom
    ;   Target == string
    ->  Data = Text
    ;   Target == codes
    ->  string_codes(Text, Data)
    ;   Target = stream(Out)
    ->  write(Out, Text)
    ;   domain_error(return_type, Target)
    ).

body_text(Octets, media(Type, Parameters), Options, Text) :-
    (   option(input_encoding(Encoding), Options)
    ->  setup_call_cleanup(open_string(Octets, In),
                           ( set_stream(In, encoding(Encoding)), read_string(In, _, Text) ),
                           close(In))
    ;   memberchk(charset=Charset, Parameters)
    ->  decoded(Octets, Charset, Text)
    ;   Type == application/json
    ->  decoded(Octets, 'utf-8', Text)
    ;   Text = Octets
    ).

converted(Octets, media(application/'x-www-form-urlencoded', _), _, _, Pairs) :-
    decoded(Octets, 'utf-8', Text),
    form_fields(Text, Pairs).
converted(Octets, media(application/'x-prolog', _), _, _, Term) :-
    decoded(Octets, 'utf-8', Text),
    term_string(Term, Text).
converted(Octets, _, Fields, Options, Data) :-
    setup_call_cleanup(open_string(Octets, In),
                       once(http_convert_data(In, Fields, Data, Options)),
                       close(In)).

%!  http_disconnect(+Connections) is det.

http_disconnect(Connections) :-
    http_close_keep_alive(Connections).
