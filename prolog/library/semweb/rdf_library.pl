:- module(rdf_library,
          [ rdf_attach_library/1, rdf_load_library/1, rdf_load_library/2,
            rdf_list_library/0, rdf_list_library/1, rdf_list_library/2,
            rdf_library_source/2, rdf_library_index/2, rdf_current_manifest/1
          ]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(rdf_db, []).
:- use_module(support/load, [load_jobs/2]).
:- use_module(support/manifest).

/** <module> Loading sets of RDF files that manifests describe */

%!  rdf_attach_library(+Location) is det.
%
%   Reads the manifest at a URL or in a file, or all below a directory.

rdf_attach_library(Location) :-
    attach_location(Location).

%!  rdf_current_manifest(?URL) is nondet.
%
%   URL is a manifest that has been read.

rdf_current_manifest(URL) :-
    manifest(URL, _).

%!  rdf_library_index(?Id, ?Facet) is nondet.
%
%   The library has an entry Id, and Facet is a fact about it, such as source(URL) or
%   manifest(URL).

rdf_library_index(Id, Facet) :-
    entry(Id, Source, Manifest, Facets),
    member(Facet, [source(Source), manifest(Manifest)|Facets]).

%!  rdf_load_library(+Id) is semidet.
%!  rdf_load_library(+Id, +Options) is semidet.
%
%   Loads an entry and what it imports, each file once. Fails, with a
%   message, if the entries contradict each other.

rdf_load_library(Id) :-
    rdf_load_library(Id, []).

rdf_load_library(Id, Options) :-
    option(not_found(Level), Options, error),
    must_be(oneof([error, warning, silent]), Level),
    planned_files(Id, Options, Planned),
    has_no_conflict(Planned),
    existing_files(Level, Planned, Files),
    (   option(load(false), Options)
    ->  true
    ;   exclude(is_setting, Options, Passed),
        maplist(job(Passed), Files, Jobs),
        length(Jobs, Count),
        current_prolog_flag(cpu_count, Processors),
        option(concurrent(Wanted), Options, Processors),
        must_be(positive_integer, Wanted),
        Threads is max(1, min(Count, Wanted)),
        print_message(informational, rdf(loading(Count, Threads))),
        load_jobs(Jobs, [concurrent(Threads)])
    ).

is_setting(Option) :-
    functor(Option, Name, _),
    memberchk(Name, [claimed_source, base_uri, format, blank_nodes]).

job(Passed, Source-Settings, Source-(user:Options)) :-
    append(Settings, Passed, Options).

%!  rdf_library_source(+Id, -Source) is nondet.
%
%   Source is a file that loading Id reads.

rdf_library_source(Id, Source) :-
    planned_files(Id, [], Files),
    member(Source-_, Files).

planned_files(Id, Options, Files) :-
    empty_nb_set(Seen),
    findall(Source-Settings, planned(Id, Options, Seen, _, file(Source, Settings)), All),
    list_to_set(All, Files).

%   planned(+Id, +Options, +Seen, -Depth, -Step) is nondet.
%
%   Step is virtual(URL) or file(URL, LoadOptions), depth first. Seen is a
%   set that keeps out repeats, or `repeats`.

planned(Id, Options, Seen, Depth, Step) :-
    must_be(atom, Id),
    refresh_manifests,
    (   entry(Id, Source, _, _)
    ->  include(is_setting, Options, Inherited),
        option(import(Follows), Options, true),
        step(Source, Inherited, Follows-Seen, [], Depth, Step)
    ;   existence_error(ontology, Id)
    ).

step(Source, Inherited, Follows-Seen, Path, Depth, Step) :-
    \+ memberchk(Source, Path),
    (   Seen == repeats
    ->  true
    ;   add_nb_set(Source-Inherited, Seen, true)
    ),
    source_facets(Source, Facets),
    include(is_setting, Facets, Own),
    merge_options(Own, Inherited, Settings),
    (   length(Path, Depth),
        (   memberchk(virtual, Facets)
        ->  Step = virtual(Source)
        ;   findall(Option, load_option(Source, Settings, Option), Options),
            Step = file(Source, Options)
        )
    ;   Follows == true,
        member(imports(_, Import), Facets),
        step(Import, Settings, Follows-Seen, [Source|Path], Depth, Step)
    ).

load_option(Source, Settings, graph(Graph)) :-
    (   memberchk(claimed_source(Claimed), Settings)
    ->  located(Claimed, Source, Graph)
    ;   Graph = Source
    ).
load_option(Source, Settings, base_uri(Base)) :-
    memberchk(base_uri(Given), Settings),
    located(Given, Source, Base).
load_option(_, Settings, format(Format)) :-
    memberchk(format(Format), Settings).
load_option(_, Settings, blank_nodes(Sharing)) :-
    memberchk(blank_nodes(Sharing), Settings).

located(Given, Source, IRI) :-
    (   sub_atom(Given, _, _, 0, /)
    ->  file_base_name(Source, Name),
        atom_concat(Given, Name, IRI)
    ;   atom_concat(Bare, #, Given)
    ->  IRI = Bare
    ;   IRI = Given
    ).

has_no_conflict(Files) :-
    msort(Files, BySource),
    findall(Graph-Source, member(Source-[graph(Graph)|_], Files), Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, ByGraph),
    (   nextto(Source-One, Source-Other, BySource)
    ->  print_message(warning, rdf(load_conflict(rdf_load(Source, One), rdf_load(Source, Other)))),
        fail
    ;   member(Graph-[A, B|More], ByGraph)
    ->  print_message(error, rdf(multiple_source_for_graph(Graph, [A, B|More]))),
        fail
    ;   true
    ).

existing_files(silent, Files, Files) :-
    !.
existing_files(Level, Planned, Files) :-
    partition(file_exists, Planned, Files, Lost),
    pairs_keys(Lost, URLs),
    (   Level == error,
        URLs \== []
    ->  existence_error(urls, URLs)
    ;   forall(member(URL, URLs), print_message(warning, error(existence_error(url, URL), _)))
    ).

file_exists(Source-_) :-
    source_exists(Source).

%!  rdf_list_library is det.
%
%   Lists the entries that have a title.

rdf_list_library :-
    forall(( entry(Id, _, _, Facets),
             memberchk(title(Title), Facets)
           ),
           ( plain_text(Title, Text),
             format('~w ~t~20|~w', [Id, Text]),
             forall(memberchk(version(Version), Facets), format(' (version ~w)', [Version])),
             nl
           )).

plain_text(Literal, Text) :-
    (   Literal = lang(_, Text)
    ->  true
    ;   Text = Literal
    ).

%!  rdf_list_library(+Id) is det.
%!  rdf_list_library(+Id, +Options) is det.
%
%   Prints the tree of what loading Id reads. Options are indent(Text),
%   show_source(Boolean), show_graph(Boolean) and show_virtual(Boolean).

rdf_list_library(Id) :-
    rdf_list_library(Id, []).

rdf_list_library(Id, Options) :-
    option(indent(Unit), Options, '. '),
    forall(planned(Id, Options, repeats, Depth, Step),
           ( findall(Unit, between(1, Depth, _), Units),
             atomic_list_concat(Units, Indent),
             list_step(Step, Indent, Options)
           )).

list_step(virtual(URL), Indent, Options) :-
    (   option(show_virtual(false), Options)
    ->  true
    ;   format('~w<~w>~n', [Indent, URL])
    ).
list_step(file(URL, [graph(Graph)|Settings]), Indent, Options) :-
    (   option(show_source(false), Options)
    ->  true
    ;   format('~w~w', [Indent, URL]),
        forall(memberchk(blank_nodes(noshare), Settings), write(' <not shared>')),
        forall(\+ source_exists(URL), write(' [NOT FOUND]')),
        nl
    ),
    (   option(show_graph(true), Options),
        Graph \== URL
    ->  format('\tSource: ~w~n', [Graph])
    ;   true
    ).

:- multifile prolog:message//1.

prolog:message(rdf(loading(Count, Threads))) -->
    [ 'Loading ~D files using ~D threads ...'-[Count, Threads] ].
prolog:message(rdf(load_conflict(One, Other))) -->
    [ 'One source would be loaded in two ways:', nl, '    ~q'-[One], nl, '    ~q'-[Other] ].
prolog:message(rdf(multiple_source_for_graph(Graph, Sources))) -->
    [ 'The graph ~w would be loaded from several sources: ~q'-[Graph, Sources] ].
