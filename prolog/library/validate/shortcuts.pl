:- module('$validate_shortcuts', [shortcut/3]).
:- use_module(library(prolog_code), [comma_list/2]).

/** <module> Forms of the commonest goals that cannot raise an error

Catching errors takes longer than most checks do. A shortcut tests its types instead, and fails
where the goal might raise an error. The goal is then run in the general way.
*/

%!  shortcut(+Goal, +Module, -Shortcut) is semidet.
%
%   If Shortcut succeeds, it has done all that Goal would. If it fails, it has done nothing.

shortcut(Goal, Module, Shortcut) :-
    phrase(rule_goal(Goal, Module), Goals),
    list_to_set(Goals, Distinct),
    comma_list(Shortcut, Distinct).

rule_goal(Goal, _) -->
    { var(Goal) },
    !,
    { fail }.
rule_goal(Check, Module) -->
    { Check =.. [Name, _, Test, _],
      memberchk(Name, [must, should]),
      !,
      validate:is_ours(Module, Check)
    },
    test(Test, Module),
    [validate:count_check].
rule_goal(must_be_unique(Where), Module) -->
    !,
    { subsumes_term(_/_, Where),
      Where = Row/Column,
      var(Row),
      atom(Column),
      validate:is_ours(Module, must_be_unique(_))
    },
    [validate:new_in_column(Row, Column), validate:count_check].
rule_goal(Goal, Module) -->
    test(Goal, Module).

test(Test, _) -->
    { var(Test) },
    !,
    { fail }.
test((First, Second), Module) -->
    !,
    test(First, Module),
    test(Second, Module).
test(Result is Expression, _) -->
    !,
    { var(Result) },
    expression(Expression, Value),
    [Result is Value].
test(Comparison, _) -->
    { Comparison =.. [Name|Sides], memberchk(Name, [<, >, =<, >=, =:=, =\=]) },
    !,
    foldl(expression, Sides, Values),
    { Plain =.. [Name|Values] },
    [Plain].
test(Test, Module) -->
    { is_harmless(Test, Module), Test =.. [Name|Arguments] },
    foldl(operand, Arguments, Values),
    { Plain =.. [Name|Values] },
    [Plain].

% Each has at most one solution.
is_harmless(Test, _) :-
    functor(Test, Name, Arity),
    memberchk(Name/Arity,
              [ (==)/2, (\==)/2, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, (=)/2, (\=)/2,
                number/1, integer/1, float/1, atom/1, string/1
              ]).
is_harmless(memberchk(_, List), _) :-
    is_list(List).
is_harmless(valid_date(_), Module) :-
    validate:is_ours(Module, valid_date(_)).
is_harmless(in_range(_, Low, High), Module) :-
    number(Low),
    number(High),
    validate:is_ours(Module, in_range(_, _, _)).

% Division is left out, as it may be by zero.
expression(Expression, Value) -->
    (   { number(Expression) }
    ->  { Value = Expression }
    ;   { compound(Expression),
          Expression =.. [Name|Operands],
          length(Operands, Arity),
          memberchk(Name/Arity, [(+)/2, (-)/2, (*)/2, (-)/1, abs/1, min/2, max/2])
        }
    ->  foldl(expression, Operands, Values),
        { Value =.. [Name|Values] }
    ;   operand(Expression, Value),
        { var(Value) },
        [number(Value)]
    ).

operand(Term, Value) -->
    (   { \+ ( sub_term(Part, Term), is_access(Part, _, _) ) }
    ->  { Value = Term }
    ;   { is_access(Term, Owner, Key), atom(Key) },
        operand(Owner, Dict),
        [is_dict(Dict), get_dict(Key, Dict, Value)]
    ).

is_access(Term, Dict, Key) :-
    compound(Term),
    compound_name_arguments(Term, '.', [Dict, Key]).
