:- module(lists,
          [ append/2,
            append/3,
            clumped/2,
            delete/3,
            flatten/2,
            intersection/3,
            is_set/1,
            last/2,
            list_to_set/2,
            max_list/2,
            max_member/2,
            max_member/3,
            member/2,
            memberchk/2,
            min_list/2,
            min_member/2,
            min_member/3,
            nextto/3,
            nth0/3,
            nth0/4,
            nth1/3,
            nth1/4,
            numlist/3,
            permutation/2,
            prefix/2,
            proper_length/2,
            reverse/2,
            same_length/2,
            select/3,
            select/4,
            selectchk/3,
            selectchk/4,
            subseq/3,
            subset/2,
            subtract/3,
            sum_list/2,
            union/3
          ]).

/** <module> List manipulation
*/

:- meta_predicate max_member(2, -, +), min_member(2, -, +).

%!  append(?Front, ?Back, ?Whole) is nondet.
%
%   True when Whole is the elements of Front followed by those of Back.

append([], Back, Back).
append([Head|Front], Back, [Head|Whole]) :-
    append(Front, Back, Whole).

%!  append(+Parts:list(list), ?Whole) is nondet.
%
%   Whole is the lists of Parts, one after another.

append(Parts, Whole) :-
    require_list(Parts),
    join(Parts, Whole).

join([], []).
join([Part|Parts], Whole) :-
    append(Part, Rest, Whole),
    join(Parts, Rest).

require_list(Term) :-
    (   is_list(Term)
    ->  true
    ;   must_be(list, Term)
    ).

%!  prefix(?Front, ?Whole) is nondet.
%
%   Whole begins with the elements of Front.

prefix(Front, Whole) :-
    append(Front, _, Whole).

%!  member(?Element, ?List) is nondet.
%
%   True when Element is in List. The last element leaves no choice point.

member(Element, [Head|Tail]) :-
    member_(Tail, Head, Element).

member_(_, Element, Element).
member_([Head|Tail], _, Element) :-
    member_(Tail, Head, Element).

%!  select(?Element, ?List, ?Others) is nondet.
%!  selectchk(?Element, ?List, ?Others) is semidet.
%
%   Others is List less one occurrence of Element.

select(Element, [Head|Tail], Others) :-
    select_(Tail, Element, Head, Others).

select_(Others, Element, Element, Others).
select_([Next|Tail], Element, Skipped, [Skipped|Others]) :-
    select_(Tail, Element, Next, Others).

selectchk(Element, List, Others) :-
    select(Element, List, Found),
    !,
    Others = Found.

%!  select(?Old, ?Olds, ?New, ?News) is nondet.
%!  selectchk(?Old, ?Olds, ?New, ?News) is semidet.
%
%   News is Olds with New in place of one occurrence of Old.

select(Old, [Old|Tail], New, [New|Tail]).
select(Old, [Kept|Olds], New, [Kept|News]) :-
    select(Old, Olds, New, News).

selectchk(Old, Olds, New, News) :-
    select(Old, Olds, New, News),
    !.

%!  nextto(?Left, ?Right, ?List) is nondet.
%
%   Right comes directly after Left in List.

nextto(Left, Right, [Left, Right|_]).
nextto(Left, Right, [_|Tail]) :-
    nextto(Left, Right, Tail).

%!  delete(+List, @Pattern, -Kept) is det.
%
%   Kept is the elements that do not unify with Pattern.

delete([], _, []).
delete([Head|Tail], Pattern, Kept) :-
    (   Head \= Pattern
    ->  Kept = [Head|More]
    ;   Kept = More
    ),
    delete(Tail, Pattern, More).

%!  nth0(?Index, ?List, ?Element) is nondet.
%!  nth1(?Index, ?List, ?Element) is nondet.
%
%   Element is at Index, counted from 0 or from 1.

nth0(Index, List, Element) :-
    nth(Index, 0, List, Element).

nth1(Index, List, Element) :-
    nth(Index, 1, List, Element).

nth(Index, Base, List, Element) :-
    (   integer(Index)
    ->  Index >= Base,
        Skip is Index-Base,
        element_after(Skip, List, Element)
    ;   var(Index)
    ->  List = [Head|Tail],
        indexed(Tail, Head, Base, Index, Element)
    ;   must_be(integer, Index)
    ).

element_after(Skip, [Head|Tail], Element) :-
    (   Skip == 0
    ->  Element = Head
    ;   Fewer is Skip-1,
        element_after(Fewer, Tail, Element)
    ).

indexed(_, Element, Index, Index, Element).
indexed([Head|Tail], _, Here, Index, Element) :-
    Next is Here+1,
    indexed(Tail, Head, Next, Index, Element).

%!  nth0(?Index, ?List, ?Element, ?Others) is nondet.
%!  nth1(?Index, ?List, ?Element, ?Others) is nondet.
%
%   Others is List without the Element at Index.

nth0(Index, List, Element, Others) :-
    nth(Index, 0, nonneg, List, Element, Others).

