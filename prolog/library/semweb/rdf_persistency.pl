:- module(rdf_persistency,
          [ rdf_attach_db/2, rdf_detach_db/0, rdf_current_db/1, rdf_persistency/2,
            rdf_flush_journals/1, rdf_persistency_property/1,
            rdf_journal_file/2, rdf_snapshot_file/2
          ]).
:- use_foreign_library(foreign('rdf-persistence')).
:- use_module(library(option), [option/2, option/3]).
:- use_module(rdf_db).

/** <module> Keeping the triple store in a folder

docs/rdf.md describes the files.
*/

:- at_halt(rdf_detach_db).

%!  rdf_attach_db(+Directory, +Options) is det.
%
%   Loads what Directory holds and records every later change there.
%   Options are access(read_write, read_only or auto) and silent(Boolean).
%
%   @error permission_error(lock, rdf_db, Directory) if another process has it.

rdf_attach_db(Directory, Options) :-
    absolute_file_name(Directory, Path),
    option(access(Wanted), Options, auto),
    must_be(oneof([auto, read_write, read_only]), Wanted),
    (   rdf_current_db(Path)
    ->  true
    ;   rdf_detach_db,
        access(Wanted, Path, Access),
        attach_folder(Path, Access),
        (   option(silent(true), Options)
        ->  true
        ;   rdf_statistics(triples(Count)),
            print_message(informational, rdf(attached(Path, Count)))
        )
    ).

access(auto, Path, Access) :-
    !,
    (   exists_directory(Path),
        \+ access_file(Path, write)
    ->  Access = read_only
    ;   Access = read_write
    ).
access(Access, _, Access).

%!  rdf_current_db(?Directory) is semidet.
%
%   Directory is where the store is being kept.

rdf_current_db(Directory) :-
    attached_folder(Directory, _).

%!  rdf_persistency_property(?Property) is semidet.
%
%   Property is access(read_write) or access(read_only), for the attached folder.

rdf_persistency_property(access(Access)) :-
    attached_folder(_, Access).

%!  rdf_flush_journals(+Options) is det.
%
%   Merges the journal into the snapshot, unless it is no larger than
%   min_size(Kilobytes).

rdf_flush_journals(Options) :-
    option(min_size(Kilobytes), Options, 0),
    (   attached_folder(_, read_write),
        stored_file('journal.jsonl', File),
        size_file(File, Bytes),
        Bytes > Kilobytes * 1024
    ->  merge_journal
    ;   true
    ).

%!  rdf_journal_file(?Graph, ?File) is nondet.
%!  rdf_snapshot_file(?Graph, ?File) is nondet.
%
%   All persistent graphs share one journal and one snapshot.

rdf_journal_file(Graph, File) :-
    stored_file('journal.jsonl', File),
    rdf_graph_property(Graph, persistent(true)).

rdf_snapshot_file(Graph, File) :-
    stored_file('snapshot.jsonl', File),
    rdf_graph_property(Graph, persistent(true)).

stored_file(Name, File) :-
    rdf_current_db(Directory),
    atomic_list_concat([Directory, /, Name], File),
    exists_file(File).

:- multifile rdf_db:property_of_graph/2, prolog:message//1.

rdf_db:property_of_graph(persistent(Boolean), Graph) :-
    is_persistent(Graph, Boolean).

prolog:message(rdf(attached(Path, Count))) -->
    [ 'Attached ~w; the store has ~D triples'-[Path, Count] ].
prolog:message(error(permission_error(lock, rdf_db, Path), context(_, Detail))) -->
    { nonvar(Detail), Detail = rdf_locked(Facts), memberchk(pid(Process), Facts) },
    [ 'No permission to lock rdf_db `~w\': process ~w has attached it'-[Path, Process] ].
