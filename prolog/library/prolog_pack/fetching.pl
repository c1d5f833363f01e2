:- module(pack_fetching,
          [ fetch_pack/4
          ]).
:- autoload(library(archive), [archive_extract/3]).
:- autoload(library(http/http_open), [http_open/3]).

/** <module> Getting the files of a pack
*/

%!  fetch_pack(+Source, +Place, -Folder, +Options) is det.
%
%   Puts what Source names at Place, which does not exist yet. Folder is the pack's own folder
%   there, since an archive usually wraps it in one.

fetch_pack(Text, Place, Folder, Options) :-
    atom_string(Source, Text),
    fetch(Source, Place, Options),
    (   directory_files(Place, Entries),
        subtract(Entries, ['.', '..', pax_global_header], [Only]),
        directory_file_path(Place, Only, Inner),
        exists_directory(Inner)
    ->  Folder = Inner
    ;   Folder = Place
    ).

fetch(Source, Place, Options) :-
    (   is_repository(Source, Options)
    ->  clone(Source, Place, Options)
    ;   local_path(Source, Path)
    ->  copy(Path, Place, Options)
    ;   uri_is_global(Source)
    ->  atom_concat(Place, '.download', File),
        download(Source, File),
        unpack(File, Place)
    ;   throw(error(pack(unknown_source(Source)), _))
    ).

is_repository(Source, Options) :-
    (   option(git(IsGit), Options)
    ->  IsGit == true
    ;   file_name_extension(_, git, Source)
    ->  true
    ;   member(Start, ['git://', 'ssh://', 'git@']),
        sub_atom(Source, 0, _, _, Start)
    ->  true
    ;   atomic_list_concat(['https:', '', Host, _Owner, _Repository], /, Source),
        memberchk(Host, ['github.com', 'gitlab.com', 'codeberg.org'])
    ).

local_path(Source, Path) :-
    (   uri_file_name(Source, File)
    ->  true
    ;   File = Source
    ),
    absolute_file_name(File, Path, [expand(true)]),
    access_file(Path, exist).

copy(Path, Place, Options) :-
    (   exists_file(Path)
    ->  unpack(Path, Place)
    ;   option(link(true), Options)
    ->  link_file(Path, Place, symbolic)
    ;   copy_directory(Path, Place)
    ).

unpack(File, Place) :-
    make_directory(Place),
    archive_extract(File, Place, []).

download(URL, File) :-
    setup_call_cleanup(
        http_open(URL, In, []),
        setup_call_cleanup(
            open(File, write, Out, [type(binary)]),
            ( set_stream(In, type(binary)),
              copy_stream_data(In, Out)
            ),
            close(Out)),
        close(In)).

clone(URL, Place, Options) :-
    findall(Word, ( option(branch(Name), Options), atom_concat('--branch=', Name, Word) ), Branch),
    append([[clone, '--quiet'], Branch, ['--', URL, Place]], Words),
    git(Words),
    (   option(commit(Hash), Options)
    ->  git(['-C', Place, checkout, '--quiet', '--detach', '--end-of-options', Hash])
    ;   true
    ).

git(Words) :-
    process_create(path(git), Words, [stderr(pipe(Errors)), process(Id)]),
    call_cleanup(read_string(Errors, _, Text), close(Errors)),
    process_wait(Id, Status),
    (   Status == exit(0)
    ->  true
    ;   normalize_space(string(Problem), Text),
        throw(error(pack(git(Problem)), _))
    ).
