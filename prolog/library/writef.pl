:- module(writef,
          [ swritef/2,
            swritef/3,
            writef/1,
            writef/2
          ]).

/** <module> Formatted output with % directives
*/

:- use_module(library(dcg/basics), [digit//1, digits//1]).

%!  writef(+Template) is det.
%!  writef(+Template, +Values) is det.
%!  swritef(-Text, +Template) is det.
%!  swritef(-Text, +Template, +Values) is det.
%
%   The directives are %w, %d, %p, %q, %s, %n, %r, %f, and %Nl, %Nr, %Nc for columns. A backslash
%   starts n, l, r, t, \, % or a decimal character code. Anything else is written as it stands.

writef(Template) :-
    writef(Template, []).

writef(Template, Values) :-
    text_to_string(Template, Text),
    string_codes(Text, Codes),
    phrase(emit(Values), Codes).

swritef(Text, Template) :-
    swritef(Text, Template, []).

swritef(Text, Template, Values) :-
    with_output_to(string(Text), writef(Template, Values)).

emit(Values) -->
    (   "%",
        directive(Values, Others, Action)
    ->  { call(Action) },
        emit(Others)
    ;   ( "\\", escape(Code) ; [Code] )
    ->  { put_code(Code) },
        emit(Values)
    ;   []
    ).

directive([Term|Others], Others, write(Term)) --> "w".
directive([Term|Others], Others, display(Term)) --> "d".
directive([Term|Others], Others, print(Term)) --> ( "p" ; "t" ).
directive([Term|Others], Others, writeq(Term)) --> "q".
directive([Codes|Others], Others, format('~s', [Codes])) --> "s".
directive([Code|Others], Others, put_code(Code)) --> "n".
directive([Term, Times|Others], Others, forall(between(1, Times, _), write(Term))) --> "r".
directive(Values, Values, flush_output) --> "f".
directive([Term|Others], Others, column(Side, Width, Least, Term)) -->
    decimal(Width),
    [Letter],
    { member(Side-Letters, [left-`lL`, right-`rR`, centre-`cC`]),
      % A capital keeps one space even if the text overflows.
      nth0(Least, Letters, Letter)
    }.

decimal(Number) -->
    digit(First),
    digits(Others),
    { number_codes(Number, [First|Others]) }.

escape(0'\n) --> ( "n" ; "l" ; "r" ).
escape(0'\t) --> "t".
escape(0'%) --> "%".
escape(0'\\) --> "\\".
escape(Code) --> decimal(Code).

column(Side, Width, Least, Term) :-
    format(string(Text), '~w', [Term]),
    string_length(Text, Length),
    Spare is max(Least, Width-Length),
    padding(Side, Spare, Before, After),
    tab(Before),
    write(Text),
    tab(After).

padding(left, Spare, 0, Spare).
padding(right, Spare, Spare, 0).
padding(centre, Spare, Before, After) :-
    Before is Spare//2,
    After is Spare-Before.
