:- module(prolog_pack,
          [ pack_install/1,
            pack_install/2,
            pack_upgrade/1,
            pack_remove/1,
            pack_property/2,
            pack_info/1,
            pack_list_installed/0,
            pack_url_file/2
          ]).
:- use_module(prolog_pack/fetching).

/** <module> Installing packs that are plain Prolog

Packs go where `swipl` keeps them, so both systems find them. Nothing of a pack is run while it
is installed.
*/

:- multifile
    prolog:error_message//1,
    prolog:message//1.

%!  pack_install(+Source) is det.
%!  pack_install(+Source, +Options) is det.
%
%   Installs and attaches the pack in Source: a folder, a `.zip` or `.tgz` archive, or the URL of
%   one of those or of a git repository. Source may be the pack's name if url(URL) is given.
%   Other options:
%
%     - pack_directory(Folder), package_directory(Folder): where packs go
%     - global(true): install for all users
%     - upgrade(true): replace a pack of that name
%     - git(true): the URL is a repository, though it does not end in `.git`
%     - branch(Name), commit(Hash): what to take of a repository
%     - link(true): link to a folder in place of copying it
%     - silent(true): print nothing
%
%   @error pack(native_code(Name)) if the pack must be compiled.

pack_install(Source) :-
    pack_install(Source, []).

pack_install(Given, Options) :-
    must_be(text, Given),
    option(url(Source), Options, Given),
    packs_folder(Options, Packs),
    make_directory_path(Packs),
    % The work is done beside the packs, so that a failure leaves the installed one whole.
    uuid(Unique),
    atomic_list_concat([Packs, '/.', Unique], Work),
    setup_call_cleanup(
        make_directory(Work),
        install(Source, Packs, Work, Options),
        delete_directory_and_contents(Work)).

install(Source, Packs, Work, Options) :-
    directory_file_path(Work, new, Place),
    fetch_pack(Source, Place, Folder, Options),
    pack_name(Folder, Source, Name),
    must_be_plain(Folder, Name),
    directory_file_path(Packs, Name, Target),
    (   exists_directory(Target),
        \+ option(upgrade(true), Options)
    ->  report(installed_already(Name, Target), Options)
    ;   (   described(Folder, autoload(true)),
            \+ read_link(Folder, _, _)
        ->  directory_file_path(Folder, prolog, Library),
            make_library_index(Library)
        ;   true
        ),
        replace(Target, Folder, Work),
        report(installed(Name, Target), Options)
    ),
    pack_attach(Target, [duplicate(replace)]),
    reload_library_index,
    forall(unmet(Target, Needed), print_message(warning, pack(requires(Name, Needed)))).

replace(Target, Folder, Work) :-
    (   exists_directory(Target)
    ->  directory_file_path(Work, old, Old),
        rename_file(Target, Old)
    ;   true
    ),
    rename_file(Folder, Target).

packs_folder(Options, Folder) :-
    (   (   option(pack_directory(Given), Options)
        ;   option(package_directory(Given), Options)
        )
    ->  true
    ;   option(global(true), Options)
    ->  Given = common_app_data(pack)
    ;   Given = user_app_data(pack)
    ),
    absolute_file_name(Given, Folder, []).

% The name becomes that of a folder, so it must not lead elsewhere.
pack_name(Folder, Source, Name) :-
    (   described(Folder, name(Name))
    ->  true
    ;   throw(error(pack(no_description(Source)), _))
    ),
    (   atom(Name),
        \+ sub_atom(Name, 0, _, _, '.'),
        atom_codes(Name, [First|Codes]),
        forall(member(Code, [First|Codes]), ( code_type(Code, csym) ; memberchk(Code, `-.`) ))
    ->  true
    ;   domain_error(pack_name, Name)
    ).

must_be_plain(Folder, Name) :-
    (   directory_member(Folder, _, [recursive(true), extensions([c, cc, cpp, rs])]),
        directory_member(Folder, File, [recursive(true), extensions([pl])]),
        read_file_to_string(File, Text, [encoding(octet)]),
        sub_string(Text, _, _, _, "_foreign_library(")
    ->  throw(error(pack(native_code(Name)), _))
    ;   directory_file_path(Folder, prolog, Library),
        \+ exists_directory(Library)
    ->  existence_error(directory, Name/prolog)
    ;   true
    ).

unmet(Folder, Needed) :-
    described(Folder, requires(Requirement)),
    (   compound(Requirement)
    ->  Requirement \= prolog:_,
        arg(1, Requirement, Needed)
    ;   Needed = Requirement
    ),
    Needed \== prolog,
    \+ ( '$attached_pack'(Pack, Other),
         (   Pack == Needed
         ;   described(Other, provides(Needed))
         )
       ).

