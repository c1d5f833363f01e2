:- module(isub,
          [ isub/4
          ]).

/** <module> How alike two texts are
*/

:- use_foreign_library(foreign(isub)).

%!  isub(+Text1, +Text2, -Similarity:float, +Options:list) is det.
%
%   Similarity runs from -1 to 1, and grows with the substrings that the texts share. Options are
%   normalize(Bool), to ignore case and the characters "._ "; zero_to_one(Bool), for that range;
%   and substring_threshold(Length), which a substring must exceed to count: 2 unless given.
%   The form isub(Text1, Text2, Normalize, Similarity) has the range from 0 to 1.

isub(Text1, Text2, Third, Fourth) :-
    (   ( Third == true ; Third == false )
    ->  similarity(Text1, Text2, [normalize(Third), zero_to_one(true)], Fourth)
    ;   similarity(Text1, Text2, Fourth, Third)
    ).