nth1(Index, List, Element, Others) :-
    nth(Index, 1, positive_integer, List, Element, Others).

nth(Index, Base, Type, List, Element, Others) :-
    (   var(Index)
    ->  take_any(List, Base, Index, Element, Others)
    ;   integer(Index),
        Index >= Base
    ->  Skip is Index-Base,
        take_after(Skip, List, Element, Others)
    ;   must_be(Type, Index)
    ).

take_any([Element|Others], Index, Index, Element, Others).
take_any([Head|Tail], Here, Index, Element, [Head|Others]) :-
    Next is Here+1,
    take_any(Tail, Next, Index, Element, Others).

take_after(Skip, [Head|Tail], Element, Others) :-
    (   Skip == 0
    ->  Element = Head,
        Others = Tail
    ;   Others = [Head|More],
        Fewer is Skip-1,
        take_after(Fewer, Tail, Element, More)
    ).

%!  last(?List, ?Final) is nondet.
%
%   Final is the last element of List.

last([Head|Tail], Final) :-
    final(Tail, Head, Final).

final([], Final, Final).
final([Head|Tail], _, Final) :-
    final(Tail, Head, Final).

%!  proper_length(@List, -Count) is semidet.
%
%   List ends in `[]` and has Count elements. Fails for a partial list.

proper_length(List, Count) :-
    is_list(List),
    length(List, Found),
    Count = Found.

%!  same_length(?Left, ?Right) is nondet.
%
%   The two lists have equally many elements.

same_length([], []).
same_length([_|Left], [_|Right]) :-
    same_length(Left, Right).

%!  reverse(?List, ?Backwards) is nondet.
%
%   Deterministic when either is a proper list.

reverse(List, Backwards) :-
    (   var(Backwards)
    ->  true
    ;   same_length(List, Backwards)
    ),
    reverse_onto(List, [], Backwards).

reverse_onto([], Backwards, Backwards).
reverse_onto([Head|Tail], Seen, Backwards) :-
    reverse_onto(Tail, [Head|Seen], Backwards).

%!  permutation(?List, ?Shuffled) is nondet.
%
%   The two lists hold the same elements, in any order. Either may be given.

permutation(List, Shuffled) :-
    (   is_list(List)
    ->  (   is_open_or_proper(Shuffled)
        ->  true
        ;   must_be(list, Shuffled)
        )
    ;   is_open_or_proper(List),
        is_open_or_proper(Shuffled)
    ->  true
    ;   must_be(list, List)
    ),
    same_length(List, Shuffled),
    arrange(List, Shuffled).

is_open_or_proper(Term) :-
    (   ( var(Term) ; is_list(Term) )
    ->  true
    ;   is_of_type(list_or_partial_list, Term)
    ).

arrange([], []).
arrange([Head|Tail], [Chosen|Shuffled]) :-
    select_(Tail, Chosen, Head, Others),
    arrange(Others, Shuffled).

%!  subseq(?List, ?Chosen, ?Others) is nondet.
%
%   Chosen and Others divide the elements of List, keeping their order.

subseq([], [], []).
subseq([Head|Tail], Chosen, [Head|Others]) :-
    subseq(Tail, Chosen, Others).
subseq([Head|Tail], [Head|Chosen], Others) :-
    subseq(Tail, Chosen, Others).

%!  flatten(+Nested, -Leaves) is det.
%
%   Leaves holds the elements of Nested and of the lists in it, at any depth.

flatten(Nested, Leaves) :-
    leaves(Nested, Found, []),
    Leaves = Found.

leaves(Term, Leaves, Rest) :-
    (   nonvar(Term),
        Term = [Head|Tail]
    ->  leaves(Head, Leaves, Middle),
        leaves(Tail, Middle, Rest)
    ;   Term == []
    ->  Leaves = Rest
    ;   Leaves = [Term|Rest]
    ).

%!  clumped(+List, -Runs) is det.
%
%   Runs has Element-Count for each run of identical elements.

clumped([], []).
clumped([Head|Tail], Runs) :-
    runs(Tail, Head, 1, Runs).

runs([], Element, Count, [Element-Count]).
runs([Head|Tail], Element, Count, Runs) :-
    (   Head == Element
    ->  Longer is Count+1,
        runs(Tail, Element, Longer, Runs)
    ;   Runs = [Element-Count|More],
        runs(Tail, Head, 1, More)
    ).

%!  max_member(-Greatest, +List) is semidet.
%!  min_member(-Least, +List) is semidet.
%!  max_member(:AtMost, -Greatest, +List) is semidet.
%!  min_member(:AtMost, -Least, +List) is semidet.
%
%   The extreme element in the standard order, or in that of AtMost.

max_member(Greatest, [Head|Tail]) => greatest(Tail, Head, Greatest).
max_member(_, []) => fail.

min_member(Least, [Head|Tail]) => least(Tail, Head, Least).
min_member(_, []) => fail.

