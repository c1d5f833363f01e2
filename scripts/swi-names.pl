% Prints, as JSON, the names that an installed SWI-Prolog offers. `hornbeam compat` uses them to tell
% what Hornbeam lacks from what is defined nowhere.
%
%     swipl scripts/swi-names.pl > lib/cli/compat/swi-names.json && npm run format

:- use_module(library(http/json)).
:- use_module(library(prolog_xref), [xref_public_list/3]).
:- initialization(main, main).

main :-
    current_prolog_flag(version, Version),
    words(Flag, current_prolog_flag(Flag, _), Flags),
    words(Word, built_in(Word), System),
    findall(Name-Path, library_file(Name, Path), Found),
    sort(1, @<, Found, Files),
    words(Name, (member(Name-Path, Files), autoloads(Path)), Autoloaded),
    findall(Name-Words, (member(Name-Path, Files), exported(Path, Words)), Exports),
    findall(Name-Text, (member(Name-Path, Files), operators(Path, Text)), Operators),
    dict_pairs(Libraries, _, Exports),
    dict_pairs(OperatorTexts, _, Operators),
    json_write_dict(current_output,
                    _{version: Version, flags: Flags, system: System, autoloaded: Autoloaded,
                      libraries: Libraries, operators: OperatorTexts}).

words(Word, Goal, Text) :-
    findall(Word, Goal, Words),
    sort(Words, Sorted),
    joined(Sorted, ' ', Text).

joined(Parts, Separator, String) :-
    atomic_list_concat(Parts, Separator, Atom),
    atom_string(Atom, String).

built_in(Word) :-
    predicate_property(system:Head, built_in),
    functor(Head, Name, Arity),
    word(Name/Arity, Word).

word(Name//Given, Word) :-
    Arity is Given + 2,
    word(Name/Arity, Word).
word(Name/Arity, Word) :-
    \+ sub_atom(Name, 0, _, _, $),
    \+ sub_atom(Name, _, _, _, ' '),
    atomic_list_concat([Name, /, Arity], Word).

library_file(Name, Path) :-
    absolute_file_name(library(.), Root, [file_type(directory), solutions(all)]),
    directory_member(Root, Path, [extensions([pl]), recursive(true)]),
    atomic_list_concat([Root, /], Prefix),
    atom_concat(Prefix, File, Path),
    file_name_extension(Name, pl, File),
    \+ ( member(Inner, ['INDEX', 'chr/', 'clpq/', 'clpr/', 'clpqr/', 'theme/', 'dialect/']),
         sub_atom(Name, _, _, _, Inner)
       ).

autoloads(Path) :-
    exports(Path, Items),
    file_name_extension(Base, pl, Path),
    member(Name/Arity, Items),
    '$find_library'(user, Name, Arity, _, Base),
    !.

exports(Path, Items) :-
    (   catch(xref_public_list(Path, Path, [exports(Found), silent(true)]), _, fail)
    ->  Items = Found
    ;   Items = []
    ).

exported(Path, Words) :-
    exports(Path, Items),
    words(Word, (member(Item, Items), word(Item, Word)), Words).

operators(Path, Text) :-
    exports(Path, Items),
    findall(op(P, T, N), member(op(P, T, N), Items), Operators),
    Operators \== [],
    format(string(Text), '~k', [Operators]).
