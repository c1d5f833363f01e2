:- module(rdf_cache, [rdf_set_cache_options/1, rdf_cache_file/3]).
:- use_module(library(filesex), [directory_file_path/3, make_directory_path/1]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(rdf_db).
:- use_module(support/load, []).

/** <module> Parsed RDF documents, kept on disk

Once this library is loaded, rdf_load/2 keeps the triples of a file or URL in
a cache folder, if there is one, and reads them from there while the source
stays the same. The option cache(false) goes round it.
*/

:- dynamic setting/1.

setting(enabled(true)).
setting(local_directory('.cache')).
setting(create_local_directory(false)).
setting(create_global_directory(false)).

%!  rdf_set_cache_options(+Options) is det.
%
%   Options are enabled(Boolean), local_directory(Name) for a folder beside
%   each file, global_directory(Path) for all other sources, and
%   create_local_directory(Boolean) and create_global_directory(Boolean).

rdf_set_cache_options(Options) :-
    must_be(list, Options),
    maplist(set_option, Options).

set_option(Option) :-
    must_be(compound, Option),
    (   ( Option = (Name=Value) ; Option =.. [Name, Value] ),
        option_type(Name, Type)
    ->  must_be(Type, Value),
        functor(Old, Name, 1),
        New =.. [Name, Value],
        retractall(setting(Old)),
        assertz(setting(New))
    ;   domain_error(cache_option, Option)
    ).

option_type(enabled, boolean).
option_type(local_directory, atom).
option_type(global_directory, atom).
option_type(create_local_directory, boolean).
option_type(create_global_directory, boolean).

%!  rdf_cache_file(+URL, +Mode, -File) is semidet.
%
%   File is the cache of URL: one that exists for the mode `read`, and one
%   that can be written for `write`.

rdf_cache_file(URL, Mode, File) :-
    must_be(oneof([read, write]), Mode),
    setting(enabled(true)),
    place(URL, Folder, Name, Creation),
    atom_concat(Name, '.jsonl', Base),
    directory_file_path(Folder, Base, Found),
    (   Mode == read
    ->  exists_file(Found)
    ;   ( setting(Creation) -> catch(make_directory_path(Folder), error(_, _), fail) ; true ),
        exists_directory(Folder),
        access_file(Found, write)
    ),
    !,
    File = Found.

place(URL, Folder, Name, create_local_directory(true)) :-
    uri_file_name(URL, Path),
    setting(local_directory(Local)),
    file_directory_name(Path, Parent),
    file_base_name(Path, Name),
    directory_file_path(Parent, Local, Folder).
place(URL, Folder, Name, create_global_directory(true)) :-
    setting(global_directory(Folder)),
    rdf_atom_md5(URL, 1, Name).

% A cache stands for one graph, read in one way. A second file says which, and is written last.
:- multifile '$rdf_load':through_cache/5.

'$rdf_load':through_cache(URL-Modified, Format, _:Options, Parse, Prefixes) :-
    option(cache(true), Options, true),
    option(graph(Graph), Options),
    option(base_uri(Graph), Options),
    forall(member(Option, Options), is_harmless(Option)),
    Key = key(URL, Modified, Format, Graph),
    (   rdf_cache_file(URL, read, File),
        recall(File, Key, Prefixes)
    ->  true
    ;   rdf_cache_file(URL, write, File),
        progress(Before),
        once(Parse),
        (   is_whole(Before, Graph)
        ->  catch(remember(File, Key, Graph, Prefixes), error(_, _), true)
        ;   true
        )
    ).

is_harmless(Option) :-
    functor(Option, Name, 1),
    memberchk(Name, [graph, db, base_uri, cache, if, silent, concurrent, register_namespaces, modified]).

% Triples for other graphs, or faults to report, would be missed the next time.
is_whole(Changes0-Faults, Graph) :-
    progress(Changes-Faults),
    rdf_db:graph_size(Graph, Size),
    Changes-Changes0 =:= Size.

progress(Changes-(Errors+Warnings)) :-
    rdf_generation(_+Changes),
    statistics(errors, Errors),
    statistics(warnings, Warnings).

recall(File, Key, Prefixes) :-
    atom_concat(File, '.key', KeyFile),
    catch(( read_file_to_terms(KeyFile, [Key-Prefixes], [encoding(utf8)]),
            rdf_transaction(rdf_load_db(File))
          ),
          error(_, _),
          fail).

remember(File, Key, Graph, Prefixes) :-
    atom_concat(File, '.key', KeyFile),
    setup_call_cleanup(open(KeyFile, write, Out, [encoding(utf8)]),
                       ( rdf_save_db(File, Graph), format(Out, '~k.~n', [Key-Prefixes]) ),
                       close(Out)).
