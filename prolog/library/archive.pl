:- module(archive,
          [ archive_open/3,
            archive_open/4,
            archive_close/1,
            archive_property/2,
            archive_next_header/2,
            archive_open_entry/2,
            archive_header_property/2,
            archive_set_header_property/2,
            archive_entries/2,
            archive_foldl/4,
            archive_data_stream/3,
            archive_extract/3,
            archive_create/3
          ]).

/** <module> Zip and tar archives, plain or compressed with gzip
*/

:- use_foreign_library(foreign(archive)).

:- meta_predicate
    archive_foldl(4, +, +, -),
    with_archive(+, +, +, -, 0).

%!  archive_open(+Data, -Archive, +Options) is det.
%!  archive_open(+Data, +Mode, -Archive, +Options) is det.
%
%   Opens a file or a binary stream as an archive, to `read` or `write`. Options are
%   format(all|zip|tar|gnutar|empty|raw), filter(all|gzip|none), close_parent(Bool) and
%   max_size(Bytes), the most that the archive may unpack to: 512 MiB unless given, or `infinite`.
%   Writing needs a format. With format(raw), data that is no archive is one entry, `data`.
%
%   @error archive_error(Number, Message) if the data is damaged, or in another format.
%   @error resource_error(decompressed_size) beyond max_size.

archive_open(Data, Archive, Options) :-
    archive_open(Data, read, Archive, Options).

archive_open(Data, Mode, Archive, Options) :-
    must_be(oneof([read, write]), Mode),
    (   Mode == write,
        \+ option(format(_), Options)
    ->  existence_error(option, format, Options)
    ;   is_stream(Data)
    ->  open_archive(Data, Mode, Options, Archive)
    ;   open(Data, Mode, Stream, [type(binary)]),
        catch(open_archive(Stream, Mode, [close_parent(true)|Options], Archive),
              Error,
              ( close(Stream), throw(Error) ))
    ).

with_archive(Data, Mode, Options, Archive, Goal) :-
    setup_call_cleanup(archive_open(Data, Mode, Archive, Options), once(Goal), archive_close(Archive)).

%!  archive_close(+Archive) is det.
%
%   Closes Archive, or has it close with its entry if one is open. This writes a new archive out.

%!  archive_property(+Archive, ?Property) is nondet.
%
%   Property is filter(Filters), the list of compressions around the archive.

archive_property(Archive, filter(Filters)) :-
    archive_filters(Archive, Filters).

%!  archive_next_header(+Archive, ?Name) is semidet.
%
%   Moves on to the next entry whose path unifies with Name. When writing, starts the entry Name.

%!  archive_open_entry(+Archive, -Stream) is det.
%
%   Stream reads or writes the bytes of the current entry. Close it before moving on.

%!  archive_header_property(+Archive, ?Property) is nondet.
%
%   The current entry has filetype(Type), mtime(Time), size(Bytes), format(Name) and
%   permissions(Bits). A symbolic link also has link_target(Path).

archive_header_property(Archive, Property) :-
    header_properties(Archive, Properties),
    (   var(Property)
    ->  member(Property, Properties)
    ;   memberchk(Property, Properties)
    ).

%!  archive_set_header_property(+Archive, +Property) is det.
%
%   Sets filetype, mtime, size, permissions or link_target of the entry that is being written.

%!  archive_entries(+Data, -Paths:list(atom)) is det.
%
%   Paths names the entries of an archive, in order.

archive_entries(Data, Paths) :-
    with_archive(Data, read, [], Archive, findall(Path, each_entry(Archive, Path), Paths)).

each_entry(Archive, Path) :-
    repeat,
    (   archive_next_header(Archive, Next)
    ->  Path = Next
    ;   !,
        fail
    ).

%!  archive_foldl(:Goal, +Data, +State0, -State) is semidet.
%
%   Calls Goal(Path, Archive, S0, S) for each entry.

archive_foldl(Goal, Data, State0, State) :-
    with_archive(Data, read, [], Archive, fold_entries(Archive, Goal, State0, State)).

fold_entries(Archive, Goal, State0, State) :-
    (   archive_next_header(Archive, Path)
    ->  call(Goal, Path, Archive, State0, State1),
        fold_entries(Archive, Goal, State1, State)
    ;   State = State0
    ).

%!  archive_data_stream(+Archive, -Stream, +Options) is nondet.
%
%   Stream reads each file in turn, unpacking archives within Archive up to 16 deep. The option
%   meta_data(Dicts) gives the name, filters and properties of the entry at each level.

archive_data_stream(Archive, Stream, Options) :-
    option(meta_data(Levels), Options, _),
    data_stream(Archive, 16, Stream, Levels).

data_stream(Archive, Depth, Stream, [Level|Levels]) :-
    each_entry(Archive, Name),
    header_properties(Archive, Properties),
    memberchk(filetype(file), Properties),
    archive_filters(Archive, Filters),
    dict_create(Level, archive_meta_data, [name(Name), filters(Filters)|Properties]),
    (   memberchk(format(raw), Properties)
    ->  archive_open_entry(Archive, Stream),
        Levels = []
    ;   Depth =:= 0
    ->  resource_error(archive_depth)
    ;   Deeper is Depth-1,
        setup_call_cleanup(open_nested(Archive, Nested),
                           data_stream(Nested, Deeper, Stream, Levels),
                           archive_close(Nested))
    ).

open_nested(Archive, Nested) :-
    setup_call_cleanup(archive_open_entry(Archive, Entry),
                       archive_open(Entry, Nested, [format(tar), format(zip), format(raw)]),
                       close(Entry)).

