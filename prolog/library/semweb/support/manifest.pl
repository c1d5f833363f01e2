:- module('$rdf_manifest',
          [ attach_location/1, refresh_manifests/0, manifest/2, entry/4,
            source_facets/2, source_exists/1
          ]).
:- use_module(library(semweb/rdf_prefixes)).
:- use_module(input, [rdf_source/3, with_rdf_source/4]).
:- use_module(load, [source_format/2]).
:- autoload(library(semweb/turtle), [rdf_read_turtle/3]).
:- autoload(library(rdf), [load_rdf/3]).
:- autoload(library(http/http_open), [http_open/3]).

/** <module> Finding and reading the manifests of library(semweb/rdf_library) */

:- rdf_register_prefix(lib, 'http://www.swi-prolog.org/rdf/library/', [keep(true)]).
:- rdf_register_prefix(vann, 'http://purl.org/vocab/vann/', [keep(true)]).
:- rdf_prefix(lib, 'http://www.swi-prolog.org/rdf/library/').
:- rdf_prefix(vann, 'http://purl.org/vocab/vann/').
:- rdf_meta triple(r, r, o), text(r, r, -), entry_type(r, -), text_facet(r, -), import_type(r, -).

%!  manifest(?URL, ?Version) is nondet.
%!  entry(?Id, ?Source, ?Manifest, ?Facets) is nondet.

:- dynamic manifest/2, entry/4.
:- thread_local triple/3.

%!  attach_location(+Location) is det.

attach_location(Location) :-
    must_be(nonvar, Location),
    (   is_web_url(Location)
    ->  atom_string(URL, Location),
        (   sub_atom(URL, _, _, 0, /)
        ->  attach_folder_url(URL)
        ;   attach_manifest(URL)
        )
    ;   atomic(Location),
        uri_file_name(Location, Path)
    ->  attach_location(Path)
    ;   absolute_file_name(Location, File, [extensions(['', ttl, rdf]), access(read), file_errors(fail)]),
        exists_file(File)
    ->  uri_file_name(URL, File),
        attach_manifest(URL)
    ;   forall(absolute_file_name(Location, Directory,
                                  [file_type(directory), solutions(all), file_errors(fail)]),
               attach_tree(Directory, []))
    ).

is_web_url(Location) :-
    atomic(Location),
    uri_components(Location, uri_components(Scheme, _, _, _, _)),
    ( Scheme == http ; Scheme == https ),
    !.

% Links may lead back to a directory above.
attach_tree(Directory, Above) :-
    (   member(Ancestor, Above),
        same_file(Ancestor, Directory)
    ->  true
    ;   atom_concat(Directory, /, Folder),
        uri_file_name(URL, Folder),
        attach_folder_url(URL),
        directory_files(Directory, Unsorted),
        msort(Unsorted, Names),
        forall(( member(Name, Names),
                 \+ sub_atom(Name, 0, _, _, '.'),
                 atom_concat(Folder, Name, Child),
                 exists_directory(Child)
               ),
               attach_tree(Child, [Directory|Above]))
    ).

attach_folder_url(Folder) :-
    (   member(Base, [void, 'Manifest', manifest]),
        member(Extension, [ttl, rdf]),
        file_name_extension(Base, Extension, Name),
        uri_resolve(Name, Folder, URL),
        version_of(URL, _)
    ->  attach_manifest(URL)
    ;   true
    ).

%   version_of(+URL, -Version) is semidet.
%
%   Version changes when the document does. Fails if there is no document.

version_of(URL, Time) :-
    uri_file_name(URL, Path),
    !,
    exists_file(Path),
    time_file(Path, Time).
version_of(URL, Date-Tag) :-
    is_web_url(URL),
    catch(http_open(URL, In, [method(head), header(last_modified, Date), header(etag, Tag)]),
          error(existence_error(_, _), _),
          fail),
    close(In).

%!  source_exists(+URL) is semidet.

source_exists(URL) :-
    (   is_web_url(URL)
    ->  catch(version_of(URL, _), error(_, _), fail)
    ;   catch(rdf_source(URL, [rdf, rdfs, owl, ttl], _), error(existence_error(_, _), _), fail)
    ).

%!  refresh_manifests is det.
%
%   Reads the manifests that have changed, and forgets those that are gone.

refresh_manifests :-
    forall(manifest(URL, _),
           (   version_of(URL, Version)
           ->  attach_manifest(URL, Version)
           ;   forget(URL)
           )).

forget(URL) :-
    retractall(manifest(URL, _)),
    retractall(entry(_, _, URL, _)).

attach_manifest(URL) :-
    (   version_of(URL, Version)
    ->  attach_manifest(URL, Version)
    ;   existence_error(url, URL)
    ).

attach_manifest(URL, Version) :-
    manifest(URL, Version),
    !.
