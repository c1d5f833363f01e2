:- module(http_files, [http_reply_from_files/3]).
:- use_module(http_dispatch).
:- use_module(http_server_files, []).
:- use_module(support/exchange).
:- autoload(library(http/http_dirindex), [http_reply_dirindex/3]).

/** <module> Serving the files of a folder
*/

%!  http_reply_from_files(+Folder, +Options, +Request) is semidet.
%
%   A `prefix` handler that answers with the file that the rest of the path names in Folder. For a
%   folder it gives the first of indexes(Names), by default `index.html`, or else a list of its
%   files. Other options go to http_reply_file/3.
%
%   It fails if there is no such file, or with not_found(404) answers so. Names that begin with a
%   dot, and links that lead out of Folder, count as missing unless unsafe(true) is given.

http_reply_from_files(Folder, Options, Request) :-
    memberchk(path(Path), Request),
    option(path_info(Info), Request, ''),
    ( atom_concat(/, Name, Info) -> true ; Name = Info ),
    if_unhandled(permission_error(read, file, Name), forbidden(Path)),
    http_safe_file(Name, []),
    (   \+ is_roundabout(Path),
        located(Folder, Name, Options, Found)
    ->  reply_from(Found, Folder-Name, Options, Request)
    ;   option(not_found(404), Options)
    ->  http_404([], Request)
    ;   if_unhandled(fail, not_found(Path)),
        fail
    ).

reply_from(File, _, Options, Request) :-
    exists_file(File),
    !,
    http_reply_file(File, [unsafe(true)|Options], Request).
reply_from(Directory, Folder-Name, Options, Request) :-
    memberchk(path(Path), Request),
    option(indexes(Indexes), Options, ['index.html']),
    (   Name \== '',
        \+ sub_atom(Path, _, 1, 0, /)
    ->  folder_location(Path, Location),
        throw(http_reply(moved_temporary(Location)))
    ;   member(Index, Indexes),
        atom_concat(Name, Index, Inside),
        located(Folder, Inside, Options, File),
        exists_file(File)
    ->  http_reply_file(File, [unsafe(true)|Options], Request)
    ;   http_reply_dirindex(Directory, [unsafe(true)|Options], Request)
    ).

located(Folder, Name, Options, File) :-
    \+ sub_atom(Name, _, _, _, '\0\'),
    ( Spec = Folder ; atom(Folder), \+ \+ user:file_search_path(Folder, _), Spec =.. [Folder, '.'] ),
    absolute_file_name(Spec, Directory, [file_type(directory), solutions(all), file_errors(fail)]),
    atomic_list_concat([Directory, /, Name], File),
    real_path(File, Real),
    (   option(unsafe(true), Options)
    ->  true
    ;   \+ is_hidden(Name),
        real_path(Directory, Top),
        ( Real == Top -> true ; directory_file_path(Top, '', Start), sub_atom(Real, 0, _, _, Start) )
    ).

%   Such a path could reach a file past the handler that guards its folder.
is_roundabout(Path) :-
    member(Detour, ['//', '/./', '\\']),
    sub_atom(Path, _, _, _, Detour).

is_hidden(Name) :-
    split_string(Name, "/\\", "", Segments),
    member(Segment, Segments),
    sub_string(Segment, 0, _, _, "."),
    \+ memberchk(Segment, [".", ".well-known"]).
