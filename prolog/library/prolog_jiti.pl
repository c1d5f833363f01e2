:- module(prolog_jiti, [jiti_list/0, jiti_list/1]).

/** <module> The clause indexes that calls have made so far
*/

:- meta_predicate jiti_list(:).

%!  jiti_list is det.
%!  jiti_list(:Pattern) is det.
%
%   Prints a line for each index of the predicates that fit Pattern: a head, a name or Name/Arity.
%   An index on the second argument of the first argument is shown as `1/2`.

jiti_list :-
    jiti_list(_:_).

jiti_list(Module:Pattern) :-
    format('~w~t~56|~w~t~8+~t~w~10+~n', ['Predicate', 'Indexed', 'Clauses']),
    forall(( fits(Pattern, Module:Head),
             \+ predicate_property(Module:Head, imported_from(_)),
             '$clause_indexes'(Module:Head, Paths),
             member(Path, Paths)
           ),
           print_index(Module:Head, Path)).

fits(Pattern, Module:Head) :-
    (   var(Pattern)
    ->  true
    ;   Pattern = Name/Arity
    ->  true
    ;   atom(Pattern)
    ->  Name = Pattern
    ;   functor(Pattern, Name, Arity)
    ),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity).

print_index(Head, Path) :-
    pi_head(Indicator, Head),
    atomic_list_concat(Path, /, Place),
    predicate_property(Head, number_of_clauses(Count)),
    format('~q ~t~56|~w~t~8+~t~D~10+~n', [Indicator, Place, Count]).
