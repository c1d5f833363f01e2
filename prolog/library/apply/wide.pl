:- module(apply_wide, [maplist/6, maplist/7]).
% autoload: true

/** <module> maplist/N for five and six lists

SWI-Prolog stops at four, so programs define these themselves, and library(apply) must not export them.
*/

:- meta_predicate maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?).

%!  maplist(:Closure, ?As, ?Bs, ?Cs, ?Ds, ?Es) is nondet.
%!  maplist(:Closure, ?As, ?Bs, ?Cs, ?Ds, ?Es, ?Fs) is nondet.
%
%   True when Closure holds for the elements at each place of the lists.

maplist(Closure, As, Bs, Cs, Ds, Es) :-
    map(As, Bs, Cs, Ds, Es, Closure).

maplist(Closure, As, Bs, Cs, Ds, Es, Fs) :-
    map(As, Bs, Cs, Ds, Es, Fs, Closure).

map([], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Closure) :-
    call(Closure, A, B, C, D, E),
    map(As, Bs, Cs, Ds, Es, Closure).

map([], [], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Closure) :-
    call(Closure, A, B, C, D, E, F),
    map(As, Bs, Cs, Ds, Es, Fs, Closure).
