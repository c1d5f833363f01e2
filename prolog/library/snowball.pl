:- module(snowball,
          [ snowball/3,
            snowball_current_algorithm/1
          ]).

/** <module> Stems in many languages
*/

:- use_foreign_library(foreign(snowball)).

%!  snowball(+Algorithm:atom, +Word, -Stem:atom) is det.
%
%   Stem is the stem of Word, which should be in lower case. Algorithm is the English name of a
%   language, or its ISO 639 code.
%
%   @error domain_error(snowball_algorithm, Algorithm) if there is no such stemmer.

snowball(Algorithm, Word, Stem) :-
    (   atom(Algorithm),
        algorithm(Algorithm, _)
    ->  stem(Algorithm, Word, Stem)
    ;   must_be(atom, Algorithm),
        algorithm(Name, Codes),
        memberchk(Algorithm, Codes)
    ->  stem(Name, Word, Stem)
    ;   domain_error(snowball_algorithm, Algorithm)
    ).

%!  snowball_current_algorithm(?Algorithm:atom) is nondet.
%
%   Algorithm is the name of a stemmer.

snowball_current_algorithm(Algorithm) :-
    algorithm(Algorithm, _).

algorithm(danish, [da, dan]).
algorithm(dutch, [nl, dut, nld]).
algorithm(english, [en, eng]).
algorithm(finnish, [fi, fin]).
algorithm(french, [fr, fre, fra]).
algorithm(german, [de, ger, deu]).
algorithm(hungarian, [hu, hun]).
algorithm(italian, [it, ita]).
algorithm(norwegian, [no, nor]).
algorithm(porter, []).
algorithm(portuguese, [pt, por]).
algorithm(romanian, [ro, rum, ron]).
algorithm(russian, [ru, rus]).
algorithm(spanish, [es, esl, spa]).
algorithm(swedish, [sv, swe]).
algorithm(turkish, [tr, tur]).
