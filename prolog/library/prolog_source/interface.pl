:- module(prolog_source_interface,
          [ source_path/3,
            source_interface/2,
            imported_items/3,
            declared_item/2,
            add_operators/2
          ]).

/** <module> What a file offers to others, found without loading it
*/

%!  source_path(+Spec, +From, -Path) is semidet.
%
%   Path is the file that Spec names in the source From.

source_path(Spec, From, Path) :-
    ground(Spec),
    (   atom(From),
        is_absolute_file_name(From)
    ->  Base = [relative_to(From)]
    ;   Base = []
    ),
    catch(absolute_file_name(Spec, Path, [file_type(prolog), access(read), file_errors(fail)|Base]),
          error(_, _),
          fail).

%!  source_interface(+Path, -Interface) is semidet.
%
%   Interface is interface(Module, Exports, Public, Meta), from the directives at the top of a module.

source_interface(Path, Interface) :-
    source_interface(Path, [], Interface).

source_interface(Path, Seen, interface(Module, Exports, Public, Meta)) :-
    \+ memberchk(Path, Seen),
    setup_call_cleanup(open(Path, read, In), leading_directives(In, Directives), close(In)),
    memberchk(module(Module, Own), Directives),
    findall(Items-Heads, reexported(Directives, [Path|Seen], Items, Heads), Pairs),
    pairs_keys_values(Pairs, ItemLists, HeadLists),
    append([Own|ItemLists], Exports),
    findall(Item, ( member(public(List), Directives), declared_item(List, Item) ), Public),
    findall(Item, ( member(meta_predicate(List), Directives), declared_item(List, Item) ), OwnMeta),
    append([OwnMeta|HeadLists], Meta).

reexported(Directives, [Path|Seen], Items, Meta) :-
    (   member(reexport(Specs), Directives),
        Choice = all
    ;   member(reexport(Specs, Choice), Directives)
    ),
    declared_item(Specs, Spec),
    source_path(Spec, Path, Other),
    source_interface(Other, [Path|Seen], interface(_, Exports, _, Meta)),
    imported_items(Choice, Exports, Items).

leading_directives(In, Directives) :-
    (   peek_string(In, 2, "#!")
    ->  skip(In, '\n')
    ;   true
    ),
    (   catch(read_term(In, Term, [module(system)]), error(syntax_error(_), _), Term = (:- true)),
        subsumes_term((:- _), Term)
    ->  Term = (:- Directive),
        Directives = [Directive|Rest],
        leading_directives(In, Rest)
    ;   Directives = []
    ).

%!  imported_items(+Choice, +Exports, -Items) is det.
%
%   Items are the indicators and operators that use_module/2 takes, by their new names.

imported_items(Choice, Exports, Items) :-
    findall(Item, imported_item(Choice, Exports, Item), Items).

imported_item(all, Exports, Item) =>
    member(Item, Exports).
imported_item(except(Exceptions), Exports, Item) =>
    member(Export, Exports),
    (   memberchk(Export as Name, Exceptions)
    ->  renamed(Export, Name, Item)
    ;   \+ memberchk(Export, Exceptions),
        Item = Export
    ).
imported_item(Chosen, Exports, Item) =>
    is_list(Chosen),
    member(Entry, Chosen),
    (   Entry = (Export as Name)
    ->  renamed(Export, Name, Item)
    ;   Item = Entry,
        ( Entry = op(_, _, _) -> member(Entry, Exports) ; true )
    ).

renamed(_/Arity, Name, Name/Arity).
renamed(_//Arity, Name, Name//Arity).

%!  declared_item(+Declared, -Item) is nondet.
%
%   Item is in the list or conjunction that a directive such as dynamic/1 is given.

declared_item(Declared, _), var(Declared) =>
    fail.
declared_item([], _) =>
    fail.
declared_item([First|Rest], Item) =>
    ( declared_item(First, Item) ; declared_item(Rest, Item) ).
declared_item((First, Rest), Item) =>
    declared_item([First, Rest], Item).
declared_item(Declared as _, Item) =>
    declared_item(Declared, Item).
declared_item(Module:Declared, Item) =>
    declared_item(Declared, Inner),
    Item = Module:Inner.
declared_item(Declared, Item) =>
    Item = Declared.

%!  add_operators(+Items, +Module) is det.
%
%   Declares the operators among the Items of an export list in Module.

add_operators(Items, Module) :-
    forall(( member(op(Priority, Type, Qualified), Items), strip_module(Qualified, _, Names) ),
           op(Priority, Type, Module:Names)).
