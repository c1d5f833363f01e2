:- module('$coroutines',
          [ freeze/2,
            frozen/2,
            copy_term/3
          ]).

/** <module> Delayed goals, and attributes as goals
*/

:- meta_predicate
    freeze(?, 0).

%!  freeze(?Variable, :Goal) is nondet.
%
%   Calls Goal as soon as Variable is bound.

freeze(Variable, Goal) :-
    (   nonvar(Variable)
    ->  call(Goal)
    ;   delay(Variable, Goal)
    ).

delay(Variable, Goal) :-
    (   get_attr(Variable, freeze, Earlier)
    ->  put_attr(Variable, freeze, '$and'(Earlier, Goal))
    ;   put_attr(Variable, freeze, Goal)
    ).

freeze:attr_unify_hook(Goals, Value) :-
    (   var(Value)
    ->  delay(Value, Goals)
    ;   run(Goals)
    ).

run('$and'(First, Second)) :-
    !,
    run(First),
    run(Second).
run(Goal) :-
    call(Goal).

freeze:attribute_goals(Variable, Goals, Tail) :-
    get_attr(Variable, freeze, Delayed),
    freezes(Delayed, Variable, Goals, Tail).

freezes('$and'(First, Second), Variable) -->
    !,
    freezes(First, Variable),
    freezes(Second, Variable).
freezes(Goal, Variable) -->
    [freeze(Variable, Goal)].

%!  frozen(@Term, -Goal) is det.
%
%   Goal is the conjunction of the goals that wait on variables of Term.

frozen(Term, Goal) :-
    term_attvars(Term, Variables),
    attributes_of(Variables, Attributes),
    term_variables(Term-Attributes, Known),
    copy_term(Known, Copies, Goals),
    open_copies(Copies, Known, Pairs),
    sort(1, @<, Pairs, Distinct),
    rejoin(Distinct),
    list_to_set(Goals, Different),
    conjunction(Different, Goal).

% Listing a constraint may bind variables in the copy, as dif/2 does to mark itself done.
% Such a binding must not reach the original.
open_copies([], [], []).
open_copies([Copy|Copies], [Original|Originals], Pairs) :-
    (   var(Copy)
    ->  Pairs = [Copy-Original|More]
    ;   Pairs = More
    ),
    open_copies(Copies, Originals, More).

rejoin([]).
rejoin([Same-Same|Pairs]) :-
    rejoin(Pairs).

attributes_of([], []).
attributes_of([Variable|Variables], [Attributes|More]) :-
    get_attrs(Variable, Attributes),
    attributes_of(Variables, More).

conjunction([], true).
conjunction([First|Rest], Goal) :-
    (   Rest == []
    ->  Goal = First
    ;   Goal = (First, Others),
        conjunction(Rest, Others)
    ).

%!  copy_term(+Term, -Copy, -Goals) is det.
%
%   Copy is Term with fresh, plain variables, and Goals would give those
%   the attributes of the originals.

copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Variables),
    (   Variables == []
    ->  copy_term(Term, Copy),
        Goals = []
    ;   msort(Variables, OldestFirst),
        findall(Plain,
                ( once(variables_goals(OldestFirst, Found, [])),
                  copy_term_nat(Term-Found, Plain)
                ),
                [Copy-Goals])
    ).

variables_goals([]) -->
    [].
variables_goals([Variable|Variables]) -->
    (   { get_attrs(Variable, Attributes) }
    ->  attributes_goals(Attributes, Variable)
    ;   []
    ),
    variables_goals(Variables).

attributes_goals([], _) -->
    [].
attributes_goals(att(Module, _, Attributes), Variable) -->
    (   { \+ get_attr(Variable, Module, _) }
    ->  []
    ;   { current_predicate(Module:attribute_goals/3) },
        Module:attribute_goals(Variable)
    ->  []
    ;   { get_attr(Variable, Module, Value) },
        [put_attr(Variable, Module, Value)]
    ),
    attributes_goals(Attributes, Variable).
