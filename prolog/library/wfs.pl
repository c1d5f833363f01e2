:- module(wfs,
          [ answer_residual/2,
            call_delays/2,
            call_residual_program/2,
            delays_residual_program/2,
            op(900, fy, tnot)
          ]).

/** <module> Why an answer is undefined under the well-founded semantics
*/

:- meta_predicate
    answer_residual(:, -),
    delays_residual_program(:, -).

%!  answer_residual(:Goal, -Condition) is nondet.
%
%   Goal is an answer of a tabled predicate that holds under Condition,
%   which is `true` unless the answer is undefined.

answer_residual(Module:Goal, Condition) :-
    copy_term(Goal, Call),
    forall(Module:Call, true),
    current_table(Module:Goal, Table),
    '$tbl_table_status'(Table, _, _:Goal, Return),
    '$tbl_answer'(Table, Module, Return, Conditions),
    (   Conditions == []
    ->  Condition = true
    ;   semicolon_list(Condition, Conditions)
    ).

%!  delays_residual_program(:Delays, -Clauses) is det.
%
%   Clauses explain Delays, a condition that call_delays/2 gave.

delays_residual_program(Module:Delays, Clauses) :-
    once(Module:call_residual_program(Delays, Clauses)).
