:- module(ctypes,
          [ is_alnum/1,
            is_alpha/1,
            is_ascii/1,
            is_cntrl/1,
            is_csym/1,
            is_csymf/1,
            is_digit/1,
            is_digit/3,
            is_endfile/1,
            is_endline/1,
            is_graph/1,
            is_lower/1,
            is_newline/1,
            is_newpage/1,
            is_paren/2,
            is_period/1,
            is_print/1,
            is_punct/1,
            is_quote/1,
            is_space/1,
            is_upper/1,
            is_white/1,
            to_lower/2,
            to_upper/2,
            upper_lower/2
          ]).

/** <module> Classes of character codes
*/

%!  is_alnum(?Code) is nondet.
%!  is_ascii(?Code) is nondet.
%!  is_cntrl(?Code) is nondet.
%!  is_csym(?Code) is nondet.
%!  is_csymf(?Code) is nondet.
%!  is_digit(?Code) is nondet.
%!  is_graph(?Code) is nondet.
%!  is_lower(?Code) is nondet.
%!  is_newline(?Code) is nondet.
%!  is_period(?Code) is nondet.
%!  is_print(?Code) is nondet.
%!  is_punct(?Code) is nondet.
%!  is_quote(?Code) is nondet.
%!  is_space(?Code) is nondet.
%!  is_upper(?Code) is nondet.
%!  is_white(?Code) is nondet.
%
%   Code is of the class that the name gives, as for code_type/2.

is_alnum(Code) :- code_type(Code, alnum).
is_ascii(Code) :- code_type(Code, ascii).
is_cntrl(Code) :- code_type(Code, cntrl).
is_csym(Code) :- code_type(Code, csym).
is_csymf(Code) :- code_type(Code, csymf).
is_digit(Code) :- code_type(Code, digit).
is_graph(Code) :- code_type(Code, graph).
is_lower(Code) :- code_type(Code, lower).
is_newline(Code) :- code_type(Code, newline).
is_period(Code) :- code_type(Code, period).
is_print(Code) :- code_type(Code, graph).
is_punct(Code) :- code_type(Code, punct).
is_quote(Code) :- code_type(Code, quote).
is_space(Code) :- code_type(Code, space).
is_upper(Code) :- code_type(Code, upper).
is_white(Code) :- code_type(Code, white).

%!  is_alpha(?Code) is nondet.
%!  is_endfile(?Code) is semidet.
%!  is_endline(?Code) is nondet.
%!  is_newpage(?Code) is semidet.
%!  is_paren(?Opening, ?Closing) is nondet.
%
%   Code is a letter, the end of a file, the end of a line or a form feed; or two codes
%   are a pair of brackets.

is_alpha(Code) :- code_type(Code, csymf), Code \== 0'_, Code \== '_'.
is_endfile(-1).
is_endline(Code) :- between(10, 13, Code).
is_newpage(12).
is_paren(Opening, Closing) :- member([Opening, Closing], [`()`, `[]`, `{}`]).

%!  is_digit(?Code, +Base, ?Weight) is nondet.
%
%   Code is a digit of Base that stands for Weight. Letters of either case count from
%   10.

is_digit(Code, Base, Weight) :-
    (   nonvar(Code)
    ->  once(digit_weight(Code, Weight))
    ;   digit_weight(Code, Weight)
    ),
    Weight < Base.

digit_weight(Code, Weight) :-
    member([First, Last]-Least, [`09`-0, `az`-10, `AZ`-10]),
    between(First, Last, Code),
    Weight is Code-First+Least.

%!  upper_lower(?Capital, ?Small) is nondet.
%!  to_lower(+Code, -Small) is det.
%!  to_upper(+Code, -Capital) is det.
%
%   Relate a capital letter to its small one. The conversions leave other codes as they
%   are.

upper_lower(Capital, Small) :-
    (   nonvar(Small)
    ->  code_type(Small, lower(Capital))
    ;   code_type(Capital, upper(Small))
    ).

to_lower(Code, Small) :-
    (   upper_lower(Code, Other)
    ->  Small = Other
    ;   Small = Code
    ).

to_upper(Code, Capital) :-
    (   upper_lower(Other, Code)
    ->  Capital = Other
    ;   Capital = Code
    ).
