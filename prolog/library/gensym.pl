:- module(gensym,
          [ gensym/2,
            reset_gensym/0,
            reset_gensym/1
          ]).

/** <module> Unique atoms
*/

% A flag changes in one step, so that no other thread or time limit can come between.

%!  gensym(+Stem, -Fresh) is det.
%
%   Fresh is Stem followed by the next number of its series, from 1.

gensym(Stem, Fresh) :-
    counter(Stem, Counter),
    flag(Counter, Previous, Previous+1),
    Number is Previous+1,
    atom_concat(Stem, Number, Fresh).

counter(Stem, Counter) :-
    atom_concat('$gensym ', Stem, Counter).

%!  reset_gensym is det.
%!  reset_gensym(+Stem) is det.
%
%   Starts every series, or that of Stem, from 1 again.

reset_gensym :-
    forall(( current_flag(Counter), atom(Counter), counter(_, Counter) ),
           set_flag(Counter, 0)).

reset_gensym(Stem) :-
    counter(Stem, Counter),
    set_flag(Counter, 0).
