:- module(atom,
          [ restyle_identifier/3,
            identifier_parts/2,
            join_identifier_parts/3
          ]).

/** <module> Names in camel case and snake case
*/

%!  restyle_identifier(+Style, +Name, -Restyled:atom) is semidet.
%
%   Restyled has the words of Name in Style, which is as for join_identifier_parts/3.

restyle_identifier(Style, Name, Restyled) :-
    identifier_parts(Name, Parts),
    Parts \== [],
    join_identifier_parts(Style, Parts, Restyled).

%!  identifier_parts(+Name, -Parts:list(atom)) is semidet.
%
%   Parts are the words of Name, in lower case unless they are all capitals. A word ends at a
%   character that is no letter or digit, and where a capital follows a small letter.

identifier_parts(Name, Parts) :-
    atom_chars(Name, Chars),
    phrase(words(Parts), Chars).

words([Word|Words]) -->
    [First],
    { is_word_char(First) },
    !,
    word_after(First, Rest),
    gap,
    { atom_chars(Written, [First|Rest]),
      (   forall(member(Char, [First|Rest]), is_capital(Char))
      ->  Word = Written
      ;   downcase_atom(Written, Word)
      )
    },
    words(Words).
words([]) -->
    [].

word_after(Last, [Char|Chars]) -->
    [Char],
    { is_word_char(Char),
      \+ ( char_type(Last, lower), is_capital(Char) )
    },
    !,
    word_after(Char, Chars).
word_after(_, []) -->
    [].

gap --> [Char], { \+ is_word_char(Char) }, !, gap.
gap --> [].

is_word_char(Char) :-
    char_type(Char, alnum).

is_capital(Char) :-
    char_type(Char, upper).

%!  join_identifier_parts(+Style, +Parts:list(atom), -Name:atom) is semidet.
%
%   Style is 'OneTwo', `oneTwo`, `one_two`, 'One_Two', or style(First, Others, Separator), whose
%   booleans say which words begin with a capital.

join_identifier_parts(Style, Parts, Name) :-
    style(Style, OnFirst, OnOthers, Separator),
    (   Parts = [First|Others]
    ->  capitalised(OnFirst, First, Word),
        maplist(capitalised(OnOthers), Others, Words),
        atomic_list_concat([Word|Words], Separator, Name)
    ;   Name = ''
    ).

style('OneTwo', true, true, '').
style(oneTwo, false, true, '').
style(one_two, false, false, '_').
style('One_Two', true, true, '_').
style(style(OnFirst, OnOthers, Separator), OnFirst, OnOthers, Separator).

capitalised(false, Word, Word).
capitalised(true, Word, Capitalised) :-
    sub_atom(Word, 0, 1, _, Initial),
    sub_atom(Word, 1, _, 0, Rest),
    upcase_atom(Initial, Capital),
    atom_concat(Capital, Rest, Capitalised).
