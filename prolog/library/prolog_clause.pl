:- module(prolog_clause,
          [ clause_info/4,
            clause_info/5,
            clause_name/2,
            predicate_name/2,
            initialization_layout/4
          ]).

/** <module> From a clause back to its source text
*/

:- use_module(prolog_source/calls).

:- meta_predicate predicate_name(:, -).

:- multifile user:prolog_predicate_name/2, user:prolog_clause_name/2.

%!  clause_info(+Reference, -File, -Layout, -Slots) is semidet.
%!  clause_info(+Reference, -File, -Layout, -Slots, +Options) is semidet.
%
%   Layout has the positions in File of the term that the clause was made from. Slots is
%   varnames(Name, ...): a name or '_' for each argument, then those of the other variables.
%   Options get variable_names(Bindings), head(Head) and body(Body).

clause_info(Reference, File, Layout, Slots) :-
    clause_info(Reference, File, Layout, Slots, []).

clause_info(Reference, File, Layout, Slots, Options) :-
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    clause_property(Reference, module(Home)),
    clause(Module:Head, Body, Reference),
    findall(read(Term, Positions, Bindings), term_on_line(File, Line, Home, Term, Positions, Bindings), Read),
    once(( member(Part, [Head-Body, Head-_, _]),
           member(read(Term, Layout, Names), Read),
           source_parts(Term, Part)
         )),
    Head =.. [_|Arguments],
    term_variables(Names, Variables),
    exclude(is_among(Arguments), Variables, Others),
    append(Arguments, Others, Held),
    maplist(slot_name(Names), Held, SlotNames),
    Slots =.. [varnames|SlotNames],
    ignore(option(variable_names(Names), Options)),
    ignore(option(head(Module:Head), Options)),
    ignore(option(body(Body), Options)).

term_on_line(File, Line, Module, Term, Layout, Names) :-
    exists_file(File),
    setup_call_cleanup(open(File, read, In),
                       term_from(In, Line, [module(Module), subterm_positions(Layout), variable_names(Names)], Term),
                       close(In)).

term_from(In, Line, Options, Term) :-
    repeat,
    read_term(In, Term, [term_position(Start), syntax_errors(quiet)|Options]),
    stream_position_data(line_count, Start, Found),
    (   ( Term == end_of_file ; Found > Line )
    ->  !,
        fail
    ;   Found =:= Line
    ).

source_parts(Term, Head-Body) :-
    (   subsumes_term((_ --> _), Term)
    ->  dcg_translate_rule(Term, Rule)
    ;   Rule = Term
    ),
    rule_parts(Rule, Qualified, Body),
    strip_module(Qualified, _, Head).

is_among(Terms, Variable) :-
    member(Term, Terms),
    Term == Variable.

slot_name(Names, Held, Name) :-
    (   var(Held),
        member(Name=Variable, Names),
        Variable == Held
    ->  true
    ;   Name = '_'
    ).

%!  initialization_layout(+Place, ?Goal, -Read, -Layout) is semidet.
%
%   Read is the argument of the initialization/1,2 directive at Place, a term File:Line.

initialization_layout(File:Line, Qualified, Read, Layout) :-
    strip_module(Qualified, Module, _),
    term_on_line(File, Line, Module, (:- Directive), term_position(_, _, _, _, [Whole]), _),
    Directive =.. [initialization, Read|_],
    Whole = term_position(_, _, _, _, [Layout|_]),
    !.

%!  predicate_name(:Head, -Name:string) is det.
%
%   Name is Name/Arity, with its module unless that is `user` or a library.

predicate_name(Context:Head, Name) :-
    (   user:prolog_predicate_name(Context:Head, Name)
    ->  true
    ;   functor(Head, Functor, Arity),
        predicate_property(Context:Head, implementation_module(Module)),
        Module \== user,
        module_property(Module, class(user))
    ->  format(string(Name), '~q:~q/~d', [Module, Functor, Arity])
    ;   functor(Head, Functor, Arity),
        format(string(Name), '~q/~d', [Functor, Arity])
    ).

%!  clause_name(+Reference, -Name:string) is det.
%
%   Name says which clause of which predicate it is.

clause_name(Reference, Name) :-
    (   user:prolog_clause_name(Reference, Name)
    ->  true
    ;   nth_clause(Head, Number, Reference)
    ->  predicate_name(Head, Predicate),
        (   nth1(Number, [st, nd], Ending)
        ->  true
        ;   Ending = th
        ),
        format(string(Name), '~d-~w clause of ~w', [Number, Ending, Predicate])
    ;   Name = '<erased clause>'
    ).
