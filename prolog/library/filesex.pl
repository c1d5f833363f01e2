:- module(files_ex,
          [ directory_file_path/3,
            directory_member/3,
            relative_file_name/3,
            make_directory_path/1,
            ensure_directory/1,
            copy_file/2,
            copy_directory/2,
            delete_directory_and_contents/1,
            delete_directory_contents/1,
            link_file/3,
            set_time_file/3,
            chmod/2
          ]).
:- use_module(library(lists), [append/3, member/2]).
:- use_foreign_library(foreign(filesex)).

/** <module> Paths, directory trees, links and file attributes */

%!  directory_file_path(?Directory, ?File, ?Path) is semidet.
%
%   Path is File as seen from Directory. Give Path, or both of the others.

directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory),
        nonvar(File)
    ->  joined(Directory, File, Path)
    ;   var(Path)
    ->  instantiation_error(Path)
    ;   Directory == '.',
        \+ is_absolute_file_name(Path)
    ->  File = Path
    ;   nonvar(Directory)
    ->  with_slash(Directory, Prefix),
        atom_concat(Prefix, File, Path)
    ;   nonvar(File)
    ->  atom_concat(Prefix, File, Path),
        ( atom_concat(Stem, /, Prefix), Stem \== '' -> Directory = Stem ; Directory = Prefix )
    ;   file_directory_name(Path, Directory),
        file_base_name(Path, File)
    ).

joined(Directory, File, Path) :-
    (   ( is_absolute_file_name(File) ; Directory == '.' )
    ->  Path = File
    ;   with_slash(Directory, Prefix),
        atom_concat(Prefix, File, Path)
    ).

with_slash(Directory, Prefix) :-
    (   sub_atom(Directory, _, 1, 0, /)
    ->  Prefix = Directory
    ;   atom_concat(Directory, /, Prefix)
    ).

%!  relative_file_name(?Path, +RelativeTo, ?Relative) is det.
%
%   Relative leads to Path from the file RelativeTo, or from that directory if it ends in `/`.

relative_file_name(Path, RelativeTo, Relative) :-
    nonvar(Path),
    !,
    absolute_file_name(RelativeTo, Origin),
    (   sub_atom(RelativeTo, _, 1, 0, /)
    ->  Directory = Origin
    ;   file_directory_name(Origin, Directory)
    ),
    absolute_file_name(Path, Target),
    segments(Directory, From),
    segments(Target, To),
    route(From, To, Steps),
    (   ( Steps == [] ; Target == Origin )
    ->  Relative = '.'
    ;   atomic_list_concat(Steps, /, Relative)
    ).
relative_file_name(Path, RelativeTo, Relative) :-
    file_directory_name(RelativeTo, Directory),
    joined(Directory, Relative, Joined),
    absolute_file_name(Joined, Path).

segments(Path, Segments) :-
    atomic_list_concat(Parts, /, Path),
    findall(Part, (member(Part, Parts), Part \== ''), Segments).

route([Same|From], [Same|To], Steps) :-
    !,
    route(From, To, Steps).
route(From, To, Steps) :-
    findall('..', member(_, From), Up),
    append(Up, To, Steps).

%!  directory_member(+Directory, -Path, +Options) is nondet.
%
%   Path is in Directory. Options are recursive(Bool), follow_links(Bool), hidden(Bool),
%   file_type(Type), extensions(List), access(Mode), matches(Glob), exclude(Glob),
%   exclude_directory(Glob) and file_errors(fail|warning|error).

directory_member(Directory, Path, Options) :-
    (   is_dict(Options)
    ->  dict_options(Options, List)
    ;   List = Options
    ),
    tree_member(Directory, [Directory], List, Path).

tree_member(Directory, Ancestors, Options, Member) :-
    catch(entries(Directory, Names), error(Formal, Context), unlisted(error(Formal, Context), Options)),
    member(Name, Names),
    \+ ( option(hidden(false), Options), sub_atom(Name, 0, 1, _, '.') ),
    directory_file_path(Directory, Name, Path),
    (   wanted(Path, Name, Options),
        Member = Path
    ;   entered(Path, Name, Ancestors, Options),
        tree_member(Path, [Path|Ancestors], Options, Member)
    ).

entries(Directory, Names) :-
    directory_files(Directory, All),
    findall(Name, (member(Name, All), Name \== '.', Name \== '..'), Names).

unlisted(Error, Options) :-
    option(file_errors(Action), Options, warning),
    (   Action == error
    ->  throw(Error)
    ;   Action == warning,
        print_message(warning, Error),
        fail
    ).

wanted(Path, Name, Options) :-
    \+ ( member(Option, Options), rejects(Option, Path, Name) ).

rejects(Key=Value, Path, Name) :-
    Option =.. [Key, Value],
    rejects(Option, Path, Name).
rejects(file_type(Type), Path, Name) :-
    \+ has_type(Type, Path, Name).
rejects(extensions(Extensions), _, Name) :-
    \+ ( member(Extension, Extensions), file_name_extension(_, Extension, Name) ).
rejects(access(Mode), Path, _) :-
    \+ access_file(Path, Mode).
rejects(matches(Glob), _, Name) :-
    \+ wildcard_match(Glob, Name).
