:- module(shell,
          [ cd/0,
            cd/1,
            dirs/0,
            ls/0,
            ls/1,
            mv/2,
            popd/0,
            pushd/0,
            pushd/1,
            pwd/0,
            rm/1,
            shell/0
          ]).

/** <module> File commands for the toplevel

A name may be text or a term such as `data/old`, and may hold wildcards.
*/

:- dynamic pushed/1.

%!  cd is det.
%!  cd(+Directory) is det.
%!  pwd is det.
%
%   Changes to Directory, by default the home directory; prints it.

cd :-
    cd(~).

cd(Directory) :-
    only_path(Directory, Path),
    working_directory(_, Path).

pwd :-
    working_directory(Current, Current),
    writeln(Current).

%!  pushd is semidet.
%!  pushd(+Directory) is det.
%!  popd is semidet.
%!  dirs is det.
%
%   A stack of directories. pushd/0 swaps its top with the current one.

pushd :-
    once(retract(pushed(Top))),
    pushd(Top).

pushd(Directory) :-
    working_directory(Current, Current),
    cd(Directory),
    asserta(pushed(Current)).

popd :-
    once(retract(pushed(Top))),
    working_directory(_, Top).

dirs :-
    working_directory(Current, Current),
    findall(Directory, pushed(Directory), Stack),
    atomic_list_concat([Current|Stack], ' ', Line),
    writeln(Line).

%!  ls is det.
%!  ls(+Pattern) is det.
%
%   Prints the matching files, or those of the one matching directory.

ls :-
    ls('.').

ls(Pattern) :-
    paths(Pattern, Paths),
    (   Paths = [Directory],
        exists_directory(Directory)
    ->  directory_files(Directory, Entries),
        msort(Entries, Names),
        forall(( member(Name, Names), \+ sub_atom(Name, 0, _, _, '.') ),
               ( directory_file_path(Directory, Name, Path),
                 list_entry(Name, Path)
               ))
    ;   forall(member(Path, Paths), list_entry(Path, Path))
    ).

list_entry(Name, Path) :-
    (   exists_directory(Path)
    ->  format('~w/~n', [Name])
    ;   exists_file(Path)
    ->  writeln(Name)
    ;   existence_error(file, Path)
    ).

%!  mv(+From, +To) is det.
%!  rm(+File) is det.
%
%   Rename a file, or delete one.

mv(From, To) :-
    only_path(From, Old),
    only_path(To, New),
    rename_file(Old, New).

rm(File) :-
    only_path(File, Path),
    delete_file(Path).

%!  shell is semidet.
%
%   Runs the user's shell until it exits.

shell :-
    (   getenv('SHELL', Command)
    ->  shell(Command)
    ;   shell(sh)
    ).

paths(Name, Paths) :-
    format(atom(Pattern), '~w', [Name]),
    expand_file_name(Pattern, Paths).

only_path(Name, Path) :-
    (   paths(Name, [Path])
    ->  true
    ;   domain_error(single_file, Name)
    ).
