:- module(occurs,
          [ contains_term/2,
            contains_var/2,
            free_of_term/2,
            free_of_var/2,
            occurrences_of_term/3,
            occurrences_of_var/3,
            sub_term/2,
            sub_term_shared_variables/3,
            sub_var/2
          ]).

/** <module> Finding and counting subterms
*/

%!  sub_term(?Part, +Whole) is nondet.
%!  sub_var(@Part, +Whole) is nondet.
%
%   Part unifies with, or is identical to, a subterm of Whole; depth first from the left.

sub_term(Whole, Whole).
sub_term(Part, Whole) :-
    compound(Whole),
    arg(_, Whole, Child),
    sub_term(Part, Child).

sub_var(Part, Whole) :-
    sub_term(Candidate, Whole),
    Candidate == Part.

%!  contains_term(?Part, +Whole) is semidet.
%!  contains_var(@Part, +Whole) is semidet.
%!  free_of_term(@Part, +Whole) is semidet.
%!  free_of_var(@Part, +Whole) is semidet.
%
%   Whole has, or lacks, a subterm that unifies with Part. The `_var` forms want an
%   identical one.

contains_term(Part, Whole) :-
    once(sub_term(Part, Whole)).

contains_var(Part, Whole) :-
    once(sub_var(Part, Whole)).

free_of_term(Part, Whole) :-
    \+ sub_term(Part, Whole).

free_of_var(Part, Whole) :-
    \+ sub_var(Part, Whole).

%!  occurrences_of_term(@Part, +Whole, -Count) is det.
%!  occurrences_of_var(@Part, +Whole, -Count) is det.
%
%   Count subterms of Whole unify with Part; or, for the second, are identical to it.

occurrences_of_term(Part, Whole, Count) :-
    aggregate_all(count, sub_term(Part, Whole), Count).

occurrences_of_var(Part, Whole, Count) :-
    aggregate_all(count, sub_var(Part, Whole), Count).

%!  sub_term_shared_variables(+Part, +Whole, -Shared) is det.
%
%   Shared is the variables of Part, a subterm of Whole, that also occur outside it.

sub_term_shared_variables(Part, Whole, Shared) :-
    term_variables(Part, Variables),
    include(occurs_outside(Part, Whole), Variables, Found),
    sort(Found, Shared).

occurs_outside(Part, Whole, Variable) :-
    occurrences_of_var(Variable, Part, Inside),
    occurrences_of_var(Variable, Whole, Everywhere),
    Everywhere > Inside.
