import { cases } from '../../support/prolog.js';

const program = `
own(Key, Value) :- prolog_current_frame(Frame), prolog_frame_attribute(Frame, Key, Value).
caller(Key, Value) :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent, Parent),
    prolog_frame_attribute(Parent, Key, Value).
rest.
ask(f(_, "s", [1.5|_]), Key, Value) :- caller(Key, Value), rest.
branching(_, Goal) :- ( rest -> true ; true ), ( caller(goal, Found) -> arg(1, Found, Goal) ; true ).
single(g(_), Value) => caller(argument(1), Value), rest.
collected(_, Value) :- numlist(1, 50000, _), garbage_collect, caller(argument(1), Value), rest.
lib:inside(Key, Value) :- caller(Key, Value), rest.
:- module_transparent lib:clear/1.
lib:clear(Module) :- caller(context_module, Module), rest.
nest(Depth, Goal) :- ( Depth > 0 -> Less is Depth-1, nest(Less, Goal) ; call(Goal) ), rest.
two_up(First, Second) :-
    prolog_current_frame(Frame),
    prolog_frame_attribute(Frame, parent_goal(Next), nest(First, _)),
    prolog_frame_attribute(Next, parent_goal, nest(Second, _)).
top(Frame, Level) :-
    (   prolog_frame_attribute(Frame, parent, Parent)
    ->  top(Parent, Level)
    ;   prolog_frame_attribute(Frame, top, true),
        prolog_frame_attribute(Frame, level, Level)
    ).
level_of_top(Level) :- prolog_current_frame(Frame), top(Frame, Level).
way(1, A) :- way(2, A).
way(2, A) :- caller(has_alternatives, A), rest.
way(3, A) :- caller(has_alternatives, A), rest.
way(4, A) :- ( caller(has_alternatives, A) ; true ), rest.
way(5, A) :- member(_, [a, b]), caller(has_alternatives, A), rest.
way(1, none).
way(3, none).
choice(Type) :- prolog_current_choice(Choice), prolog_choice_attribute(Choice, type, Type).
branch(Type) :- ( choice(Type) ; true ), !.
`;

cases(
  'prolog_frame_attribute/3',
  [
    ['keeps the frame of a clause for its last goal', 'own(predicate_indicator, P)', ['P = own/2']],
    [
      'gives the goal',
      'ask(f(a, "s", [1.5]), goal, _G), _G = ask(A, K, _)',
      ['A = f(a,"s",[1.5]), K = goal'],
    ],
    ['gives an argument', 'ask(f(a, "s", [1.5]), argument(2), V)', ['V = argument(2)']],
    ['fails for an argument that is not there', 'own(argument(0), _) ; own(argument(9), _)', []],
    ['shares variables with the call', 'ask(f(X, _, _), argument(1), f(1, _, _))', ['X = 1']],
    ['reads a clause with conditions', 'branching(kept, V)', ['V = kept']],
    ['reads a => rule', 'single(g(1), V)', ['V = g(1)']],
    ['keeps arguments through a collection', 'collected(f([x]), V)', ['V = f([x])']],
    ['gives the clause', 'own(clause, _C), nth_clause(own(_, _), N, _C)', ['N = 1']],
    ['names another module', 'lib:inside(predicate_indicator, P)', ['P = lib:inside/2']],
    [
      'gives the context',
      'lib:inside(context_module, A), @(lib:clear(B), other)',
      ['A = lib, B = other'],
    ],
    ['counts levels', 'nest(0, own(level, _A)), nest(3, own(level, _B)), D is _B - _A', ['D = 3']],
    [
      'knows what has alternatives',
      'maplist([_N, _A]>>once(way(_N, _A)), [1, 2, 3, 4, 5], L)',
      ['L = [false,false,true,true,false]'],
    ],
    ['ends at the top', 'level_of_top(L)', ['L = 0']],
    ['finds goals in turn', 'nest(3, two_up(A, B))', ['A = 0, B = 1']],
    ['passes a goal that does not unify', 'nest(3, two_up(2, B))', ['B = 3']],
    ['fails if no goal does', 'nest(3, two_up(4, _))', []],
    ['refuses an unknown key', 'own(colour, _)', ['raises domain_error(frame_attribute,colour)']],
    [
      'refuses what is no frame',
      'prolog_frame_attribute(7, level, _)',
      ['raises existence_error(frame,7)'],
    ],
  ],
  { program },
);

cases(
  'prolog_choice_attribute/3',
  [
    ['knows clauses', 'once((member(_, [1, 2]), choice(T)))', ['T = clause']],
    ['knows a branch', 'branch(T)', ['T = jump']],
    ['knows catch/3', 'catch(choice(T), _, true)', ['T = catch']],
    ['knows a built-in', 'once((sub_atom(ab, _, _, _, _), choice(T)))', ['T = foreign']],
    [
      'gives the older one',
      'prolog_current_choice(_A), member(_, [1, 2]), prolog_current_choice(_B), prolog_choice_attribute(_B, parent, _A), !',
      ['true'],
    ],
  ],
  { program },
);
