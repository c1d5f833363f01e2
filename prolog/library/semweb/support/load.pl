:- module('$rdf_load',
          [ load_sources/2, load_jobs/2, unload_source/1, reload_changed/0, source_format/2 ]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_prefixes), [register_file_prefixes/1]).
:- use_module(input, [rdf_source/3, rdf_source_url/2, with_rdf_source/4]).
:- autoload(library(rdf), [process_rdf/3]).

/** <module> The work behind rdf_load/2 */

%!  load_sources(+Sources, :Options) is det.

load_sources(Sources, Module:Options) :-
    must_be(list, Options),
    (   is_list(Sources)
    ->  flatten(Sources, Specs),
        findall(Spec-(Module:Options), member(Spec, Specs), Jobs),
        load_jobs(Jobs, Options)
    ;   load_source(Sources, Module:Options)
    ).

%!  load_jobs(+Jobs, +Options) is det.
%
%   Loads each Source-Options, in order. Up to concurrent(N) threads parse ahead.

load_jobs(Jobs, Options) :-
    current_prolog_flag(cpu_count, Processors),
    option(concurrent(Threads), Options, Processors),
    must_be(positive_integer, Threads),
    findall(Ahead, ( Threads > 1, member(Job, Jobs), parse_ahead(Job, Ahead) ), Aheads),
    setup_call_cleanup(rdf_db:prefetch(Aheads, Threads),
                       forall(member(Spec-JobOptions, Jobs), load_source(Spec, JobOptions)),
                       rdf_db:prefetch([], 1)).

parse_ahead(Spec-(_:Options), job(Path, Syntax, [base_uri(Base)|Extra])) :-
    Spec \= stream(_),
    \+ ( option(resources(_), Options) ; option(max_depth(_), Options) ),
    catch(plan(Spec, Options, Source, URL, Graph), error(_, _), fail),
    Source = file(Path),
    \+ file_name_extension(_, gz, Path),
    \+ is_current(Source, URL, Graph, Options),
    once(( option(format(Format), Options) ; source_format(URL, Format) )),
    syntax(Format, Syntax, Extra),
    option(base_uri(Base), Options, Graph).

load_source(Spec, Module:Options) :-
    plan(Spec, Options, Source, URL, Graph),
    (   is_current(Source, URL, Graph, Options)
    ->  ignore(option(modified(not_modified), Options))
    ;   statistics(cputime, Start),
        with_rdf_source(Source, In, Reply, load_stream(In, Reply, Source, URL, Graph, Module:Options)),
        statistics(cputime, End),
        Seconds is End - Start,
        report(URL, Graph, Seconds, Options)
    ).

plan(Spec, Options, Source, URL, Graph) :-
    findall(Extension, extension_format(Extension, _), Extensions),
    rdf_source(Spec, Extensions, Source),
    (   rdf_source_url(Source, URL)
    ->  true
    ;   gensym('stream://', URL)
    ),
    (   ( option(graph(Graph), Options) ; option(db(Graph), Options) ; option(base_uri(Graph), Options) ),
        nonvar(Graph),
        Graph \== []
    ->  true
    ;   ( atom_concat(Plain, '.gz', URL) -> Graph = Plain ; Graph = URL ),
        ignore(option(graph(Graph), Options))
    ).

is_current(Source, URL, Graph, Options) :-
    option(if(Condition), Options, changed),
    must_be(oneof([true, changed, not_loaded]), Condition),
    Condition \== true,
    rdf_db:graph_source(Graph, URL, Loaded),
    (   Condition == not_loaded
    ->  true
    ;   Source = file(Path),
        time_file(Path, Modified),
        Modified =< Loaded
    ).

load_stream(In, reply(Type, Date), Source, URL, Graph, Module:Options) :-
    last_modified(Source, Date, Modified),
    (   Source = url(_),
        \+ option(if(true), Options),
        rdf_db:graph_source(Graph, URL, Loaded),
        Modified =< Loaded
    ->  ignore(option(modified(not_modified), Options))
    ;   stream_format(In, Type, URL, Options, Format),
        option(base_uri(Base), Options, Graph),
        exclude(is_ours, Options, Others),
        Passed = [graph(Graph), base_uri(Base)|Others],
        rdf_transaction(( clear(Graph, Options),
                          parse_or_recall(Source, URL-Modified, Format, In, Module:Passed, Prefixes),
                          rdf_db:rdf_set_graph_source(Graph, URL, Modified)
                        ),
                        parse(URL)),
        ignore(option(prefixes(Prefixes), Options)),
        ignore(option(modified(last_modified(Modified)), Options)),
        (   option(register_namespaces(true), Options)
        ->  register_file_prefixes(Prefixes)
        ;   true
        )
    ).

% library(semweb/rdf_cache) defines the hook.
:- multifile through_cache/5.

parse_or_recall(Source, Version, Format, In, Options, Prefixes) :-
    Parse = '$rdf_load':parse(Format, In, Options, Prefixes),
    (   Source \= stream(_),
        through_cache(Version, Format, Options, Parse, Prefixes)
    ->  true
    ;   call(Parse)
    ).

