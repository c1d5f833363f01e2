:- module(prolog_format,
          [ format_spec/2,
            format_spec//1,
            format_types/2
          ]).

/** <module> The parts of a template for format/2
*/

:- use_module(library(dcg/basics), [digit//1, digits//1, string_without//2]).

%!  format_spec(+Template, -Parts:list) is semidet.
%!  format_spec(-Parts:list)// is det.
%
%   A part is text(String) or escape(Numeric, Colon, Action). Numeric is `nothing`, `star`,
%   number(N) or character(Code), and Colon is `colon` or `no_colon`.
%
%   @error existence_error(format_character, Action)

format_spec(Template, Parts) :-
    text_to_string(Template, String),
    string_codes(String, Codes),
    phrase(format_spec(Parts), Codes).

format_spec([escape(Numeric, Colon, Action)|Parts]) -->
    "~",
    numeric(Numeric),
    (   ":"
    ->  { Colon = colon }
    ;   { Colon = no_colon }
    ),
    [Code],
    !,
    { char_code(Action, Code),
      (   takes(Action, _)
      ->  true
      ;   existence_error(format_character, Action)
      )
    },
    format_spec(Parts).
format_spec([text(Text)|Parts]) -->
    string_without(`~`, [First|Rest]),
    !,
    { string_codes(Text, [First|Rest]) },
    format_spec(Parts).
format_spec([]) -->
    [].

numeric(number(N)) --> digit(First), !, digits(Rest), { number_codes(N, [First|Rest]) }.
numeric(character(Code)) --> "`", [Code], !.
numeric(star) --> "*", !.
numeric(nothing) --> [].

%!  format_types(+Template, -Types:list(atom)) is semidet.
%
%   Types has the type of each argument that Template needs.

format_types(Template, Types) :-
    format_spec(Template, Parts),
    findall(Type,
            ( member(escape(Numeric, _, Action), Parts),
              (   Numeric == star,
                  Type = number
              ;   takes(Action, Own),
                  member(Type, Own)
              )
            ),
            Types).

takes(Action, Types) :-
    (   member(Actions-Types,
               [ 'cdDIrR'-[integer], 'eEfgG'-[float], ikpqw-[any], 'nNt|+~'-[], a-[atom], s-[text],
                 (@)-[callable], 'W'-[any, list]
               ]),
        sub_atom(Actions, _, 1, _, Action)
    ->  true
    ;   char_code(Action, Code),
        current_format_predicate(Code, _:Head),
        functor(Head, _, Arity)
    ->  findall(any, between(2, Arity, _), Types)
    ).
