:- module(terms,
          [ cyclic_term/1,
            foldsubterms/4,
            foldsubterms/5,
            mapargs/3,
            mapsubterms/3,
            mapsubterms_var/3,
            same_functor/2,
            same_functor/3,
            same_functor/4,
            subsumes/2,
            subsumes_chk/2,
            term_factorized/3,
            term_hash/2,
            term_hash/4,
            term_size/2,
            term_subsumer/3,
            term_variables/3,
            variant/2
          ]).

/** <module> Mapping, folding and comparing terms
*/

:- meta_predicate
    foldsubterms(3, +, +, -),
    foldsubterms(4, +, ?, +, -),
    mapargs(2, ?, ?),
    mapsubterms(2, ?, ?),
    mapsubterms_var(2, ?, ?).

%!  variant(@Left, @Right) is semidet.
%!  subsumes_chk(@General, @Special) is semidet.
%!  subsumes(+General, @Special) is semidet.
%
%   The terms are alike but for their variables; or General can be made Special.
%   subsumes/2 also makes it so.

variant(Left, Right) :-
    Left =@= Right.

subsumes_chk(General, Special) :-
    subsumes_term(General, Special).

subsumes(General, Special) :-
    subsumes_term(General, Special),
    General = Special.

%!  same_functor(?Left, ?Right) is semidet.
%!  same_functor(?Left, ?Right, ?Arity) is semidet.
%!  same_functor(?Left, ?Right, ?Name, ?Arity) is semidet.
%
%   The terms have the same name and arity. Either may be unbound, and is then made.

same_functor(Left, Right) :-
    same_functor(Left, Right, _, _).

same_functor(Left, Right, Arity) :-
    same_functor(Left, Right, _, Arity).

same_functor(Left, Right, Name, Arity) :-
    (   ( compound(Left) ; compound(Right) )
    ->  \+ atomic(Left),
        \+ atomic(Right),
        in_either_order(Left, Right, Known, Other),
        compound_name_arity(Known, Name, Arity),
        compound_name_arity(Other, Name, Arity)
    ;   in_either_order(Left, Right, Known, Other),
        functor(Known, Name, Arity),
        functor(Other, Name, Arity)
    ).

in_either_order(Left, Right, Known, Other) :-
    (   nonvar(Left)
    ->  Known-Other = Left-Right
    ;   Known-Other = Right-Left
    ).

%!  mapargs(:Convert, ?Term, ?NewTerm) is nondet.
%
%   The terms have the same functor, and Convert holds between each pair of their
%   arguments.

mapargs(Convert, Term, NewTerm) :-
    same_functor(Term, NewTerm),
    (   compound(Term)
    ->  compound_name_arguments(Term, _, Arguments),
        compound_name_arguments(NewTerm, _, NewArguments),
        maplist(Convert, Arguments, NewArguments)
    ;   true
    ).

%!  mapsubterms(:Convert, +Term, -NewTerm) is det.
%!  mapsubterms_var(:Convert, +Term, -NewTerm) is det.
%!  foldsubterms(:Step, +Term, +Start, -End) is det.
%!  foldsubterms(:Step, +Term, ?NewTerm, +Start, -End) is det.
%
%   Tries the closure on Term, and on its parts only if it fails. The parts of a list are its
%   elements, and those of a dict its values. mapsubterms/3 alone skips variables.

mapsubterms(Convert, Term, NewTerm) :-
    rewrite(map_bound(Convert), Term, NewTerm, none, _).

mapsubterms_var(Convert, Term, NewTerm) :-
    rewrite(map(Convert), Term, NewTerm, none, _).

foldsubterms(Step, Term, Start, End) :-
    rewrite(fold(Step), Term, _, Start, End).

foldsubterms(Step, Term, NewTerm, Start, End) :-
    rewrite(both(Step), Term, NewTerm, Start, End).

