:- module('$rdf_input',
          [ rdf_source/3, rdf_source_url/2, with_rdf_source/4, with_rdf_output/4 ]).
:- use_module(library(uri), [uri_file_name/2]).
:- autoload(library(http/http_open), [http_open/3]).
:- autoload(library(zlib), [zopen/3]).

/** <module> Where the RDF libraries read and write */

:- meta_predicate
    with_rdf_source(+, -, -, 0),
    with_rdf_output(+, +, -, 0).

%!  rdf_source(+Spec, +Extensions, -Source) is det.
%
%   Source is stream(Stream), atom(Text), url(URL) or file(AbsolutePath).

rdf_source(Spec, _, _) :-
    var(Spec),
    !,
    instantiation_error(Spec).
rdf_source(stream(Stream), _, stream(Stream)) :-
    !.
rdf_source(atom(Text), _, atom(Text)) :-
    !.
rdf_source(Stream, _, stream(Stream)) :-
    is_stream(Stream),
    !.
rdf_source(Spec, _, url(URL)) :-
    atomic(Spec),
    member(Start, ['http://', 'https://']),
    sub_atom(Spec, 0, _, _, Start),
    !,
    atom_string(URL, Spec).
rdf_source(Spec, Extensions, file(Path)) :-
    local_name(Spec, Name),
    findall(Zipped, ( member(E, Extensions), atom_concat(E, '.gz', Zipped) ), More),
    append([''|Extensions], [gz|More], Tried),
    absolute_file_name(Name, Path, [extensions(Tried), access(read)]).

local_name(Spec, Name) :-
    (   atomic(Spec),
        uri_file_name(Spec, File)
    ->  Name = File
    ;   Name = Spec
    ).

%!  rdf_source_url(+Source, -URL) is semidet.

rdf_source_url(url(Full), URL) :-
    atomic_list_concat([URL|_], #, Full).
rdf_source_url(file(Path), URL) :-
    uri_file_name(URL, Path).

%!  with_rdf_source(+Source, -In, -Reply, :Goal) is semidet.
%
%   Runs Goal with In open on the source, unzipped if need be. Reply is
%   reply(ContentType, LastModified), with '' for what no server said.

with_rdf_source(stream(In), In, reply('', ''), Goal) :-
    once(Goal).
with_rdf_source(atom(Text), In, reply('', ''), Goal) :-
    setup_call_cleanup(open_string(Text, In), once(Goal), close(In)).
with_rdf_source(file(Path), In, reply('', ''), Goal) :-
    setup_call_cleanup(open(Path, read, Raw, [type(binary)]),
                       with_unzipped(Raw, Path, In, Goal),
                       close(Raw)).
with_rdf_source(url(URL), In, reply(Type, Modified), Goal) :-
    Accepted = 'text/turtle, application/trig, application/n-triples, application/n-quads, \c
                application/rdf+xml;q=0.9, application/ld+json;q=0.8, */*;q=0.1',
    http_open(URL, Raw, [ request_header('Accept'=Accepted),
                          header(content_type, Type),
                          header(last_modified, Modified)
                        ]),
    call_cleanup(( set_stream(Raw, encoding(octet)),
                   set_stream(Raw, file_name(URL)),
                   with_unzipped(Raw, URL, In, Goal)
                 ),
                 close(Raw)).

with_unzipped(Raw, Name, In, Goal) :-
    (   peek_string(Raw, 2, "\x1f\\x8b\")
    ->  setup_call_cleanup(zopen(Raw, In, [close_parent(false)]),
                           ( set_stream(In, file_name(Name)), once(Goal) ),
                           close(In))
    ;   In = Raw,
        once(Goal)
    ).

%!  with_rdf_output(+Spec, +Encoding, -Out, :Goal) is semidet.
%
%   Runs Goal with Out open on stream(Out), a stream, a file or its URL.

with_rdf_output(Spec, Encoding, Out, Goal) :-
    must_be(nonvar, Spec),
    (   ( Spec = stream(Out) ; is_stream(Spec), Out = Spec )
    ->  once(Goal)
    ;   local_name(Spec, Name),
        absolute_file_name(Name, Path),
        setup_call_cleanup(open(Path, write, Out, [encoding(Encoding)]), once(Goal), close(Out))
    ).
