:- module(http_client,
          [ http_get/3,
            http_delete/3,
            http_post/4,
            http_put/4,
            http_patch/4,
            http_read_data/3,
            http_disconnect/1
          ]).
:- use_module(library(http/http_open)).
:- use_module(library(http/support/transport)).

/** <module> Requests whose replies come back as terms */

:- multifile http_convert_data/4.
:- meta_predicate http_read_data(+, -, :).

%!  http_get(+URL, -Data, +Options) is det.
%!  http_delete(+URL, -Data, +Options) is det.
%
%   Options go to http_open/3 and http_read_data/3. reply_header(Fields) is headers(Fields).

http_get(URL, Data, Options) :-
    ignore(option(reply_header(Fields), Options)),
    (   option(max_size(_), Options)
    ->  Limit = []
    ;   Limit = [max_size(0x10000000)]
    ),
    append([headers(Fields)|Options], Limit, All),
    http_open(URL, In, All),
    delete(Fields, content_length(_), Others),
    call_cleanup(once(http_read_data([input(In)|Others], Data, Options)), close(In)).

http_delete(URL, Data, Options) :-
    http_get(URL, Data, [method(delete)|Options]).

%!  http_post(+URL, +Data, -Reply, +Options) is det.
%!  http_put(+URL, +Data, -Reply, +Options) is det.
%!  http_patch(+URL, +Data, -Reply, +Options) is det.
%
%   As http_get/3 with that method, and with Data as the body of the request.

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

http_read_data(Given, Data, Module:Options) :-
    (   option(content_type(Forced), Options)
    ->  Fields = [content_type(Forced)|Given]
    ;   Fields = Given
    ),
    (   memberchk(content_type(Text), Fields),
        header_value(content_type, Text, Media)
    ->  true
    ;   Media = media(application/'octet-stream', [])
    ),
    with_body(Fields, read_body(Media, Fields, Module:Options, Found)),
    Data = Found.

read_body(Media, Fields, Module:Options, Data, In) :-
    (   option(to(Target), Options)
    ->  deliver(Target, Media, Options, Data, In)
    ;   converted(Media, Fields, [caller(Module)|Options], Data, In)
    ->  true
    ;   deliver(atom, Media, Options, Data, In)
    ).

deliver(Target, Media, Options, Data, In) :-
    (   Target = stream(Out),
        stream_property(Out, encoding(octet))
    ->  copy_stream_data(In, Out)
    ;   option(input_encoding(Encoding), Options)
    ->  set_stream(In, encoding(Encoding)),
        read_text(Target, Data, In)
    ;   charset(Media, Charset)
    ->  with_text(In, Charset, read_text(Target, Data))
    ;   read_text(Target, Data, In)
    ).

charset(media(Type, Parameters), Charset) :-
    (   memberchk(charset=Charset, Parameters)
    ->  Charset \== binary
    ;   Type == application/json,
        Charset = 'utf-8'
    ).

read_text(Target, Data, In) :-
    (   Target == atom
    ->  read_string(In, _, Text),
        atom_string(Data, Text)
    ;   Target == string
    ->  read_string(In, _, Data)
    ;   Target == codes
    ->  read_stream_to_codes(In, Data)
    ;   Target = stream(Out)
    ->  copy_stream_data(In, Out)
    ;   domain_error(return_type, Target)
    ).

converted(media(application/'x-www-form-urlencoded', _), _, _, Pairs, In) :-
    with_text(In, 'utf-8', read_text(string, Text)),
    form_fields(Text, Pairs).
converted(media(application/'x-prolog', _), _, _, Term, In) :-
    with_text(In, 'utf-8', read_text(string, Text)),
    term_string(Term, Text).
converted(_, Fields, Options, Data, In) :-
    http_convert_data(In, Fields, Data, Options).

%!  http_disconnect(+Connections) is det.
%
%   The same as http_close_keep_alive/1.

http_disconnect(Connections) :-
    http_close_keep_alive(Connections).
