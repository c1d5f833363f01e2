:- module('$internals',
          [ '$append'/3,
            '$c_current_predicate'/2,
            '$current_module'/2,
            '$declare_module'/6,
            '$factorize_term'/3,
            '$filled_array'/4,
            '$free_variable_set'/3,
            '$get_predicate_attribute'/3,
            '$last'/2,
            '$member'/2,
            '$pop_input_context'/0,
            '$push_input_context'/1,
            '$select'/3,
            '$set_predicate_attribute'/3,
            '$sig_atomic'/1,
            '$store_clause'/2,
            '$style_check'/2,
            '$suspend'/3
          ]).

/** <module> The undocumented predicates of SWI-Prolog that public programs call
*/

:- meta_predicate
    '$c_current_predicate'(?, :),
    '$free_variable_set'(:, -, -),
    '$get_predicate_attribute'(:, +, ?),
    '$set_predicate_attribute'(:, +, +),
    '$sig_atomic'(0),
    '$suspend'(-, +, 0).

%!  '$append'(?Front, ?Back, ?List) is nondet.
%!  '$last'(?List, ?Last) is nondet.
%!  '$member'(?Element, ?List) is nondet.
%!  '$select'(?Element, ?List, ?Rest) is nondet.
%!  '$sig_atomic'(:Goal) is semidet.
%!  '$c_current_predicate'(?Name, :Head) is nondet.
%
%   Other names for documented predicates.

'$append'(Front, Back, List) :- append(Front, Back, List).
'$last'(List, Last) :- last(List, Last).
'$member'(Element, List) :- member(Element, List).
'$select'(Element, List, Rest) :- select(Element, List, Rest).
'$sig_atomic'(Goal) :- sig_atomic(Goal).
'$c_current_predicate'(Name, Head) :- current_predicate(Name, Head).

%!  '$push_input_context'(+Kind) is det.
%!  '$pop_input_context' is det.
%
%   In SWI-Prolog these guard source_location/2 against other reads, which never move it here.

'$push_input_context'(_).
'$pop_input_context'.

%!  '$store_clause'(+Clause, +File) is det.
%
%   Adds Clause, without expansion, to the file being loaded.

'$store_clause'(Clause, _) :-
    compile_aux_clauses([Clause]).

%!  '$current_module'(?Module, ?File) is nondet.
%
%   File declares Module, or is `[]` if none does.

'$current_module'(Module, File) :-
    current_module(Module),
    (   module_property(Module, file(Found))
    ->  File = Found
    ;   File = []
    ).

%!  '$declare_module'(+Module, ?Class, ?Base, +File, +Line, +Redefine) is det.
%
%   Makes Module the one that terms are read into.

'$declare_module'(Module, Class, Base, _, _, _) :-
    forall(atom(Class), set_module(Module:class(Class))),
    forall(atom(Base), set_module(Module:base(Base))),
    '$set_source_module'(Module).

%!  '$factorize_term'(+Term, -Skeleton, -Substitution) is det.
%
%   As term_factorized/3.

'$factorize_term'(Term, Skeleton, Substitution) :-
    term_factorized(Term, Skeleton, Substitution).

%!  '$filled_array'(-Array, +Name, +Arity, +Value) is det.
%
%   Each argument of Array is a copy of Value.

'$filled_array'(Array, Name, Arity, Value) :-
    findall(Value, between(1, Arity, _), Values),
    compound_name_arguments(Array, Name, Values).

%!  '$free_variable_set'(:Quantified, -Goal, -Free) is det.
%
%   Goal is Quantified without its `Variables^`, and v(...) has its other variables.

'$free_variable_set'(Quantified, Goal, Free) :-
    unquantified(Quantified, Goal, Parts),
    term_variables(Parts, Bound),
    term_variables(Bound-Goal, All),
    append(Bound, Variables, All),
    Free =.. [v|Variables].

unquantified(Term, Goal, Parts) :-
    strip_module(Term, Module, Plain),
    (   nonvar(Plain),
        Plain = Part^Inner
    ->  Parts = [Part|Rest],
        unquantified(Module:Inner, Goal, Rest)
    ;   Goal-Parts = (Module:Plain)-[]
    ).

%!  '$get_predicate_attribute'(:Head, +Name, ?Value) is semidet.
%
%   As predicate_property/2, without autoloading. A property without an argument is 1 or 0.

'$get_predicate_attribute'(Head, Name, Value) :-
    (   current_predicate(_, Head)
    ->  attribute(Name, Head, Value)
    ;   Name-Value = defined-0
    ).

attribute(Name, Head, Value) :-
    (   memberchk(Name-Key, [ file-file, imported-imported_from, line_count-line_count,
                              last_modified_generation-last_modified_generation,
                              meta_predicate-meta_predicate, number_of_clauses-number_of_clauses,
                              number_of_rules-number_of_rules
                            ])
    ->  Property =.. [Key, Value],
        predicate_property(Head, Property)
    ;   predicate_property(Head, Name)
    ->  Value = 1
    ;   Value = 0
    ).

%!  '$set_predicate_attribute'(:Predicate, +Name, +Value) is det.
%
%   Makes the declaration Name if Value is 1 or `true`. The hints to SWI-Prolog's debugger and
%   compiler change nothing.

'$set_predicate_attribute'(Module:Predicate, Name, Value) :-
    (   subsumes_term(_/_, Predicate)
    ->  Indicator = Predicate
    ;   pi_head(Indicator, Predicate)
    ),
    (   memberchk(Value, [1, true])
    ->  Bool = true
    ;   Bool = false
    ),
    set_attribute(Name, Bool, Module:Indicator).

set_attribute(Name, _, _), memberchk(Name, [clausable, hide_childs, iso, locked, trace]) =>
    true.
set_attribute(system, Bool, Indicator) =>
    '$set_system'(Indicator, Bool).
set_attribute(transparent, true, Indicator) =>
    module_transparent(Indicator).
set_attribute(dynamic, false, Indicator) =>
    compile_predicates([Indicator]).
set_attribute(Name, true, Indicator),
    memberchk(Name, [discontiguous, dynamic, multifile, noprofile, public, thread_local, volatile]) =>
    call(Name, Indicator).
set_attribute(Name, _, _) =>
    domain_error(procedure_property, Name).

%!  '$style_check'(-Old, +New) is det.
%
%   Reads and sets the style checks, as the bits of an integer.

'$style_check'(Old, New) :-
    aggregate_all(sum(Bit), ( style_bit(Style, Bit), style_check(?(Style)) ), Old),
    forall(style_bit(Style, Bit),
           (   New /\ Bit =:= 0
           ->  style_check(-Style)
           ;   style_check(+Style)
           )).

style_bit(singleton, 66).
style_bit(discontiguous, 8).
style_bit(charset, 32).
style_bit(no_effect, 128).
style_bit(var_branches, 256).

%!  '$suspend'(-Variable, +Attribute, :Goal) is det.
%
%   Adds Goal to the conjunction that the attribute holds as `call(Goals)`.

'$suspend'(Variable, Attribute, Goal) :-
    (   get_attr(Variable, Attribute, call(Earlier))
    ->  put_attr(Variable, Attribute, call((Earlier, Goal)))
    ;   put_attr(Variable, Attribute, call(Goal))
    ).
