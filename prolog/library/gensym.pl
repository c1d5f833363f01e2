:- module(gensym,
          [ gensym/2,
            reset_gensym/0,
            reset_gensym/1
          ]).

/** <module> Unique atoms
*/

:- dynamic issued/2.

%!  gensym(+Stem, -Fresh) is det.
%
%   Fresh is Stem followed by the next number of its series, from 1.

gensym(Stem, Fresh) :-
    atom_concat(Stem, '', Series),
    (   retract(issued(Series, Previous))
    ->  Number is Previous+1
    ;   Number = 1
    ),
    assertz(issued(Series, Number)),
    atom_concat(Series, Number, Fresh).

%!  reset_gensym is det.
%!  reset_gensym(+Stem) is det.

reset_gensym :-
    retractall(issued(_, _)).

reset_gensym(Stem) :-
    atom_concat(Stem, '', Series),
    retractall(issued(Series, _)).
