:- module(prolog_edit,
          [ edit/0,
            edit/1
          ]).

/** <module> Opening the source in an editor

The hooks prolog_edit:locate/3 and prolog_edit:edit_source/1 add places, and replace the editor.
*/

:- multifile locate/3, edit_source/1.

:- create_prolog_flag(editor, default, [keep(true)]).

%!  edit is det.
%!  edit(+Spec) is semidet.
%
%   Edits the program's first file, or a predicate, module(Name), file(Path), or whatever has the
%   name Spec. The editor is the flag `editor`, or else `$EDITOR`, or else vi. Changed files are
%   then loaded again. If Spec has several places, they are listed and edit/1 fails.

edit :-
    (   current_prolog_flag(associated_file, File)
    ->  edit(file(File))
    ;   existence_error(file, associated_file)
    ).

edit(Spec) :-
    must_be(nonvar, Spec),
    findall(Place-Full, ( locate(Spec, Full, Place) ; place(Spec, Full, Place) ), Found),
    sort(1, @<, Found, Places),
    (   Places = [Place-_]
    ->  once(( edit_source(Place) ; run_editor(Place) )),
        make
    ;   Places == []
    ->  existence_error(source, Spec)
    ;   pairs_values(Places, Choices),
        print_message(warning, format('~q could be any of ~q', [Spec, Choices])),
        fail
    ).

place(file(Spec), file(File), [file(File)]) :-
    !,
    once(( absolute_file_name(Spec, File, [file_type(prolog), access(read), file_errors(fail)])
         ; absolute_file_name(Spec, File)
         )).
place(module(Module), module(Module), [file(File)]) :-
    !,
    module_property(Module, file(File)),
    exists_file(File).
place(Module:Name/Arity, Module:Name/Arity, [file(File), line(Line)]) :-
    !,
    current_module(Module),
    module_property(Module, class(user)),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Module)),
    predicate_property(Module:Head, file(File)),
    predicate_property(Module:Head, line_count(Line)).
place(Name/Arity, Full, Place) :-
    !,
    place(_:Name/Arity, Full, Place).
place(Name//Count, Full, Place) :-
    !,
    Arity is Count+2,
    place(Name/Arity, Full, Place).
place(Name, Full, Place) :-
    atom(Name),
    (   exists_source(Name),
        place(file(Name), Full, Place)
    ;   current_module(Name),
        place(module(Name), Full, Place)
    ;   place(Name/_, Full, Place)
    ).

run_editor(Place) :-
    editor(Command),
    memberchk(file(File), Place),
    split_string(Command, " ", " ", [Program|Flags]),
    findall(Jump, ( memberchk(line(Line), Place), format(string(Jump), '+~d', [Line]) ), Jumps),
    append([Flags, Jumps, [File]], Arguments),
    atom_string(Name, Program),
    ( sub_atom(Name, _, _, _, /) -> Executable = Name ; Executable = path(Name) ),
    process_create(Executable, Arguments, []).

editor(Command) :-
    current_prolog_flag(editor, Choice),
    (   atom_concat($, Variable, Choice)
    ->  getenv(Variable, Command)
    ;   \+ memberchk(Choice, [default, pce_emacs, built_in])
    ->  Command = Choice
    ;   getenv('EDITOR', Command)
    ->  true
    ;   Command = vi
    ).
