:- module('$undefined',
          [ undefined/0,
            answer_count_restraint/0,
            radial_restraint/0,
            '$tripwire'/3,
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
    answer_count_restraint/0,
    radial_restraint/0,
    tabled_call/1.

%!  undefined.
%
%   Neither true nor false under the well-founded semantics.

undefined :-
    tnot(undefined).

%!  answer_count_restraint.
%!  radial_restraint.
%
%   Undefined. They are the conditions of the answers that stand for those
%   beyond a table's limit on their number or size.

answer_count_restraint :-
    tnot(answer_count_restraint).

radial_restraint :-
    tnot(radial_restraint).

:- multifile prolog:tripwire/2.

'$tripwire'(Wire, Action, Context) :-
    Error = error(resource_error(tripwire(Wire, Context)), _),
    (   prolog:tripwire(Wire, Context)
    ->  true
    ;   Action == error
    ->  throw(Error)
    ;   print_message(warning, Error),
        ( Action == suspend -> break ; true )
    ).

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
