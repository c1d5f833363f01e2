:- module('$library_index',
          [ autoload_path/1,
            make_library_index/1,
            make_library_index/2
          ]).

/** <module> Making a folder of modules autoload
*/

%!  autoload_path(+Folder) is det.
%
%   The predicates that the `INDEX.pl` of Folder lists load by themselves from now on.

autoload_path(Folder) :-
    (   user:file_search_path(autoload, Folder)
    ->  true
    ;   assertz(user:file_search_path(autoload, Folder))
    ),
    reload_library_index.

%!  make_library_index(+Folder) is det.
%!  make_library_index(+Folder, +Patterns:list) is det.
%
%   Writes `INDEX.pl` in Folder, with the exports of the modules there whose file names match
%   one of Patterns: by default `*.pl`.

make_library_index(Folder) :-
    make_library_index(Folder, ['*.pl']).

make_library_index(Given, Patterns) :-
    absolute_file_name(Given, Folder, [file_type(directory)]),
    findall(Entry, index_entry(Folder, Patterns, Entry), Entries),
    directory_file_path(Folder, 'INDEX.pl', Index),
    setup_call_cleanup(
        open(Index, write, Out, [encoding(utf8)]),
        forall(member(Entry, Entries), format(Out, '~k.~n', [Entry])),
        close(Out)),
    reload_library_index.

index_entry(Folder, Patterns, index(Name, Arity, Module, Base)) :-
    member(Pattern, Patterns),
    directory_file_path(Folder, Pattern, Wildcard),
    expand_file_name(Wildcard, Files),
    member(File, Files),
    exists_file(File),
    setup_call_cleanup(open(File, read, In), module_header(In, Module, Exports), close(In)),
    directory_file_path(Folder, Relative, File),
    file_name_extension(Base, _, Relative),
    member(Export, Exports),
    exported(Export, Name, Arity).

module_header(In, Module, Exports) :-
    read_term(In, (:- Directive), [syntax_errors(quiet)]),
    (   Directive = encoding(_)
    ->  module_header(In, Module, Exports)
    ;   Directive =.. [module, Module, Exports|_]
    ).

exported(Name/Arity, Name, Arity).
exported(Name//Written, Name, Arity) :-
    Arity is Written+2.
