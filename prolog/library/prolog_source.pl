:- module(prolog_source,
          [ prolog_open_source/2,
            prolog_read_source_term/4,
            prolog_close_source/1,
            prolog_canonical_source/2,
            read_source_term_at_location/3,
            load_quasi_quotation_syntax/2,
            directory_source_files/3,
            file_alias_path/2,
            file_name_on_path/2,
            path_segments_atom/2,
            valid_term_position/2
          ]).

/** <module> Reading a program without loading it

The operators and flags that a source declares hold while it is read, and change no module of the program.
*/

:- use_module(prolog_source/interface).
:- use_module(prolog_source/positions).

:- multifile
    prolog:xref_source_identifier/2,
    prolog:xref_open_source/2,
    prolog:xref_close_source/2,
    prolog:quasi_quotation_syntax/2.

:- meta_predicate load_quasi_quotation_syntax(:, +).

% reading(Stream, Source, SyntaxModule), and the module that the source has declared.
:- dynamic reading/3, declares/2.

%!  prolog_open_source(+Source, -Stream) is det.
%!  prolog_close_source(+Stream) is det.
%
%   Open and close a file for prolog_read_source_term/4. The hooks prolog:xref_open_source/2 and
%   prolog:xref_close_source/2 let a source be something else.

prolog_open_source(Source, Stream) :-
    (   prolog:xref_open_source(Source, Stream)
    ->  true
    ;   open(Source, read, Stream)
    ),
    (   peek_string(Stream, 2, "#!")
    ->  skip(Stream, '\n')
    ;   true
    ),
    gensym('$source_syntax', Syntax),
    set_module(Syntax:class(temporary)),
    asserta(reading(Stream, Source, Syntax)).

prolog_close_source(Stream) :-
    retractall(declares(Stream, _)),
    (   retract(reading(Stream, Source, Syntax))
    ->  '$destroy_module'(Syntax)
    ;   true
    ),
    (   nonvar(Source),
        prolog:xref_close_source(Source, Stream)
    ->  true
    ;   close(Stream)
    ).

%!  prolog_read_source_term(+Stream, -Term, -Expanded, +Options) is det.
%
%   Reads the next term, and applies term expansion while the flag `xref` is true. Options go to
%   read_term/3.

prolog_read_source_term(Stream, Term, Expanded, Options) :-
    (   reading(Stream, Source, Syntax)
    ->  true
    ;   existence_error(source_stream, Stream)
    ),
    append(Options, [module(Syntax), syntax_errors(dec10)], AllOptions),
    read_term(Stream, Term, AllOptions),
    (   declares(Stream, Module),
        current_module(Module)
    ->  true
    ;   Module = user
    ),
    expanded_in(Module, Term, Expanded),
    forall(( declared_item([Expanded], (:- Directives)), declared_item(Directives, Directive) ),
           ignore(catch(note_syntax(Directive, Stream, Source, Syntax), error(_, _), true))).

% Expanders act on these, and on the end of a file, as if it were being loaded.
expanded_in(_, Term, Term) :-
    member(Pattern, [ end_of_file, (:- if(_)), (:- elif(_)), (:- else), (:- endif), (:- table(_)),
                      (:- begin_tests(_)), (:- begin_tests(_, _)), (:- end_tests(_))
                    ]),
    subsumes_term(Pattern, Term),
    !.
expanded_in(Module, Term, Expanded) :-
    current_prolog_flag(xref, Flag),
    setup_call_cleanup(( '$set_source_module'(Old, Module), set_prolog_flag(xref, true) ),
                       catch(expand_term(Term, Expanded), error(_, _), Expanded = Term),
                       ( '$set_source_module'(Old), set_prolog_flag(xref, Flag) )).

note_syntax(module(Module, Exports), Stream, _, Syntax) =>
    asserta(declares(Stream, Module)),
    add_operators(Exports, Syntax).
note_syntax(op(Priority, Type, Names), _, _, Syntax) =>
    add_operators([op(Priority, Type, Names)], Syntax).
note_syntax(encoding(Encoding), Stream, _, _) =>
    set_stream(Stream, encoding(Encoding)).
note_syntax(set_prolog_flag(Flag, Value), _, _, Syntax) =>
    memberchk(Flag, [back_quotes, character_escapes, double_quotes, rational_syntax, var_prefix]),
    set_prolog_flag(Syntax:Flag, Value).
note_syntax(Directive, _, Source, Syntax) =>
    Directive =.. [Name, Specs|Rest],
    memberchk(Name, [use_module, reexport, ensure_loaded]),
    append(Rest, [all], [Choice|_]),
    forall(( declared_item(Specs, Spec),
             source_path(Spec, Source, Path),
             source_interface(Path, interface(_, Exports, _, _)),
             imported_items(Choice, Exports, Items)
           ),
           add_operators(Items, Syntax)).

