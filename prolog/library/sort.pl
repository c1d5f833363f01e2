:- module(sort,
          [ predsort/3,
            locale_sort/2
          ]).

/** <module> Sorting by an order of one's own
*/

:- meta_predicate
    predsort(3, +, -).

%!  predsort(:Compare, +List, -Sorted) is semidet.
%
%   Sorts by call(Compare, Order, A, B), where Order is `<`, `>` or `=`.
%   Of elements that compare `=`, only the first is kept.

predsort(Compare, List, Sorted) :-
    length(List, Length),
    sort_front(Length, Compare, List, Result, _),
    Sorted = Result.

sort_front(0, _, Rest, [], Rest) :-
    !.
sort_front(1, _, [Item|Rest], [Item], Rest) :-
    !.
sort_front(Length, Compare, List, Sorted, Rest) :-
    Half is Length // 2,
    Others is Length - Half,
    sort_front(Half, Compare, List, Left, Middle),
    sort_front(Others, Compare, Middle, Right, Rest),
    interleave(Left, Right, Compare, Sorted).

interleave([], Right, _, Right) :-
    !.
interleave(Left, [], _, Left) :-
    !.
interleave([A|As], [B|Bs], Compare, Sorted) :-
    call(Compare, Order, A, B),
    memberchk(Order, [<, >, =]),
    !,
    (   Order == (<)
    ->  Sorted = [A|Rest],
        interleave(As, [B|Bs], Compare, Rest)
    ;   Order == (>)
    ->  Sorted = [B|Rest],
        interleave([A|As], Bs, Compare, Rest)
    ;   interleave([A|As], Bs, Compare, Sorted)
    ).

%!  locale_sort(+Atoms, -Sorted) is det.
%
%   Sorts by collation_key/2.

locale_sort(Atoms, Sorted) :-
    map_list_to_pairs(collation_key, Atoms, Pairs),
    keysort(Pairs, Ordered),
    pairs_values(Ordered, Sorted).
