:- module(oset,
          [ oset_addel/3,
            oset_delel/3,
            oset_diff/3,
            oset_dint/2,
            oset_dunion/2,
            oset_int/3,
            oset_is/1,
            oset_power/2,
            oset_union/3
          ]).

/** <module> Ordered sets under their older names
*/

%!  oset_is(@Term) is semidet.
%!  oset_addel(+Set, +Element, -Larger) is det.
%!  oset_delel(+Set, +Element, -Smaller) is det.
%!  oset_diff(+As, +Bs, -OnlyInAs) is det.
%!  oset_int(+As, +Bs, -Both) is det.
%!  oset_union(+As, +Bs, -Either) is det.
%!  oset_dint(+Sets, -All) is semidet.
%!  oset_dunion(+Sets, -Any) is det.
%
%   See library(ordsets).

oset_is(Term) :- is_ordset(Term).
oset_addel(Set, Element, Larger) :- ord_add_element(Set, Element, Larger).
oset_delel(Set, Element, Smaller) :- ord_del_element(Set, Element, Smaller).
oset_diff(As, Bs, OnlyInAs) :- ord_subtract(As, Bs, OnlyInAs).
oset_int(As, Bs, Both) :- ord_intersection(As, Bs, Both).
oset_union(As, Bs, Either) :- ord_union(As, Bs, Either).
oset_dunion(Sets, Any) :- ord_union(Sets, Any).
oset_dint(Sets, All) :- ord_intersection(Sets, All).

%!  oset_power(+Set, -Subsets) is det.
%
%   Subsets is the ordered set of all subsets of Set.

oset_power([], [[]]).
oset_power([Least|Others], [[]|Subsets]) :-
    oset_power(Others, [[]|Without]),
    maplist(prepend(Least), [[]|Without], With),
    append(With, Without, Subsets).

prepend(Head, Tail, [Head|Tail]).