rewrite(How, Term, NewTerm, Start, End) :-
    (   attempt(How, Term, NewTerm, Start, End)
    ->  true
    ;   \+ compound(Term)
    ->  NewTerm-End = Term-Start
    ;   Term = [_|_]
    ->  rewrite_elements(Term, How, NewTerm, Start, End)
    ;   is_dict(Term)
    ->  dict_pairs(Term, Tag, Pairs),
        pairs_keys_values(Pairs, Keys, Values),
        rewrite_elements(Values, How, NewValues, Start, End),
        pairs_keys_values(NewPairs, Keys, NewValues),
        dict_pairs(NewTerm, Tag, NewPairs)
    ;   same_functor(Term, NewTerm),
        compound_name_arguments(Term, _, Arguments),
        compound_name_arguments(NewTerm, _, NewArguments),
        rewrite_elements(Arguments, How, NewArguments, Start, End)
    ).

rewrite_elements(List, How, NewList, Start, End) :-
    (   List == []
    ->  NewList-End = []-Start
    ;   nonvar(List),
        List = [Head|Tail]
    ->  NewList = [NewHead|NewTail],
        rewrite(How, Head, NewHead, Start, Next),
        rewrite_elements(Tail, How, NewTail, Next, End)
    ;   rewrite(How, List, NewList, Start, End)
    ).

attempt(map_bound(Convert), Term, NewTerm, State, State) :-
    nonvar(Term),
    call(Convert, Term, NewTerm).
attempt(map(Convert), Term, NewTerm, State, State) :-
    call(Convert, Term, NewTerm).
attempt(fold(Step), Term, Term, Start, End) :-
    call(Step, Term, Start, End).
attempt(both(Step), Term, NewTerm, Start, End) :-
    call(Step, Term, NewTerm, Start, End).

%!  term_subsumer(+Left, +Right, -General) is det.
%
%   General is the most specific term that subsumes both.

term_subsumer(Left, Right, General) :-
    empty_assoc(Nothing),
    generalise(Left, Right, Found, Nothing, _),
    General = Found.

generalise(Left, Right, General, Before, After) :-
    (   Left == Right
    ->  General-After = Left-Before
    ;   get_assoc(Left-Right, Before, General)
    ->  After = Before
    ;   put_assoc(Left-Right, Before, General, Noted),
        (   compound(Left),
            compound(Right),
            same_functor(Left, Right)
        ->  compound_name_arguments(Left, Name, Lefts),
            compound_name_arguments(Right, Name, Rights),
            foldl(generalise, Lefts, Rights, Generals, Noted, After),
            compound_name_arguments(General, Name, Generals)
        ;   After = Noted
        )
    ).

%!  term_factorized(+Term, -Skeleton, -Equations) is det.
%
%   Skeleton has a variable for each compound that Term repeats; Equations has Variable=Value.

term_factorized(Term, Skeleton, Equations) :-
    empty_assoc(Nothing),
    note_repeats(Term, Nothing, Seen),
    assoc_to_list(Seen, Entries),
    abbreviate(Seen, Term, Skeleton),
    convlist(equation(Seen), Entries, Equations).

note_repeats(Term, Before, After) :-
    (   \+ compound(Term)
    ->  After = Before
    ;   get_assoc(Term, Before, _)
    ->  put_assoc(Term, Before, repeated(_), After)
    ;   put_assoc(Term, Before, single, Noted),
        compound_name_arguments(Term, _, Arguments),
        foldl(note_repeats, Arguments, Noted, After)
    ).

abbreviate(Seen, Term, Short) :-
    (   \+ compound(Term)
    ->  Short = Term
    ;   get_assoc(Term, Seen, repeated(Variable))
    ->  Short = Variable
    ;   mapargs(abbreviate(Seen), Term, Short)
    ).

equation(Seen, Term-repeated(Variable), Variable=Value) :-
    mapargs(abbreviate(Seen), Term, Value).

%!  term_size(@Term, -Cells) is det.
%
%   The cells that Term would take in 64-bit SWI-Prolog. A shared part counts once.

:- use_foreign_library(foreign('term-size')).