max_member(AtMost, Greatest, [Head|Tail]) => greatest(Tail, AtMost, Head, Greatest).
max_member(_, _, []) => fail.

min_member(AtMost, Least, [Head|Tail]) => least(Tail, AtMost, Head, Least).
min_member(_, _, []) => fail.

greatest([], Best, Greatest) => Greatest = Best.
greatest([Head|Tail], Best, Greatest), Head @> Best => greatest(Tail, Head, Greatest).
greatest([_|Tail], Best, Greatest) => greatest(Tail, Best, Greatest).

least([], Best, Least) => Least = Best.
least([Head|Tail], Best, Least), Head @< Best => least(Tail, Head, Least).
least([_|Tail], Best, Least) => least(Tail, Best, Least).

greatest([], _, Best, Greatest) => Greatest = Best.
greatest([Head|Tail], AtMost, Best, Greatest) =>
    (   call(AtMost, Head, Best)
    ->  greatest(Tail, AtMost, Best, Greatest)
    ;   greatest(Tail, AtMost, Head, Greatest)
    ).

least([], _, Best, Least) => Least = Best.
least([Head|Tail], AtMost, Best, Least) =>
    (   call(AtMost, Best, Head)
    ->  least(Tail, AtMost, Best, Least)
    ;   least(Tail, AtMost, Head, Least)
    ).

%!  sum_list(+Numbers, -Total) is det.
%!  max_list(+Numbers, -Greatest) is semidet.
%!  min_list(+Numbers, -Least) is semidet.
%
%   The sum, the greatest and the least of a list of numbers. The last two fail for an
%   empty list.

sum_list(Numbers, Total) :-
    sum_list(Numbers, 0, Total).

sum_list([], SoFar, Total) => Total = SoFar.
sum_list([Number|Numbers], SoFar, Total) =>
    Next is SoFar+Number,
    sum_list(Numbers, Next, Total).

max_list([First|Numbers], Greatest) => max_list(Numbers, First, Greatest).
max_list([], _) => fail.

max_list([], SoFar, Greatest) => Greatest = SoFar.
max_list([Number|Numbers], SoFar, Greatest) =>
    Next is max(SoFar, Number),
    max_list(Numbers, Next, Greatest).

min_list([First|Numbers], Least) => min_list(Numbers, First, Least).
min_list([], _) => fail.

min_list([], SoFar, Least) => Least = SoFar.
min_list([Number|Numbers], SoFar, Least) =>
    Next is min(SoFar, Number),
    min_list(Numbers, Next, Least).

%!  numlist(+From, +To, -Integers) is semidet.
%
%   Integers counts from From up to and including To.

numlist(From, To, Integers) :-
    (   integer(From),
        integer(To)
    ->  From =< To,
        count_down(To, From, [], Integers)
    ;   must_be(integer, From),
        must_be(integer, To)
    ).

count_down(Here, From, Above, Integers) :-
    (   Here < From
    ->  Integers = Above
    ;   Below is Here-1,
        count_down(Below, From, [Here|Above], Integers)
    ).

%!  is_set(@Term) is semidet.
%
%   Term is a proper list in which no two elements are identical.

is_set(Term) :-
    is_list(Term),
    sort(Term, Distinct),
    same_length(Term, Distinct).

%!  list_to_set(+List, -Distinct) is det.
%
%   Distinct keeps the first of each group of identical elements.

list_to_set(List, Distinct) :-
    require_list(List),
    with_places(List, 0, Placed),
    sort(1, @<, Placed, Firsts),
    sort(2, @<, Firsts, InOrder),
    without_places(InOrder, Distinct).

with_places([], _, []).
with_places([Head|Tail], Place, [Head-Place|Placed]) :-
    Next is Place+1,
    with_places(Tail, Next, Placed).

without_places([], []).
without_places([Head-_|Placed], [Head|Tail]) :-
    without_places(Placed, Tail).

%!  intersection(+Left, +Right, -Common) is det.
%!  union(+Left, +Right, -Either) is det.
%!  subtract(+Left, +Right, -LeftOnly) is det.
%!  subset(+Left, +Right) is semidet.
%
%   Operations on unordered sets, whose elements are compared by unification.

intersection([], _, Common) => Common = [].
intersection([Head|Left], Right, Common) =>
    (   memberchk(Head, Right)
    ->  Common = [Head|More]
    ;   Common = More
    ),
    intersection(Left, Right, More).

union([], Right, Either) => Either = Right.
union([Head|Left], Right, Either) =>
    (   memberchk(Head, Right)
    ->  Either = More
    ;   Either = [Head|More]
    ),
    union(Left, Right, More).

subtract([], _, LeftOnly) => LeftOnly = [].
subtract([Head|Left], Right, LeftOnly) =>
    (   memberchk(Head, Right)
    ->  LeftOnly = More
    ;   LeftOnly = [Head|More]
    ),
    subtract(Left, Right, More).

subset([], _) => true.
subset([Head|Left], Right) =>
    memberchk(Head, Right),
    subset(Left, Right).
