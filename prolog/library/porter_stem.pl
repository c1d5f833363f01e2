:- module(porter_stem,
          [ porter_stem/2,
            unaccent_atom/2,
            tokenize_atom/2,
            atom_to_stem_list/2
          ]).

/** <module> Words and their English stems
*/

:- use_foreign_library(foreign('porter-stem')).

%!  porter_stem(+Word, -Stem:atom) is det.
%
%   Stem is what Porter's algorithm leaves of Word, in lower case and without accents.

%!  unaccent_atom(+Text, -Plain) is det.
%
%   Plain is Text without the accents on its Latin letters.

%!  tokenize_atom(+Text, -Tokens:list) is det.
%
%   Tokens are the words, numbers and other single characters of Text. White space is dropped.

%!  atom_to_stem_list(+Text, -Stems:list) is det.
%
%   Stems has the stem of each word in Text, and each number.