%!  prolog_canonical_source(+Spec, -Source) is semidet.
%
%   Source is the absolute name of the file Spec, or what prolog:xref_source_identifier/2 gives.

prolog_canonical_source(Spec, Source) :-
    (   var(Spec)
    ->  Source = Spec
    ;   prolog:xref_source_identifier(Spec, Source)
    ->  true
    ;   source_path(Spec, [], Source)
    ).

%!  read_source_term_at_location(+Stream, -Term, +Options) is semidet.
%
%   Reads the term at line(Line) or offset(Characters) of a file. With error(Error), a syntax error
%   there binds Error. Other options, such as module/1 and subterm_positions/1, go to read_term/3.

read_source_term_at_location(Stream, Term, Options) :-
    (   option(line(Line), Options)
    ->  IsReached = ( line_count(Stream, Now), Now >= Line )
    ;   option(offset(Offset), Options)
    ->  IsReached = ( character_count(Stream, Now), Now > Offset )
    ;   IsReached = true
    ),
    repeat,
    catch(read_term(Stream, Read, Options), error(syntax_error(Problem), Place), true),
    (   Read == end_of_file
    ->  !,
        fail
    ;   IsReached
    ->  !
    ),
    (   var(Problem)
    ->  Term = Read
    ;   arg(4, Place, Position),
        memberchk(error(Position:Problem), Options)
    ).

%!  load_quasi_quotation_syntax(:Path, +Syntax) is semidet.
%
%   Loads the library that prolog:quasi_quotation_syntax/2 names for Syntax.

load_quasi_quotation_syntax(Module:_, Syntax) :-
    functor(Syntax, Name, _),
    prolog:quasi_quotation_syntax(Name, Library),
    !,
    use_module(Module:Library, [Name/4]).

prolog:quasi_quotation_syntax(html, library(http/html_write)).
prolog:quasi_quotation_syntax(javascript, library(http/js_write)).

%!  directory_source_files(+Directory, -Files:list, +Options) is det.
%
%   Files are the Prolog files in Directory that are loaded, or with if(true) all of them. With
%   recursive(true), those of its folders follow.

directory_source_files(Directory, Files, Options) :-
    absolute_file_name(Directory, Path, [file_type(directory), access(read)]),
    option(recursive(IsRecursive), Options, false),
    findall(File,
            ( directory_member(Path, File, [recursive(IsRecursive)]),
              file_name_extension(_, Extension, File),
              once(( memberchk(Extension, [pl, prolog]) ; user:prolog_file_type(Extension, prolog) )),
              (   option(if(loaded), Options, loaded)
              ->  source_file(File)
              ;   exists_file(File)
              )
            ),
            Files).

%!  file_alias_path(?Alias, ?Directory) is nondet.
%
%   Directory, which ends in a slash, is one that the search path Alias stands for.

file_alias_path(Alias, Directory) :-
    setof(Name, Place^(user:file_search_path(Name, Place)), Aliases),
    member(Alias, Aliases),
    Spec =.. [Alias, '.'],
    absolute_file_name(Spec, Path, [file_type(directory), solutions(all), file_errors(fail)]),
    atom_concat(Path, /, Directory).

%!  file_name_on_path(+File, -Spec) is det.
%
%   Spec is the shortest form such as library(lists) that names File, or else File.

file_name_on_path(File, Spec) :-
    (   findall(way(Length, Rank, Alias, Local),
                ( file_alias_path(Alias, Directory),
                  atom_concat(Directory, Local, File),
                  atom_length(Local, Length),
                  ( Alias == library -> Rank = 0 ; Rank = 1 )
                ),
                Ways),
        min_member(way(_, _, Alias, Local), Ways)
    ->  (   file_name_extension(Bare, pl, Local)
        ->  true
        ;   Bare = Local
        ),
        Spec =.. [Alias, Bare]
    ;   Spec = File
    ).

%!  path_segments_atom(?Segments, ?Atom) is det.
%
%   Converts between the term a/b/c and the atom 'a/b/c'.

path_segments_atom(Segments, Atom) :-
    (   nonvar(Atom)
    ->  atomic_list_concat([First|Rest], /, Atom),
        foldl(add_segment, Rest, First, Segments)
    ;   phrase(segments(Segments), Parts),
        atomic_list_concat(Parts, /, Atom)
    ).

add_segment(Name, Path, Path/Name).

segments(Segments) -->
    (   { subsumes_term(_/_, Segments), Segments = Path/Name }
    ->  segments(Path),
        segments(Name)
    ;   [Segments]
    ).
