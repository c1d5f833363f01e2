:- module(prolog_operator,
          [ pop_operators/0,
            pop_operators/1,
            push_op/3,
            push_operators/1,
            push_operators/2
          ]).

/** <module> Changing operators for a while
*/

:- meta_predicate push_op(+, +, :), push_operators(:), push_operators(:, -).
:- thread_local saved/1.

%!  push_operators(:Declarations, -Undo) is det.
%!  pop_operators(+Undo) is det.
%
%   Declarations is a list of op(Priority, Type, Names).

push_operators(Module:Declarations, Undo) :-
    foldl(declare(Module), Declarations, [], Undo).

declare(Context, Declaration, Earlier, Undo) :-
    strip_module(Context:Declaration, Outer, op(Priority, Type, Qualified)),
    strip_module(Outer:Qualified, Module, Names),
    (   is_list(Names)
    ->  foldl(declare_name(Module, Priority, Type), Names, Earlier, Undo)
    ;   declare_name(Module, Priority, Type, Names, Earlier, Undo)
    ).

declare_name(Module, Priority, Type, Name, Earlier, [Restore|Earlier]) :-
    (   member(Class, [[fx, fy], [xf, yf], [xfx, xfy, yfx]]),
        memberchk(Type, Class),
        current_op(OldPriority, OldType, Module:Name),
        memberchk(OldType, Class)
    ->  Restore = op(OldPriority, OldType, Module:Name)
    ;   Restore = op(0, Type, Module:Name)
    ),
    op(Priority, Type, Module:Name).

pop_operators(Undo) :-
    maplist(call, Undo).

%!  push_operators(:Declarations) is det.
%!  push_op(+Priority, +Type, :Name) is det.
%!  pop_operators is det.
%
%   pop_operators/0 undoes the latest push_operators/1, and each push_op/3 since.

push_operators(Declarations) :-
    push_operators(Declarations, Undo),
    asserta(saved(Undo)).

push_op(Priority, Type, Name) :-
    (   retract(saved(Earlier))
    ->  true
    ;   Earlier = []
    ),
    declare(user, op(Priority, Type, Name), Earlier, Undo),
    asserta(saved(Undo)).

pop_operators :-
    (   retract(saved(Undo))
    ->  pop_operators(Undo)
    ;   true
    ).