rejects(exclude(Glob), _, Name) :-
    wildcard_match(Glob, Name).

has_type(directory, Path, _) :-
    !,
    exists_directory(Path).
has_type(regular, Path, _) :-
    !,
    exists_file(Path).
has_type(Type, Path, Name) :-
    \+ exists_directory(Path),
    file_name_extension(_, Extension, Name),
    ( Type == source -> Kind = prolog ; Kind = Type ),
    user:prolog_file_type(Extension, Kind).

entered(Path, Name, Ancestors, Options) :-
    option(recursive(true), Options),
    exists_directory(Path),
    \+ ( option(exclude_directory(Glob), Options), wildcard_match(Glob, Name) ),
    \+ ( option(follow_links(false), Options), read_link(Path, _, _) ),
    \+ ( member(Ancestor, Ancestors), same_file(Ancestor, Path) ).

%!  make_directory_path(+Directory) is det.
%
%   Creates Directory and its missing parents.

make_directory_path(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   file_directory_name(Directory, Parent),
        (   Parent \== Directory,
            \+ access_file(Directory, write)
        ->  make_directory_path(Parent)
        ;   true
        ),
        ensure_directory(Directory)
    ).

%!  ensure_directory(+Directory) is det.
%
%   Creates Directory unless it exists. Its parent must.

ensure_directory(Directory) :-
    (   exists_directory(Directory)
    ->  true
    ;   make_directory(Directory)
    ).

%!  copy_file(+From, +To) is det.
%
%   To is the copy, or the directory that gets it.
%
%   @error permission_error(copy, file, From) if the copy would be From itself.

copy_file(From, To) :-
    (   exists_directory(To)
    ->  file_base_name(From, Name),
        directory_file_path(To, Name, Copy)
    ;   Copy = To
    ),
    (   exists_file(From),
        same_file(From, Copy)
    ->  permission_error(copy, file, From)
    ;   setup_call_cleanup(open(From, read, In, [type(binary)]), copy_to(In, Copy), close(In))
    ).

copy_to(In, File) :-
    setup_call_cleanup(open(File, write, Out, [type(binary)]), copy_stream_data(In, Out), close(Out)).

%!  copy_directory(+From, +To) is det.
%
%   Copies what is in From into To, which is created if need be.

copy_directory(From, To) :-
    findall(Path, directory_member(From, Path, [recursive(true), file_errors(error)]), Paths),
    ensure_directory(To),
    forall(( member(Path, Paths),
             directory_file_path(From, Relative, Path),
             directory_file_path(To, Relative, Copy)
           ),
           (   exists_directory(Path)
           ->  ensure_directory(Copy)
           ;   copy_file(Path, Copy)
           )).

%!  delete_directory_and_contents(+Directory) is det.
%!  delete_directory_contents(+Directory) is det.
%
%   Symbolic links are removed, not followed.

delete_directory_and_contents(Directory) :-
    (   read_link(Directory, _, _)
    ->  delete_file(Directory)
    ;   delete_directory_contents(Directory),
        delete_directory(Directory)
    ).

delete_directory_contents(Directory) :-
    forall(directory_member(Directory, Path, [file_errors(error)]),
           (   exists_directory(Path)
           ->  delete_directory_and_contents(Path)
           ;   delete_file(Path)
           )).

%!  link_file(+Target, +Name, +Type) is det.
%
%   Type is `hard` or `symbolic`.

%!  set_time_file(+File, -OldTimes, +NewTimes) is det.
%
%   The lists hold modified(Time) and access(Time); OldTimes also changed(Time). A new time may be
%   `now`.

%!  chmod(+File, +Spec) is det.
%
%   Spec is Mode, +Mode or -Mode. A mode is an integer, `suid`, `sgid`, `svtx`, an atom such as
%   `ugor` or `x`, or a sum of modes.

chmod(File, Spec) :-
    must_be(nonvar, Spec),
    file_permissions(File, Old),
    (   Spec = +Mode
    ->  mode_bits(Mode, Bits),
        New is Old \/ Bits
    ;   Spec = -Mode
    ->  mode_bits(Mode, Bits),
        New is Old /\ \Bits
    ;   mode_bits(Spec, New)
    ),
    set_file_permissions(File, New).

mode_bits(Mode, Bits) :-
    must_be(nonvar, Mode),
    (   integer(Mode)
    ->  Bits = Mode
    ;   Mode = Left+Right
    ->  mode_bits(Left, LeftBits),
        mode_bits(Right, RightBits),
        Bits is LeftBits \/ RightBits
    ;   memberchk(Mode-Bits, [suid-0o4000, sgid-0o2000, svtx-0o1000])
    ->  true
    ;   atom(Mode),
        atom_chars(Mode, Letters),
        phrase(( letter_bits([u-0o100, g-0o10, o-1], Who),
                 letter_bits([r-4, w-2, x-1], What)
               ), Letters)
    ->  ( Who =:= 0 -> Bits is 0o100*What ; Bits is Who*What )
    ;   domain_error(posix_file_mode, Mode)
    ).

letter_bits(Table, Bits) -->
    (   [Letter],
        { memberchk(Letter-Bit, Table) }
    ->  letter_bits(Table, Rest),
        { Bits is Bit \/ Rest }
    ;   { Bits = 0 }
    ).
