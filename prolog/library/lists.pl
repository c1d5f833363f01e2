:- module(lists,
          [ append/3,
            member/2
          ]).

/** <module> List manipulation
*/

%!  append(?Front, ?Back, ?Whole) is nondet.
%
%   True when Whole is the elements of Front followed by those of Back.

append([], Back, Back).
append([Head|Front], Back, [Head|Whole]) :-
    append(Front, Back, Whole).

%!  member(?Element, ?List) is nondet.
%
%   True when Element is in List. The last element leaves no choice point.

member(Element, [Head|Tail]) :-
    member_(Tail, Head, Element).

member_(_, Element, Element).
member_([Head|Tail], _, Element) :-
    member_(Tail, Head, Element).
