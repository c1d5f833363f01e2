:- module(dcg_basics,
          [ alpha_to_lower//1,
            atom//1,
            blank//0,
            blanks//0,
            blanks_to_nl//0,
            digit//1,
            digits//1,
            eol//0,
            eos//0,
            float//1,
            integer//1,
            nonblank//1,
            nonblanks//1,
            number//1,
            prolog_var_name//1,
            remainder//1,
            string//1,
            string_without//2,
            white//0,
            whites//0,
            xdigit//1,
            xdigits//1,
            xinteger//1
          ]).

/** <module> Grammar rules for white space, numbers and runs of codes
*/

%!  string(-Codes)// is nondet.
%
%   Any codes, fewest first.

string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

%!  string_without(+Stops, -Codes)// is det.
%
%   As many codes as possible that are not in Stops, a list or string.

string_without(Stops, Codes) -->
    (   { string(Stops) }
    ->  { string_codes(Stops, List) },
        up_to(List, Codes)
    ;   up_to(Stops, Codes)
    ).

up_to(Stops, Codes) -->
    (   [Code],
        { \+ memberchk(Code, Stops),
          Codes = [Code|More]
        }
    ->  up_to(Stops, More)
    ;   { Codes = [] }
    ).

%!  eos// is semidet.
%!  eol// is semidet.
%!  remainder(-Codes)// is det.
%
%   Match the end of the input; the end of a line or of the input; or all that is left.

eos([], []).

eol --> ( "\n" -> [] ; "\r\n" -> [] ; eos ).

remainder(Codes, Codes, []).

%!  blank// is semidet.
%!  blanks// is det.
%!  white// is semidet.
%!  whites// is det.
%!  blanks_to_nl// is semidet.
%
%   A blank is any white space; a white is a space or tab.

blank --> [Code], { nonvar(Code), has_type(space, Code) }.

blanks --> ( blank -> blanks ; [] ).

white --> [Code], { nonvar(Code), code_type(Code, white) }.

whites --> ( white -> whites ; [] ).

blanks_to_nl -->
    (   "\n"
    ->  []
    ;   blank
    ->  blanks_to_nl
    ;   eos
    ).

%!  nonblank(-Code)// is semidet.
%!  nonblanks(-Codes)// is det.
%
%   Match one visible character, or as many as there are.

nonblank(Code) --> [Code], { code_type(Code, graph) }.

nonblanks(Codes) --> longest(graph, Codes).

longest(Type, Codes) -->
    (   { Codes = [Code|More] },
        [Code],
        { has_type(Type, Code) }
    ->  longest(Type, More)
    ;   { Codes = [] }
    ).

% Grammars ask these two of nearly every character, and arithmetic is far quicker than code_type/2.
has_type(Type, Code) :-
    (   integer(Code),
        Code >= 0,
        Code < 128
    ->  (   Type == digit
        ->  Code >= 0'0,
            Code =< 0'9
        ;   Type == space
        ->  ( Code =:= 32 -> true ; Code >= 0'\t, Code =< 0'\r )
        ;   code_type(Code, Type)
        )
    ;   code_type(Code, Type)
    ).

%!  alpha_to_lower(?Lower)// is semidet.
%
%   A letter of either case.

alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   code_type(Code, upper(Folded))
    ->  Lower = Folded
    ;   code_type(Code, alpha),
        \+ code_type(Code, digit),
        Code \== 0'_,
        Lower = Code
    }.

%!  digit(?Code)// is nondet.
%!  digits(?Codes)// is det.
%
%   Match one decimal digit, or as many as there are.

digit(Code) --> [Code], { has_type(digit, Code) }.

digits(Codes) --> longest(digit, Codes).

%!  integer(?Integer)// is semidet.
%!  float(?Float)// is semidet.
%!  number(?Number)// is semidet.
%
%   Reads a decimal number with an optional sign, or writes one that is given.

integer(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~d', Integer)
    ;   signed_digits(Codes, []),
        { number_codes(Integer, Codes) }
    ).

float(Float) -->
    (   { nonvar(Float) }
    ->  { must_be(float, Float) },
        formatted('~w', Float)
    ;   number(Float),
        { float(Float) }
    ).

number(Number) -->
    (   { nonvar(Number) }
    ->  { must_be(number, Number) },
        formatted('~w', Number)
    ;   signed_digits(Codes, Fraction),
        (   ".",
            some_digits(Decimals, Exponent)
        ->  { Fraction = [0'.|Decimals] }
        ;   { Fraction = Exponent }
        ),
        (   ( "e" ; "E" )
        ->  signed_digits(Power, []),
            { Exponent = [0'e|Power] }
        ;   { Exponent = [] }
        ),
        { number_codes(Number, Codes) }
    ).

signed_digits(Codes, Tail) -->
    (   "-"
    ->  { Codes = [0'-|Digits] }
    ;   "+"
    ->  { Codes = Digits }
    ;   { Codes = Digits }
    ),
    some_digits(Digits, Tail).

some_digits([Code|Codes], Tail) -->
    digit(Code),
    !,
    (   some_digits(Codes, Tail)
    ->  []
    ;   { Codes = Tail }
    ).

formatted(Format, Value, Codes, Rest) :-
    format(codes(Codes, Rest), Format, [Value]).

%!  xdigit(-Weight)// is semidet.
%!  xdigits(-Weights)// is det.
%!  xinteger(?Integer)// is semidet.
%
%   Match hexadecimal digits: one, as many as there are, or a whole number.

xdigit(Weight) --> [Code], { code_type(Code, xdigit(Weight)) }.

xdigits(Weights) -->
    (   { Weights = [Weight|More] },
        xdigit(Weight)
    ->  xdigits(More)
    ;   { Weights = [] }
    ).

xinteger(Integer) -->
    (   { nonvar(Integer) }
    ->  formatted('~16r', Integer)
    ;   xdigit(First),
        xdigits(Weights),
        { foldl(add_xdigit, Weights, First, Integer) }
    ).

add_xdigit(Weight, High, Value) :-
    Value is High*16+Weight.

%!  atom(+Term)// is det.
%
%   The text of Term, as write/1 gives it.

atom(Term) -->
    { must_be(nonvar, Term) },
    formatted('~w', Term).

%!  prolog_var_name(-Name)// is semidet.
%
%   Matches a name that Prolog would read as a variable.

prolog_var_name(Name) -->
    [First],
    { code_type(First, prolog_var_start) },
    !,
    longest(prolog_identifier_continue, Codes),
    { atom_codes(Name, [First|Codes]) }.
