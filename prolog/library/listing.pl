:- module(prolog_listing,
          [ listing/0,
            listing/1,
            listing/2,
            portray_clause/1,
            portray_clause/2,
            portray_clause/3
          ]).

/** <module> Clauses as source text
*/

:- meta_predicate
    listing(:),
    listing(:, +),
    portray_clause(+, +, :).

:- include(listing/layout).

%!  listing is det.
%!  listing(:What) is det.
%!  listing(:What, +Options) is det.
%
%   Prints the clauses of `user`, or of What: a name, Name/Arity,
%   Name//Arity, a head, or a list of those. With variable_names(source),
%   the default, clauses from a file get the names they have there;
%   `generated` gives A, B, ...

listing :-
    listing(user:_).

listing(What) :-
    listing(What, []).

listing(Module:What, Options) :-
    (   is_list(What)
    ->  forall(member(Each, What), listing(Module:Each, Options))
    ;   findall(Head, listed_head(Module, What, Head), Found),
        sort(Found, Heads),
        (   Heads == [],
            nonvar(What)
        ->  existence_error(procedure, What)
        ;   forall(member(Head, Heads), list_predicate(Head, Options))
        )
    ).

listed_head(Module, What, Home:Head) :-
    (   var(What)
    ->  current_predicate(_, Module:Head),
        \+ predicate_property(Module:Head, imported_from(_)),
        \+ ( predicate_property(Module:Head, multifile), \+ has_own_clause(Module:Head) ),
        Home = Module
    ;   name_and_arity(What, Name, Arity),
        (   integer(Arity)
        ->  functor(Head, Name, Arity),
            ignore(Head = What),
            predicate_property(Module:Head, defined)
        ;   current_predicate(Name, Module:Head)
        *-> true
        ;   between(0, 12, Arity),
            functor(Head, Name, Arity),
            predicate_property(Module:Head, defined)
        ),
        predicate_property(Module:Head, implementation_module(Home))
    ).

has_own_clause(Head) :-
    Head \= _:file_search_path(_, _),
    nth_clause(Head, 1, _).

name_and_arity(Name/Arity, Name, Arity) :-
    !.
name_and_arity(Name//Written, Name, Arity) :-
    !,
    (   integer(Written)
    ->  Arity is Written+2
    ;   true
    ).
name_and_arity(Head, Name, Arity) :-
    (   atom(Head)
    ->  Name = Head
    ;   functor(Head, Name, Arity)
    ).

list_predicate(Module:Head, _) :-
    (   predicate_property(Module:Head, foreign)
    ;   Module == system,
        predicate_property(Module:Head, built_in)
    ),
    !,
    functor(Head, Name, Arity),
    format('%   Foreign: ~q~n~n', [Name/Arity]).
list_predicate(Module:Head, Options) :-
    findall(Declaration, declaration(Module:Head, Declaration), Declarations),
    forall(member(Kind-What, Declarations), format(':- ~q ~q.~n', [Kind, What])),
    (   Declarations == []
    ->  true
    ;   nl
    ),
    option(variable_names(Naming), Options, source),
    forall(rule(Module:Head, Rule, Reference), list_clause(Module, Rule, Reference, Naming)),
    nl.

declaration(Module:Head, Kind-What) :-
    functor(Head, Name, Arity),
    (   member(Kind-Property,
               [(table)-tabled, (thread_local)-(thread_local), (dynamic)-(dynamic),
                (volatile)-(volatile), (multifile)-(multifile), (public)-(public)]),
        predicate_property(Module:Head, Property),
        \+ ( Kind == (dynamic), predicate_property(Module:Head, thread_local) ),
        What = Name/Arity
    ;   predicate_property(Module:Head, meta_predicate(What)),
        Kind = (meta_predicate)
    ).

list_clause(Module, Rule, Reference, Naming) :-
    (   Naming == source,
        catch(source_names(Module, Rule, Reference, Names), _, fail)
    ->  true
    ;   Names = []
    ),
    current_output(Out),
    portray_clause(Out, Rule, [module(Module), variable_names(Names)]).

source_names(Module, Rule, Reference, Names) :-
    \+ ground(Rule),
    clause_property(Reference, file(File)),
    clause_property(Reference, line_count(Line)),
    setup_call_cleanup(open(File, read, In),
                       ( forall(between(2, Line, _), skip(In, 0'\n)),
                         read_term(In, Term, [module(Module), variable_names(Names)])
                       ),
                       close(In)),
    Term =@= Rule,
    Term = Rule.

%!  portray_clause(+Clause) is det.
%!  portray_clause(+Stream, +Clause) is det.
%!  portray_clause(+Stream, +Clause, :Options) is det.
%
%   Writes Clause as source text that reads back, with variables named
%   A, B, ... and `_`. Options are variable_names(Bindings), indent(Column)
%   and those of write_term/3.

portray_clause(Clause) :-
    current_output(Out),
    portray_clause(Out, Clause, []).

portray_clause(Out, Clause) :-
    portray_clause(Out, Clause, []).

portray_clause(Out, Original, _:Options) :-
    option(variable_names(Given), Options, []),
    copy_term_nat(Original-Given, Clause-Named),
    variable_names(Clause, Named, Names),
    carry_names(Names),
    option(indent(Column), Options, 0),
    append([attributes(ignore)|Options],
           [quoted(true), portray(true), numbervars(true), spacing(next_argument),
            character_escapes_unicode(false)],
           Style),
    with_output_to(string(Text), ( tab(Column), clause_text(Clause, Column, Style) )),
    write(Out, Text).

carry_names([]).
carry_names([Name=Variable|Names]) :-
    put_attr(Variable, prolog_listing, Name),
    carry_names(Names).

% A variable of the clause matches no pattern of the layout.
attr_unify_hook(_, _) :-
    fail.

variable_names(Clause, Given, Names) :-
    term_singletons(Clause, Singletons),
    term_variables(Clause, Variables),
    name_each(Variables, Singletons, Given, 0, Names).

% Singletons come in the order of Variables, so one pass tells them apart.

name_each([], _, _, _, []).
name_each([Variable|Variables], Singletons0, Given, Next0, [Name=Variable|Names]) :-
    (   Singletons0 = [Single|Singletons],
        Single == Variable
    ->  Default = '_'
    ;   Singletons = Singletons0
    ),
    (   member(Name=Named, Given),
        Named == Variable
    ->  Next = Next0
    ;   nonvar(Default)
    ->  Name = Default,
        Next = Next0
    ;   between(Next0, inf, Number),
        format(atom(Name), '~p', ['$VAR'(Number)]),
        \+ memberchk(Name=_, Given)
    ->  Next is Number+1
    ),
    name_each(Variables, Singletons, Given, Next, Names).
