:- module('$reflection',
          [ '$clause'/4,
            current_atom/1,
            current_blob/2,
            current_functor/2,
            dwim_predicate/2,
            is_most_general_term/1,
            require/1,
            var_property/2
          ]).

/** <module> Questions about the program and its terms

The atoms and functors that are enumerated are those that the predicates
and clauses of the program mention.
*/

:- meta_predicate
    '$clause'(:, ?, ?, -),
    dwim_predicate(:, -),
    require(:).

'$clause'(Head, Body, Reference, Bindings) :-
    clause(Head, Body, Reference),
    term_variables(Head-Body, Variables),
    compound_name_arguments(Bindings, bindings, Variables).

%!  current_atom(?Atom) is nondet.
%!  current_blob(?Blob, ?Type) is nondet.
%
%   Enumerates the atoms, or the atoms and handles with their types, that the program
%   mentions.

current_atom(Atom) :-
    current_blob(Atom, text).

current_blob(Blob, Type) :-
    (   var(Blob)
    ->  setof(Name, Arity^mentioned(Name, Arity), Names),
        member(Blob, Names)
    ;   true
    ),
    blob(Blob, Type).

%!  current_functor(?Name, ?Arity) is nondet.
%
%   Enumerates the names and arities of the compounds that the program mentions.

current_functor(Name, Arity) :-
    setof(Name/Arity, mentioned(Name, Arity), Functors),
    member(Name/Arity, Functors).

mentioned(Name, Arity) :-
    current_module(Module),
    current_predicate(_, Module:Head),
    \+ predicate_property(Module:Head, imported_from(_)),
    (   Term = Head
    ;   Module \== system,
        catch(clause(Module:Head, Body), error(permission_error(_, _, _), _), fail),
        sub_term(Term, (Head :- Body))
    ),
    nonvar(Term),
    functor(Term, Name, Arity, _),
    blob(Name, _).

%!  dwim_predicate(:Goal, -Similar) is nondet.
%
%   Similar is the head of a visible predicate whose name is close to that
%   of Goal, as dwim_match/2 sees it.

dwim_predicate(Module:Goal, Similar) :-
    functor(Goal, Name, _),
    default_module(Module, Base),
    current_predicate(Other, Base:Similar),
    dwim_match(Name, Other).

%!  is_most_general_term(@Term) is semidet.
%
%   Term is an atom, or a compound or list of distinct plain variables.

is_most_general_term(Term) :-
    (   atom(Term)
    ->  true
    ;   (   is_list(Term)
        ->  Arguments = Term
        ;   compound(Term),
            Term \= [_|_],
            compound_name_arguments(Term, _, Arguments)
        ),
        term_variables(Arguments, Variables),
        Variables == Arguments,
        term_attvars(Variables, [])
    ).

%!  require(:Indicators) is det.
%
%   Makes sure that the predicates of the list or conjunction exist.
%
%   @error existence_error(procedure, Indicator)

require(Module:Indicators) :-
    (   is_list(Indicators)
    ->  List = Indicators
    ;   comma_list(Indicators, List)
    ),
    forall(member(Indicator, List),
           (   pi_head(Indicator, Head),
               predicate_property(Module:Head, defined)
           ->  true
           ;   existence_error(procedure, Indicator)
           )).

%!  var_property(+Variable, ?Property) is nondet.
%
%   For goal expansion: name(Name) and singleton(Bool) describe Variable in
%   the term being loaded, and fresh(true) says that no earlier goal has it.

var_property(Variable, name(Name)) :-
    prolog_load_context(variable_names, Bindings),
    once(( member(Name=Named, Bindings), Named == Variable )).
var_property(Variable, singleton(Bool)) :-
    (   prolog_load_context(term, Term),
        term_singletons(Term, Singletons),
        member(Single, Singletons),
        Single == Variable
    ->  Bool = true
    ;   Bool = false
    ).
var_property(Variable, fresh(Bool)) :-
    (   '$is_fresh'(Variable)
    ->  Bool = true
    ;   Bool = false
    ).
