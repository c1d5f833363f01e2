:- module(prolog_wrap, [current_predicate_wrapper/4, unwrap_predicate/2, wrap_predicate/4]).

/** <module> Running a goal around each call of a predicate

wrap_predicate/4 and unwrap_predicate/2 are built in.
*/

:- meta_predicate current_predicate_wrapper(:, ?, -, -).

%!  current_predicate_wrapper(:Head, ?Name, -Wrapped, -Body) is nondet.
%
%   The predicate has the wrapper Name, from the outermost. Given to wrap_predicate/4, the same
%   arguments would make it again.

current_predicate_wrapper(Head, Name, Wrapped, Body) :-
    '$wrappers'(Head, Wrappers),
    member(wrapper(Name, Head, Wrapped, Body), Wrappers).
