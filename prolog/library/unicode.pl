:- module(unicode,
          [ unicode_map/3,
            unicode_nfc/2,
            unicode_nfd/2,
            unicode_nfkc/2,
            unicode_nfkd/2,
            unicode_property/2
          ]).

/** <module> Normal forms of text, and properties of characters
*/

:- use_foreign_library(foreign(unicode)).

%!  unicode_map(+Text, -Mapped:atom, +Operations:list(atom)) is det.
%
%   Applies any of `compose`, `decompose`, `compat`, `stable`, `casefold`, `stripmark`, `stripcc`,
%   `ignore`, `lump`, `nlf2lf`, `nlf2ls`, `nlf2ps`, `charbound` and `rejectna` to Text.

%!  unicode_nfc(+Text, -Normal:atom) is det.
%!  unicode_nfd(+Text, -Normal:atom) is det.
%!  unicode_nfkc(+Text, -Normal:atom) is det.
%!  unicode_nfkd(+Text, -Normal:atom) is det.
%
%   Normal is Text in that one of Unicode's four normal forms.

unicode_nfc(Text, Normal) :- unicode_map(Text, Normal, [compose]).
unicode_nfd(Text, Normal) :- unicode_map(Text, Normal, [decompose]).
unicode_nfkc(Text, Normal) :- unicode_map(Text, Normal, [compose, compat]).
unicode_nfkd(Text, Normal) :- unicode_map(Text, Normal, [decompose, compat]).

%!  unicode_property(?Char, ?Property) is nondet.
%
%   Char, a code or a character, has Property: category/1, bidi_mirrored/1, uppercase_mapping/1,
%   lowercase_mapping/1, ignorable/1, extend/1 or casefold_mapping/1. In a test, category('L')
%   stands for all categories that begin with that letter.
%
%   @error domain_error(unicode_property, Property) for any other property.

unicode_property(Char, Property) :-
    (   var(Property)
    ->  property(Property, Name, Value)
    ;   property(Property, Name, Value)
    ->  true
    ;   domain_error(unicode_property, Property)
    ),
    (   var(Char)
    ->  between(0, 0x10ffff, Char),
        Code = Char
    ;   atom(Char)
    ->  char_code(Char, Code)
    ;   must_be(between(0, 0x10ffff), Char),
        Code = Char
    ),
    code_property(Code, Name, Found),
    (   Name == category,
        atom(Value)
    ->  sub_atom(Found, 0, _, _, Value)
    ;   Value = Found
    ).

property(category(Value), category, Value).
property(bidi_mirrored(Value), bidi_mirrored, Value).
property(uppercase_mapping(Value), uppercase_mapping, Value).
property(lowercase_mapping(Value), lowercase_mapping, Value).
property(ignorable(Value), ignorable, Value).
property(extend(Value), extend, Value).
property(casefold_mapping(Value), casefold_mapping, Value).
