:- module(bounds,
          [ op(760, yfx, #<=>),
            op(750, xfy, #=>),
            op(750, yfx, #<=),
            op(550, xfx, ..),
            (#<=>)/2, (#=>)/2, (#<=)/2, (#\)/1, (#\)/2, (#/\)/2, (#\/)/2,
            (in)/2,
            check/1
          ]).

/** <module> The forerunner of library(clpfd), on its solver

It has other arrows, and in/2 takes a list too. It prunes more than bounds alone would.
*/

:- reexport(library(clpfd),
            [ op(740, yfx, #\/), op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, in),
              op(700, xfx, #>), op(700, xfx, #<), op(700, xfx, #>=), op(700, xfx, #=<),
              op(700, xfx, #=), op(700, xfx, #\=),
              (#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2,
              all_different/1, indomain/1, label/1, labeling/2, lex_chain/1, serialized/2, sum/3,
              tuples_in/2
            ]).

%!  in(?Variables, +Range) is semidet.
%
%   A variable, or each of a list, is within Low..High.

Variables in Low..High :-
    From is Low,
    To is High,
    (   is_list(Variables)
    ->  clpfd:ins(Variables, From..To)
    ;   clpfd:in(Variables, From..To)
    ).

%!  #<=>(?P, ?Q) is semidet.
%!  #=>(?P, ?Q) is semidet.
%!  #<=(?P, ?Q) is semidet.
%!  #/\(?P, ?Q) is semidet.
%!  #\/(?P, ?Q) is semidet.
%!  #\(?P, ?Q) is semidet.
%!  #\(?P) is semidet.
%
%   Equivalence, the two implications, and, or, exclusive or, and negation, of constraints or of
%   the truth values 0 and 1.

P #<=> Q :- post(P #<=> Q).
P #=> Q :- post(P #=> Q).
P #<= Q :- post(P #<= Q).
P #/\ Q :- post(P #/\ Q).
P #\/ Q :- post(P #\/ Q).
P #\ Q :- post(P #\ Q).
#\ P :- post(#\ P).

post(Formula) :-
    with_long_arrows(Formula, Goal),
    call(clpfd:Goal).

with_long_arrows(Old, New) :-
    (   compound(Old)
    ->  compound_name_arguments(Old, Name, Arguments),
        (   memberchk(Name-Long, [(#<=>)-(#<==>), (#=>)-(#==>), (#<=)-(#<==)])
        ->  true
        ;   Long = Name
        ),
        maplist(with_long_arrows, Arguments, Converted),
        compound_name_arguments(New, Long, Converted)
    ;   New = Old
    ).

%!  check(?Variable) is semidet.
%
%   Variable has a value that its constraints allow. It stays unbound.

check(Variable) :-
    \+ \+ indomain(Variable).
