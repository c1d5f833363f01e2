:- module(prolog_explain,
          [ explain/1,
            explain/2
          ]).

/** <module> What a term is, and what the program does with that name
*/

:- use_module(library(prolog_codewalk), [prolog_walk_code/1]).

:- thread_local caller/1.

%!  explain(@Term) is det.
%!  explain(@Term, -Lines:list) is nondet.
%
%   Prints the type of Term. For a name or an indicator, it adds each such operator and predicate,
%   and the clauses that call it. explain/2 gives each remark as for print_message_lines/3.

explain(Term) :-
    forall(explain(Term, Lines), print_message_lines(user_error, kind(information), Lines)).

explain(Term, ['~p is ~w'-[Term, Kind]]) :-
    \+ is_predicate_indicator(Term),
    once(kind(Term, Kind)).
explain(Name, ['~q is an operator of type ~w and priority ~d'-[Name, Type, Priority]]) :-
    atom(Name),
    current_op(Priority, Type, user:Name).
explain(Term, Lines) :-
    nonvar(Term),
    indicator(Term, Module:Name/Arity),
    setof(Home:Name/Arity, Module^home(Module:Name/Arity, Home), Predicates),
    member(Indicator, Predicates),
    pi_head(Indicator, Head),
    ( definition(Indicator, Head, Lines) ; reference(Head, Lines) ).

kind(Term, 'an unbound variable') :- var(Term).
kind(Term, Kind) :-
    is_list(Term),
    length(Term, Length),
    format(atom(Kind), 'a list of length ~d', [Length]).
kind(Term, Kind) :-
    member(Test-Kind, [ atom-'an atom', string-'a string', integer-'an integer', float-'a float',
                        rational-'a fraction', is_dict-'a dict', atomic-'a handle'
                      ]),
    call(Test, Term).
kind(Term, Kind) :-
    compound_name_arity(Term, _, Arity),
    format(atom(Kind), 'a compound term of arity ~d', [Arity]).

indicator(Name, Indicator), atom(Name) => Indicator = _:Name/_.
indicator(Module:Local, Indicator) => indicator(Local, Indicator), Indicator = Module:_.
indicator(Name/Arity, Indicator), atom(Name) => Indicator = _:Name/Arity.
indicator(Name//Count, Indicator), integer(Count) => Arity is Count+2, indicator(Name/Arity, Indicator).
indicator(_, _) => fail.

home(Module:Name/Arity, Home) :-
    current_module(Module),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(Module:Head, implementation_module(Home)).

definition(Indicator, Head, ['~q is a ~w predicate'-[Indicator, Kind]|Place]) :-
    once(( member(Property-Kind, [built_in-'built-in', (dynamic)-(dynamic), defined-static]),
           predicate_property(Head, Property)
         )),
    (   predicate_property(Head, file(File)),
        predicate_property(Head, line_count(Line))
    ->  Place = [', defined in ', url(File:Line)]
    ;   Place = []
    ).

reference(Head, ['    It is called by the ~w'-[Name]]) :-
    prolog_walk_code([module_class([user]), trace_reference(Head), on_trace(note_caller)]),
    findall(Reference, retract(caller(Reference)), All),
    list_to_set(All, References),
    member(Reference, References),
    clause_name(Reference, Name).

note_caller(_, _, clause(Reference)) :-
    assertz(caller(Reference)).
