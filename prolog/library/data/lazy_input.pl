:- module(lazy_input,
          [ read_to_end/1
          ]).

/** <module> Lazy lists for grammars that are written in TypeScript
*/

%!  read_to_end(+Codes) is det.
%
%   Makes a lazy list, such as phrase_from_file/2 passes, fetch all its input.

read_to_end(Codes) :-
    (   is_list(Codes)
    ->  true
    ;   fetch(Codes)
    ).

fetch(Codes) :-
    var(Codes),
    \+ attvar(Codes),
    !,
    instantiation_error(Codes).
fetch([_|Codes]) :-
    !,
    fetch(Codes).
fetch([]).
