/* The build runs this once, and keeps the byte code of the functions that it took. So it does a
   little of what most programs do as they load, and prints nothing.
*/
:- module(warm_up, [main/0, op(700, xfx, ===>)]).

:- use_module(library(lists), [member/2, numlist/3, sum_list/2]).
:- use_module(library(apply)).
:- ensure_loaded(library(option)).
:- set_prolog_flag(double_quotes, codes).
:- style_check(-discontiguous).

:- dynamic seen/1.
:- discontiguous fact/2.
:- multifile user:portray/1.
:- meta_predicate twice(0).
:- initialization(main).

:- if(current_prolog_flag(bounded, false)).
fact('It''s\n', [1.5, -2, 0'a, 1.0e3, "text"|_]).
:- else.
fact(none, []).
:- endif.

term_expansion(Left ===> Right, [fact(Left, Right)]) :-
    prolog_load_context(module, _).

goal_expansion(nothing, true).

a ===> {b}.

greeting(Name) --> "hi ", [Name], ( name -> { true } ; [] ), !.

name --> \+ [], [].

twice(Goal) :-
    Goal,
    Goal.

main :-
    numlist(1, 2000, Numbers),
    sum_list(Numbers, Sum),
    (   member(Atom, [a]),
        \+ var(Atom)
    ->  atom_length(Atom, Length)
    ;   Length = 0
    ),
    Sum > Length,
    nothing,
    twice(assertz(seen(Atom))),
    findall(Key-Value, fact(Key, Value), Pairs),
    maplist(nonvar, Pairs),
    lists:append([], [], _),
    phrase(greeting(_), "hi x"),
    absolute_file_name(library(lists), _, [file_type(prolog), access(read)]),
    format(atom(_), '~q ~w~n', [Pairs, f(Atom)]).