%!  archive_extract(+Data, +Directory, +Options) is det.
%
%   Unpacks the files and folders of an archive into Directory. Other entries, such as symbolic
%   links, are left out with a warning. Options are remove_prefix(PrefixOrList), include(Patterns),
%   exclude(Patterns) and those of archive_open/4. Nothing is written unless every path is in order.
%
%   @error permission_error(extract, archive_entry, Path) if Path would lead out of Directory.
%   @error domain_error(path_prefix(Prefix), Path) if Path lacks the prefix.

archive_extract(Data, Directory, Options) :-
    (   exists_directory(Directory)
    ->  with_archive(Data, read, Options, Archive, extract_all(Archive, Directory, Options))
    ;   existence_error(directory, Directory)
    ).

extract_all(Archive, Directory, Options) :-
    option(remove_prefix(Prefix), Options, ''),
    option(include(Wanted), Options, all),
    option(exclude(Unwanted), Options, []),
    findall(to(Path, Type, File),
            ( each_entry(Archive, Path),
              \+ matches_any(Unwanted, Path),
              ( Wanted == all -> true ; matches_any(Wanted, Path) ),
              archive_header_property(Archive, filetype(Type)),
              destination(Path, Type, Prefix, Directory, File)
            ),
            Plan),
    archive_rewind(Archive),
    forall(member(to(Path, Type, File), Plan),
           ( archive_next_header(Archive, Path), extract(Type, Archive, File) )).

destination(Path, Type, Prefix, Directory, File) :-
    (   without_prefix(Prefix, Path, Relative)
    ->  true
    ;   Type == file
    ->  domain_error(path_prefix(Prefix), Path)
    ),
    (   \+ sub_atom(Path, 0, _, _, /),
        split_string(Relative, "/\\", "", Steps),
        foldl(step_inside, Steps, Directory, File)
    ->  true
    ;   throw(error(permission_error(extract, archive_entry, Path),
                    context(archive_extract/3, 'it would lead out of the folder')))
    ).

matches_any(Patterns, Path) :-
    member(Pattern, Patterns),
    wildcard_match(Pattern, Path),
    !.

without_prefix(Prefixes, Path, Relative) :-
    (   is_list(Prefixes)
    ->  member(Prefix, Prefixes)
    ;   Prefix = Prefixes
    ),
    atom_concat(Prefix, Relative, Path).

% A link that is in the folder already could lead anywhere, and so could a variable.
step_inside(Step, Path0, Path) :-
    (   memberchk(Step, ["", "."])
    ->  Path = Path0
    ;   Step \== "..",
        \+ ( current_prolog_flag(file_name_variables, true), sub_string(Step, _, _, _, "$") ),
        atomic_list_concat([Path0, Step], /, Path),
        \+ read_link(Path, _, _)
    ).

extract(directory, _, Folder) :-
    !,
    make_directory_path(Folder).
extract(file, Archive, File) :-
    !,
    file_directory_name(File, Folder),
    make_directory_path(Folder),
    copy_bytes(archive_open_entry(Archive, In), In, open(File, write, Out, [type(binary)]), Out),
    archive_header_property(Archive, permissions(Bits)),
    (   Bits /\ 0o100 =:= 0
    ->  true
    ;   chmod(File, +ugox)
    ).
extract(Type, _, File) :-
    print_message(warning, archive(not_extracted(Type, File))).

copy_bytes(OpenIn, In, OpenOut, Out) :-
    setup_call_cleanup(OpenIn,
                       setup_call_cleanup(OpenOut, copy_stream_data(In, Out), close(Out)),
                       close(In)).

%!  archive_create(+Output, +Files:list, +Options) is det.
%
%   Writes an archive of Files, and of all that is in those that are folders. The option
%   directory(Base) says where Files are; the others go to archive_open/4.

archive_create(Output, Files, Options) :-
    must_be(list(text), Files),
    option(directory(Base), Options, '.'),
    findall(Path-File, ( member(Top, Files), file_within(Base, Top, [], Path, File) ), Members),
    with_archive(Output, write, Options, Archive,
                 forall(member(Path-File, Members), add_file(Archive, Path, File))).

file_within(Base, Top, Above, Path, File) :-
    directory_file_path(Base, Top, Place),
    (   exists_directory(Place)
    ->  \+ ( member(Ancestor, Above), same_file(Ancestor, Place) ),
        (   Path-File = Top-Place
        ;   directory_files(Place, Unsorted),
            msort(Unsorted, Names),
            member(Name, Names),
            \+ memberchk(Name, ['.', '..']),
            directory_file_path(Top, Name, Inner),
            file_within(Base, Inner, [Place|Above], Path, File)
        )
    ;   exists_file(Place)
    ->  Path-File = Top-Place
    ;   existence_error(file, Place)
    ).

add_file(Archive, Path, File) :-
    archive_next_header(Archive, Path),
    time_file(File, Time),
    archive_set_header_property(Archive, mtime(Time)),
    (   exists_directory(File)
    ->  archive_set_header_property(Archive, filetype(directory))
    ;   (   access_file(File, execute)
        ->  archive_set_header_property(Archive, permissions(0o755))
        ;   true
        ),
        copy_bytes(open(File, read, In, [type(binary)]), In, archive_open_entry(Archive, Out), Out)
    ).

:- multifile prolog:message//1, prolog:error_message//1.

prolog:message(archive(not_extracted(Type, File))) -->
    [ '~w was not extracted: it is a ~w'-[File, Type] ].

prolog:error_message(archive_error(_, Message)) -->
    [ 'Archive error: ~w'-[Message] ].