% How a document starts counts for more than its name, since Turtle is often saved as .owl.
stream_format(_, _, _, Options, Format) :-
    option(format(Format), Options),
    !.
stream_format(In, Type, URL, _, Format) :-
    once(( media_format(Type, Named) ; source_format(URL, Named) ; Named = xml )),
    (   format_family(Named, Family),
        peek_string(In, 1024, Start),
        rdf_db:shown_format(Start, Shown),
        Shown \== Family
    ->  Format = Shown
    ;   Format = Named
    ).

format_family(xml, xml).
format_family(jsonld, jsonld).
format_family(Format, turtle) :-
    syntax(Format, _, _).

is_ours(Option) :-
    (   Option = (Name=_)
    ->  true
    ;   functor(Option, Name, _)
    ),
    memberchk(Name, [format, prefixes]).

last_modified(file(Path), _, Time) :-
    !,
    time_file(Path, Time).
last_modified(_, Date, Time) :-
    (   Date \== '',
        parse_time(Date, Stamp)
    ->  Time is float(Stamp)
    ;   get_time(Time)
    ).

clear(Graph, Options) :-
    (   option(multifile(true), Options)
    ->  true
    ;   rdf_retractall(_, _, _, Graph)
    ).

parse(Format, In, Module:Options, Prefixes) :-
    (   syntax(Format, Syntax, Extra)
    ->  append(Extra, [prefixes(Prefixes)|Options], All),
        rdf_db:load_triples(Syntax, In, All)
    ;   Format == xml
    ->  option(graph(Graph), Options),
        process_rdf(stream(In), assert_batch(Graph), Module:[namespaces(Namespaces)|Options]),
        findall(Alias-IRI, member(Alias=IRI, Namespaces), Prefixes)
    ;   Format == jsonld
    ->  forall(stream_property(In, encoding(octet)), set_stream(In, encoding(utf8))),
        rdf_db:load_json_ld(In, [prefixes(Prefixes)|Options])
    ;   Format == triples
    ->  rdf_db:read_snapshot(In),
        Prefixes = []
    ;   rdf_db:rdf_load_stream(Format, In, Module:Options)
    ->  Prefixes = []
    ;   existence_error(rdf_format_plugin, Format)
    ).

syntax(turtle,   turtle,   []).
syntax(trig,     turtle,   [format(trig)]).
syntax(ntriples, ntriples, []).
syntax(nquads,   nquads,   []).

assert_batch(Graph, Triples, _:Line) :-
    rdf_db:assert_triples(Triples, Graph:Line).

%!  source_format(+URL, -Format) is semidet.
%
%   Format is what the extension of URL suggests.

source_format(URL, Format) :-
    uri_components(URL, uri_components(_, _, Path, _, _)),
    downcase_atom(Path, Lower),
    (   file_name_extension(Name, gz, Lower)
    ->  true
    ;   Name = Lower
    ),
    file_name_extension(_, Extension, Name),
    extension_format(Extension, Format),
    !.

extension_format(Extension, Format) :-
    rdf_db:rdf_file_type(Extension, Format).
extension_format(Extension, Format) :-
    member(Format-Extensions,
           [ xml-[rdf, rdfs, owl, xml], turtle-[ttl, n3], trig-[trig],
             ntriples-[nt, ntriples], nquads-[nq, nquads], jsonld-[jsonld], triples-[trp]
           ]),
    member(Extension, Extensions).

media_format(ContentType, Format) :-
    split_string(ContentType, ";", " ", [Type|_]),
    split_string(Type, "/", "", [_, Subtype]),
    memberchk(Subtype-Format,
              [ "turtle"-turtle, "x-turtle"-turtle, "n3"-turtle, "trig"-trig, "x-trig"-trig,
                "n-triples"-ntriples, "n-quads"-nquads, "rdf+xml"-xml,
                "ld+json"-jsonld
              ]).

report(URL, Graph, Seconds, Options) :-
    (   option(silent(true), Options)
    ->  Kind = silent
    ;   Kind = informational
    ),
    rdf_db:graph_size(Graph, Count),
    print_message(Kind, rdf(loaded(parsed, URL, Graph, Count, Seconds))).

%!  unload_source(+Spec) is det.

unload_source(Spec) :-
    (   catch(plan(Spec, [], _, URL, _), error(existence_error(_, _), _), fail),
        rdf_source(Graph, URL)
    ->  rdf_unload_graph(Graph)
    ;   atom(Spec)
    ->  forall(( rdf_source(Graph, Spec) ; Graph = Spec ), rdf_unload_graph(Graph))
    ;   true
    ).

%!  reload_changed is det.

reload_changed :-
    forall(( rdf_source(Graph, URL),
             uri_file_name(URL, Path),
             exists_file(Path)
           ),
           load_source(URL, user:[graph(Graph)])).

:- multifile prolog:message//1.

prolog:message(rdf(loaded(parsed, URL, _, Count, Seconds))) -->
    { file_base_name(URL, Name) },
    [ 'Parsed "~w" in ~2f sec; ~D triples'-[Name, Seconds, Count] ].