attach_manifest(URL, Version) :-
    read_manifest(URL, Triples),
    forget(URL),
    setup_call_cleanup(forall(member(rdf(S, P, O), Triples), assertz(triple(S, P, O))),
                       index_manifest(URL),
                       retractall(triple(_, _, _))),
    assertz(manifest(URL, Version)),
    print_message(informational, rdf(manifest(loaded, URL))).

read_manifest(URL, Triples) :-
    (   source_format(URL, xml)
    ->  rdf_source(URL, [], Source),
        with_rdf_source(Source, In, _, load_rdf(stream(In), Triples, [base_uri(URL)]))
    ;   rdf_read_turtle(URL, Triples, [base_uri(URL)])
    ).

index_manifest(Manifest) :-
    forall(declared_prefix(Alias, IRI), register_prefix(Alias, IRI)),
    findall(Source, ( triple(Source, rdf:type, Type), atom(Source), entry_type(Type, _) ), All),
    list_to_set(All, Sources),
    forall(member(Source, Sources), add_entry(Source, Manifest)).

declared_prefix(Alias, IRI) :-
    text(Node, lib:mnemonic, Alias),
    text(Node, lib:namespace, IRI).
declared_prefix(Alias, IRI) :-
    text(Node, vann:preferredNamespacePrefix, Alias),
    text(Node, vann:preferredNamespaceUri, IRI).

register_prefix(Alias, IRI) :-
    catch(rdf_register_prefix(Alias, IRI), error(Formal, Context),
          print_message(warning, error(Formal, Context))).

add_entry(Source, Manifest) :-
    file_base_name(Source, Name),
    file_name_extension(Id, _, Name),
    (   entry(Id, _, Earlier, _)
    ->  print_message(warning, rdf(redefined(Manifest, Id, Earlier)))
    ;   true
    ),
    findall(Facet, facet(Source, Facet), Unsorted),
    sort(Unsorted, Facets),
    assertz(entry(Id, Source, Manifest, Facets)).

entry_type(lib:'Ontology', file).
entry_type(lib:'Schema', file).
entry_type(lib:'Instances', file).
entry_type(void:'Dataset', virtual).
entry_type(void:'Linkset', virtual).

text_facet(dcterms:title, title).
text_facet(dc:title, title).
text_facet(owl:versionInfo, version).
text_facet(rdfs:comment, comment).
text_facet(dcterms:description, comment).
text_facet(lib:source, claimed_source).
text_facet(lib:baseURI, base_uri).
text_facet(lib:format, format).
text_facet(lib:blankNodes, blank_nodes).

import_type(lib:schema, schema).
import_type(lib:instances, instances).
import_type(void:subset, subset).
import_type(void:dataDump, data_dump).

facet(Source, Facet) :-
    text_facet(Property, Name),
    text(Source, Property, Value),
    Facet =.. [Name, Value].
facet(Source, imports(Type, URL)) :-
    import_type(Property, Type),
    text(Source, Property, URL).
facet(Source, imports(ontology, URL)) :-
    text(Source, owl:imports, URL),
    \+ ( import_type(Property, _), text(Source, Property, URL) ).
facet(Source, provides_ns(IRI)) :-
    triple(Source, lib:providesNamespace, Node),
    text(Node, lib:namespace, IRI).
facet(Source, uses_ns(IRI)) :-
    triple(Source, lib:usesNamespace, Node),
    text(Node, lib:namespace, IRI).
facet(Source, virtual) :-
    (   triple(Source, rdf:type, lib:'Virtual')
    ;   triple(Source, rdf:type, Type),
        entry_type(Type, virtual)
    ).

text(Subject, Property, Text) :-
    triple(Subject, Property, Object),
    (   ( Object = literal(type(_, Value)) ; Object = literal(Value) )
    ->  Text = Value
    ;   Text = Object
    ).

%!  source_facets(+Source, -Facets) is det.
%
%   A source that no entry describes may have a manifest beside it.

source_facets(Source, Facets) :-
    (   entry(_, Source, _, Found)
    ->  Facets = Found
    ;   catch(attach_folder_url(Source), error(Formal, _), is_unreachable(Source, Formal)),
        entry(_, Source, _, Found)
    ->  Facets = Found
    ;   Facets = []
    ).

% A server that does not answer is reported later, as a source that is not found.
is_unreachable(Source, Formal) :-
    (   is_web_url(Source)
    ->  fail
    ;   throw(error(Formal, _))
    ).

:- multifile prolog:message//1.

prolog:message(rdf(manifest(loaded, URL))) -->
    [ 'Loaded RDF manifest ~w'-[URL] ].
prolog:message(rdf(redefined(New, Id, Old))) -->
    [ '~w: the ontology ~w is already defined in ~w'-[New, Id, Old] ].
