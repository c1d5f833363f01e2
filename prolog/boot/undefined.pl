:- module('$undefined',
          [ undefined/0,
            not_exists/1,
            tabled_call/1
          ]).

/** <module> The third truth value of tabling
*/

:- meta_predicate
    not_exists(0),
    tabled_call(0).

:- table
    undefined/0,
    tabled_call/1.

%!  undefined.
%
%   Neither true nor false under the well-founded semantics.

undefined :-
    tnot(undefined).

%!  not_exists(:Goal) is semidet.
%
%   Tabled negation of any goal, whose variables are existential.

not_exists(Goal) :-
    tnot(tabled_call(Goal)).

%!  tabled_call(:Goal) is nondet.
%
%   Calls any goal through a table.

tabled_call(Goal) :-
    call(Goal).
