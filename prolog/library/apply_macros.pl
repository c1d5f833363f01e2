:- module(apply_macros,
          [ expand_phrase/2,
            expand_phrase/4
          ]).

/** <module> For programs that ask for maplist/N and phrase/N to be compiled inline
*/

% Closure calls are cheap, so no loop is written out. Loading library(apply) still
% matters: it lets library(yall) compile the lambdas that are passed to it.
:- use_module(library(apply), []).

%!  expand_phrase(+Call, -Goal) is semidet.
%!  expand_phrase(+Call, ?Layout, -Goal, -NewLayout) is semidet.
%
%   Goal does what Call, a phrase/2,3 with a known body, does.

expand_phrase(phrase(Body, List), Goal) :-
    expand_phrase(phrase(Body, List, []), Goal).
expand_phrase(phrase(Body, List, Rest), Goal) :-
    strip_module(Body, _, Plain),
    callable(Plain),
    dcg_translate_rule((head --> Body), (head(Start, End) :- Inner)),
    Goal = call(( Start = List, End = Rest, Inner )).

expand_phrase(Call, _, Goal, _) :-
    expand_phrase(Call, Goal).

:- multifile system:goal_expansion/2.

system:goal_expansion(maplist(C, L1), Goal) :- loop(C, [L1], Goal).
system:goal_expansion(maplist(C, L1, L2), Goal) :- loop(C, [L1, L2], Goal).
system:goal_expansion(maplist(C, L1, L2, L3), Goal) :- loop(C, [L1, L2, L3], Goal).
system:goal_expansion(maplist(C, L1, L2, L3, L4), Goal) :- loop(C, [L1, L2, L3, L4], Goal).
system:goal_expansion(maplist(C, L1, L2, L3, L4, L5), Goal) :- loop(C, [L1, L2, L3, L4, L5], Goal).
system:goal_expansion(maplist(C, L1, L2, L3, L4, L5, L6), Goal) :-
    loop(C, [L1, L2, L3, L4, L5, L6], Goal).
system:goal_expansion(phrase(Body, List), Goal) :-
    direct_call(Body, List, [], Goal).
system:goal_expansion(phrase(Body, List, Rest), Goal) :-
    direct_call(Body, List, Rest, Goal).

% A body that is one non-terminal needs no phrase/3, which would check that it is given lists.
direct_call(Body, List, Rest, Goal) :-
    current_prolog_flag(optimise, true),
    callable(Body),
    Body \= _:_,
    dcg_translate_rule((head --> Body), (head(Start, End) :- Goal)),
    extend_goal(Body, [Start, End], Plain),
    Goal == Plain,
    Start-End = List-Rest.

% A loop that is written out calls its closure in the module of the clause. Transparent predicates
% have come to rely on that.
loop(Closure, Lists, Goal) :-
    callable(Closure),
    Closure \= _:_,
    prolog_load_context(term, (Head :- _)),
    prolog_load_context(module, Module),
    '$is_transparent'(Module:Head),
    Goal =.. [maplist, Module:Closure|Lists].
