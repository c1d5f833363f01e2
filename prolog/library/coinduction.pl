:- module(coinduction,
          [ (coinductive)/1,
            op(1150, fx, coinductive)
          ]).

/** <module> Predicates that hold of cyclic terms
*/

:- dynamic declared/3.

%!  coinductive(+Indicators) is det.
%
%   A directive, which must stand before the clauses. A call to one of these predicates succeeds if
%   it unifies with a call that it was made from.

coinductive(Indicators) :-
    throw(error(context_error(nodirective, coinductive(Indicators)), _)).

entry_clause(Indicators, Module, (Head :- coinduction:assuming(Module:Head, Module:Inner))) :-
    (   is_list(Indicators)
    ->  List = Indicators
    ;   comma_list(Indicators, List)
    ),
    member(Indicator, List),
    pi_head(Indicator, Head),
    Head =.. [Name|Arguments],
    atom_concat(Name, ' coinductively', Hidden),
    Inner =.. [Hidden|Arguments],
    retractall(declared(Head, Module, _)),
    assertz(declared(Head, Module, Inner)).

assuming(Goal, Clauses) :-
    (   nb_current('$coinductive_calls', Open)
    ->  true
    ;   Open = []
    ),
    (   member(Goal, Open)
    ;   b_setval('$coinductive_calls', [Goal|Open]),
        call(Clauses),
        b_setval('$coinductive_calls', Open)
    ).

expansion((:- coinductive(Indicators)), Module, Clauses) =>
    findall(Clause, entry_clause(Indicators, Module, Clause), Clauses).
expansion((Head --> Body), Module, Clause) =>
    dcg_translate_rule((Head --> Body), Rule),
    expansion(Rule, Module, Clause).
expansion((Head :- Body), Module, Clause) =>
    expansion(Head, Module, Inner),
    Clause = (Inner :- Body).
expansion(Head, Module, Inner) =>
    callable(Head),
    declared(Head, Module, Inner).

:- multifile system:term_expansion/2.

system:term_expansion(Term, Expanded) :-
    \+ current_prolog_flag(xref, true),
    prolog_load_context(module, Module),
    expansion(Term, Module, Expanded).
