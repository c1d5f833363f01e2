:- module(varnumbers,
          [ max_var_number/3,
            numbervars/1,
            varnumbers/2,
            varnumbers/3,
            varnumbers_names/3
          ]).

/** <module> Turning numbered variables back into variables
*/

%!  numbervars(+Term) is det.
%
%   Binds the variables of Term to '$VAR'(0), '$VAR'(1) and so on.

numbervars(Term) :-
    numbervars(Term, 0, _).

%!  varnumbers(+Term, -Copy) is det.
%!  varnumbers(+Term, +Start, -Copy) is det.
%!  varnumbers_names(+Term, -Copy, -Bindings) is det.
%
%   Copy has a fresh variable for each '$VAR'(N) from Start on. The last takes names too, and
%   gives each as Name=Variable.

varnumbers(Term, Copy) :-
    varnumbers(Term, 0, Copy).

varnumbers(Term, Start, Copy) :-
    restore(numbered_from(Start), Term, Copy, _).

varnumbers_names(Term, Copy, Bindings) :-
    restore(nonvar, Term, Copy, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name=Variable).

numbered_from(Start, Label) :-
    integer(Label),
    Label >= Start.

restore(IsLabel, Term, Copy, Pairs) :-
    must_be(acyclic, Term),
    empty_assoc(Nothing),
    foldsubterms(variable_for(IsLabel), Term, Restored, Nothing, Variables),
    Copy = Restored,
    assoc_to_list(Variables, Pairs).

variable_for(IsLabel, Term, Variable, Before, After) :-
    nonvar(Term),
    Term = '$VAR'(Label),
    call(IsLabel, Label),
    (   get_assoc(Label, Before, Variable)
    ->  After = Before
    ;   put_assoc(Label, Before, Variable, After)
    ).

%!  max_var_number(+Term, +Start, -Highest) is det.
%
%   Highest is the greatest N of any '$VAR'(N) in Term, or Start if that is greater.

max_var_number(Term, Start, Highest) :-
    must_be(acyclic, Term),
    foldsubterms(higher, Term, Start, Highest).

higher('$VAR'(Number), SoFar, Highest), integer(Number) => Highest is max(SoFar, Number).
higher(_, _, _) => fail.
