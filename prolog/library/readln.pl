:- module(readln,
          [ readln/1,
            readln/2,
            readln/5
          ]).

/** <module> Reading a line as a list of words
*/

:- use_module(library(dcg/basics), [blanks//0, digit//1, digits//1]).

%!  readln(-Words) is det.
%!  readln(-Words, -Stop) is det.
%!  readln(-Words, -Stop, ?Stops, ?WordCodes, ?Case) is det.
%
%   Reads up to one of Stops, by default a newline; Stop is that code, or `end_of_file`. Words has
%   atoms, numbers and single punctuation marks. WordCodes count as letters. Case may be `lowercase`.

readln(Words) :-
    readln(Words, _).

readln(Words, Stop) :-
    readln(Words, Stop, _, _, _).

readln(Words, Stop, Stops, WordCodes, Case) :-
    ignore(Stops = `\n`),
    ignore(WordCodes = `_0123456789`),
    codes_through(Stops, Codes, Last),
    phrase(words(WordCodes, Found), Codes),
    (   Case == lowercase
    ->  maplist(lowered, Found, Words)
    ;   Words = Found
    ),
    Stop = Last.

codes_through(Stops, Codes, Last) :-
    get_code(Code),
    (   Code == -1
    ->  Codes-Last = []-end_of_file
    ;   memberchk(Code, Stops)
    ->  Codes-Last = [Code]-Code,
        (   Code == 0'\n
        ->  true
        ;   skip(0'\n)
        )
    ;   Codes = [Code|More],
        codes_through(Stops, More, Last)
    ).

lowered(Word, Small) :-
    (   atom(Word)
    ->  downcase_atom(Word, Small)
    ;   Small = Word
    ).

words(WordCodes, Words) -->
    blanks,
    (   word(WordCodes, Word)
    ->  { Words = [Word|More] },
        words(WordCodes, More)
    ;   { Words = [] }
    ).

word(_, Number) -->
    digit(First),
    digits(Whole),
    (   ".",
        digit(Tenths)
    ->  digits(Decimals),
        { append([First|Whole], [0'., Tenths|Decimals], Codes) }
    ;   { Codes = [First|Whole] }
    ),
    { number_codes(Number, Codes) }.
word(WordCodes, Word) -->
    letters(WordCodes, [First|Codes]),
    { atom_codes(Word, [First|Codes]) }.
word(_, Mark) -->
    [Code],
    { char_code(Mark, Code) }.

letters(WordCodes, Codes) -->
    (   [Code],
        { code_type(Code, csymf), Code \== 0'_ ; memberchk(Code, WordCodes) }
    ->  { Codes = [Code|More] },
        letters(WordCodes, More)
    ;   { Codes = [] }
    ).
