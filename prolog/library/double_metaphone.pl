:- module(double_metaphone,
          [ double_metaphone/2,
            double_metaphone/3
          ]).

/** <module> Words that sound alike
*/

:- use_foreign_library(foreign(metaphone)).

%!  double_metaphone(+Word, -Key:atom) is det.
%!  double_metaphone(+Word, -Key:atom, -OtherKey:atom) is det.
%
%   Key stands for the sound of Word, in at most four letters. OtherKey is for a second way to say it.

double_metaphone(Word, Key) :-
    double_metaphone(Word, Key, _).
