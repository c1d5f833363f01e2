:- module('$undo',
          [ undo/1
          ]).

/** <module> Goals that run on backtracking
*/

:- meta_predicate
    undo(0).

%!  undo(:Goal) is det.
%
%   Runs a copy of Goal soon after execution backtracks over this call.

undo(Goal) :-
    '$on_undo'(Goal).