described(Folder, Fact) :-
    directory_file_path(Folder, 'pack.pl', File),
    exists_file(File),
    read_file_to_terms(File, Facts, [encoding(utf8)]),
    member(Fact, Facts).

report(Message, Options) :-
    (   option(silent(true), Options)
    ->  true
    ;   print_message(informational, pack(Message))
    ).

%!  pack_upgrade(+Name) is det.
%
%   Installs a pack again, from the download(URL) of its `pack.pl`.

pack_upgrade(Name) :-
    pack_folder(Name, Folder),
    (   described(Folder, download(URL))
    ->  file_directory_name(Folder, Packs),
        pack_install(URL, [pack_directory(Packs), upgrade(true)])
    ;   existence_error(download_address, Name)
    ).

%!  pack_remove(+Name) is det.
%
%   Detaches a pack and deletes its folder. Of a linked pack, only the link goes.

pack_remove(Name) :-
    pack_folder(Name, Folder),
    '$detach_pack'(Name),
    (   read_link(Folder, _, _)
    ->  delete_file(Folder)
    ;   delete_directory_and_contents(Folder)
    ),
    reload_library_index.

pack_folder(Name, Folder) :-
    must_be(atom, Name),
    (   '$attached_pack'(Name, Folder)
    ->  true
    ;   existence_error(pack, Name)
    ).

%!  pack_property(?Name, ?Property) is nondet.
%
%   An attached pack has Property: directory(Folder), readme(File), todo(File), or a fact of its
%   `pack.pl`, such as version(Version) or title(Title).

pack_property(Name, Property) :-
    '$attached_pack'(Name, Folder),
    (   Property = directory(Folder)
    ;   described(Folder, Property),
        Property \= name(_)
    ;   member(Base-Property, [readme-readme(File), todo-todo(File)]),
        once(( directory_member(Folder, File, []),
               file_base_name(File, Entry),
               file_name_extension(Stem, _, Entry),
               downcase_atom(Stem, Base)
             ))
    ).

%!  pack_info(+Name) is det.
%!  pack_list_installed is det.
%
%   Print the properties of one attached pack, or a line for each.

pack_info(Name) :-
    pack_folder(Name, _),
    forall(( pack_property(Name, Property),
             Property =.. [Key|Values]
           ),
           format('~w:~t~14| ~@~n', [Key, forall(member(Value, Values), format('~w ', [Value]))])).

pack_list_installed :-
    forall('$attached_pack'(Name, Folder),
           ( once(( described(Folder, version(Version)) ; Version = '?' )),
             once(( described(Folder, title(Title)) ; Title = '' )),
             format('i ~w@~w~t~28|- ~w~n', [Name, Version, Title])
           )).

%!  pack_url_file(+URL, -File) is det.
%
%   File is the name under which the archive at URL would be saved. GitHub names one after its
%   version alone, so the repository's name goes in front.

pack_url_file(URL, File) :-
    uri_components(URL, uri_components(_, Host, Path, _, _)),
    (   Host == 'github.com',
        atomic_list_concat(['', _, Pack, archive|Rest], /, Path),
        last(Rest, Tagged)
    ->  (   atom_concat(v, Versioned, Tagged)
        ->  true
        ;   Versioned = Tagged
        ),
        atomic_list_concat([Pack, -, Versioned], File)
    ;   file_base_name(Path, File)
    ).

prolog:message(pack(installed(Name, Folder))) -->
    [ 'Installed the pack ~w in ~w'-[Name, Folder] ].
prolog:message(pack(installed_already(Name, Folder))) -->
    [ 'The pack ~w is in ~w already; upgrade(true) replaces it'-[Name, Folder] ].
prolog:message(pack(requires(Name, Needed))) -->
    [ 'The pack ~w requires ~w, which is not installed'-[Name, Needed] ].

prolog:error_message(pack(no_description(Source))) -->
    [ '~w is no pack: it has no pack.pl with a name/1'-[Source] ].
prolog:error_message(pack(native_code(Name))) -->
    [ 'The pack ~w needs native code, which Hornbeam cannot load'-[Name] ].
prolog:error_message(pack(unknown_source(Source))) -->
    [ '~w is no folder, archive or URL. Packs are not looked up by name: '-[Source],
      'give the address of its archive or of its git repository'
    ].
prolog:error_message(pack(git(Problem))) -->
    [ 'git could not fetch the pack: ~w'-[Problem] ].
