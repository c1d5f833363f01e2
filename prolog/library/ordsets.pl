:- module(ordsets,
          [ is_ordset/1,
            list_to_ord_set/2,
            ord_add_element/3,
            ord_del_element/3,
            ord_disjoint/2,
            ord_empty/1,
            ord_intersect/2,
            ord_intersect/3,
            ord_intersection/2,
            ord_intersection/3,
            ord_intersection/4,
            ord_memberchk/2,
            ord_selectchk/3,
            ord_seteq/2,
            ord_subset/2,
            ord_subtract/3,
            ord_symdiff/3,
            ord_union/2,
            ord_union/3,
            ord_union/4
          ]).

/** <module> Sets as lists in the standard order, without duplicates
*/

%!  is_ordset(@Term) is semidet.
%
%   Term is a list in standard order, without duplicates.

is_ordset(Term) :-
    is_list(Term),
    sort(Term, Sorted),
    Sorted == Term.

%!  list_to_ord_set(+List, -Set) is det.
%!  ord_empty(?Set) is semidet.
%!  ord_seteq(+As, +Bs) is semidet.
%
%   Make a set of a list, test for the empty set, and compare two sets.

list_to_ord_set(List, Set) :-
    sort(List, Set).

ord_empty([]).

ord_seteq(As, Bs) :-
    As == Bs.

%!  ord_memberchk(@Element, +Set) is semidet.
%
%   Set has an element that is identical to Element.

ord_memberchk(Element, Set) :-
    nonvar(Set),
    Set = [Head|Tail],
    (   Head @< Element
    ->  ord_memberchk(Element, Tail)
    ;   Head == Element
    ).

%!  ord_add_element(+Set, +Element, -Larger) is det.
%!  ord_del_element(+Set, +Element, -Smaller) is det.
%
%   The set with that element, or without it.

ord_add_element(Set, Element, Larger) :-
    ord_union(Set, [Element], Larger).

ord_del_element(Set, Element, Smaller) :-
    ord_subtract(Set, [Element], Smaller).

%!  ord_selectchk(+Element, ?Set, ?Others) is semidet.
%
%   Set is Others with Element, which Others lacks.

ord_selectchk(Element, Set, Others) :-
    (   var(Element)
    ->  selectchk(Element, Set, Others)
    ;   is_list(Set)
    ->  ord_memberchk(Element, Set),
        ord_del_element(Set, Element, Others)
    ;   \+ ord_memberchk(Element, Others),
        ord_add_element(Others, Element, Set)
    ).

%!  ord_subset(+Part, +Whole) is semidet.
%
%   Every element of Part is in Whole.

ord_subset([], _) => true.
ord_subset([_|_], []) => fail.
ord_subset([A|As], [B|Bs]) =>
    (   A == B
    ->  ord_subset(As, Bs)
    ;   B @< A,
        ord_subset([A|As], Bs)
    ).

%!  ord_intersect(+As, +Bs) is semidet.
%!  ord_disjoint(+As, +Bs) is semidet.
%
%   The sets have an element in common; or they have none.

ord_intersect([], _) => fail.
ord_intersect(_, []) => fail.
ord_intersect([A|As], [B|Bs]) =>
    (   A == B
    ->  true
    ;   A @< B
    ->  ord_intersect(As, [B|Bs])
    ;   ord_intersect([A|As], Bs)
    ).

ord_disjoint(As, Bs) :-
    \+ ord_intersect(As, Bs).

%!  ord_union(+As, +Bs, -Either) is det.
%!  ord_union(+As, +Bs, -Either, -OnlyInBs) is det.
%!  ord_union(+Sets, -Any) is det.
%
%   The elements that are in any of the sets. OnlyInBs are those that As lacks.

ord_union([], Bs, Either) => Either = Bs.
ord_union([A|As], [], Either) => Either = [A|As].
ord_union([A|As], [B|Bs], Either) =>
    compare(Order, A, B),
    (   Order == (<)
    ->  Either = [A|More],
        ord_union(As, [B|Bs], More)
    ;   Order == (>)
    ->  Either = [B|More],
        ord_union([A|As], Bs, More)
    ;   Either = [A|More],
        ord_union(As, Bs, More)
    ).

ord_union(As, Bs, Either, OnlyInBs) :-
    ord_union(As, Bs, Either),
    ord_subtract(Bs, As, OnlyInBs).

ord_union(Sets, Any) :-
    append(Sets, All),
    sort(All, Any).

%!  ord_intersection(+As, +Bs, -Both) is det.
%!  ord_intersect(+As, +Bs, -Both) is det.
%!  ord_intersection(+As, +Bs, -Both, -OnlyInBs) is det.
%!  ord_intersection(+Sets, -All) is semidet.
%
%   The elements that are in all of the sets. OnlyInBs are those that As lacks.

ord_intersection([], _, Both) => Both = [].
ord_intersection([_|_], [], Both) => Both = [].
ord_intersection([A|As], [B|Bs], Both) =>
    compare(Order, A, B),
    (   Order == (<)
    ->  ord_intersection(As, [B|Bs], Both)
    ;   Order == (>)
    ->  ord_intersection([A|As], Bs, Both)
    ;   Both = [A|More],
        ord_intersection(As, Bs, More)
    ).

ord_intersect(As, Bs, Both) :-
    ord_intersection(As, Bs, Both).

ord_intersection(As, Bs, Both, OnlyInBs) :-
    ord_intersection(As, Bs, Both),
    ord_subtract(Bs, As, OnlyInBs).

ord_intersection([First|Sets], All) :-
    foldl(ord_intersection, Sets, First, All).

%!  ord_subtract(+As, +Bs, -OnlyInAs) is det.
%
%   The elements of As that Bs lacks.

ord_subtract([], _, Only) => Only = [].
ord_subtract([A|As], [], Only) => Only = [A|As].
ord_subtract([A|As], [B|Bs], Only) =>
    compare(Order, A, B),
    (   Order == (<)
    ->  Only = [A|More],
        ord_subtract(As, [B|Bs], More)
    ;   Order == (>)
    ->  ord_subtract([A|As], Bs, Only)
    ;   ord_subtract(As, Bs, Only)
    ).

%!  ord_symdiff(+As, +Bs, -InOneOnly) is det.
%
%   The elements that are in exactly one of the two sets.

ord_symdiff(As, Bs, InOneOnly) :-
    ord_subtract(As, Bs, OnlyInAs),
    ord_subtract(Bs, As, OnlyInBs),
    ord_union(OnlyInAs, OnlyInBs, InOneOnly).
