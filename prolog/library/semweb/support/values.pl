:- module('$rdf_values',
          [ object_value/2, stored_object/2, typed_value/2, lexical_form/3,
            op(110, xfx, @), op(650, xfx, ^^)
          ]).
:- use_module(library(semweb/rdf_prefixes)).
:- use_module(library(semweb/rdf_db), []).
:- autoload(library(sgml), [xsd_number_string/2, xsd_time_string/3]).
:- autoload(library(semweb/support/triples_out), [writable_object/3]).

/** <module> Between the store's literals and the values of library(semweb/rdf11) */

:- rdf_meta value_type(+, r), datatype(r, -), coerced(+, r, +, -).

datatype(xsd:string, text).
datatype(xsd:integer, integer(-inf, inf)).
datatype(xsd:long, integer(-(2**63), 2**63 - 1)).
datatype(xsd:int, integer(-(2**31), 2**31 - 1)).
datatype(xsd:short, integer(-32768, 32767)).
datatype(xsd:byte, integer(-128, 127)).
datatype(xsd:unsignedLong, integer(0, 2**64 - 1)).
datatype(xsd:unsignedInt, integer(0, 2**32 - 1)).
datatype(xsd:unsignedShort, integer(0, 65535)).
datatype(xsd:unsignedByte, integer(0, 255)).
datatype(xsd:nonNegativeInteger, integer(0, inf)).
datatype(xsd:positiveInteger, integer(1, inf)).
datatype(xsd:nonPositiveInteger, integer(-inf, 0)).
datatype(xsd:negativeInteger, integer(-inf, -1)).
datatype(xsd:decimal, decimal).
datatype(xsd:double, float).
datatype(xsd:float, float).
datatype(xsd:boolean, boolean).
datatype(xsd:date, time).
datatype(xsd:dateTime, time).
datatype(xsd:time, time).
datatype(xsd:gDay, time).
datatype(xsd:gMonth, time).
datatype(xsd:gMonthDay, time).
datatype(xsd:gYear, time).
datatype(xsd:gYearMonth, time).

value_type(Value, xsd:integer) :- integer(Value).
value_type(Value, xsd:double) :- float(Value).
value_type(Value, xsd:string) :- string(Value).
value_type(true, xsd:boolean).
value_type(false, xsd:boolean).
value_type(date(_, _, _), xsd:date).
value_type(date_time(_, _, _, _, _, _), xsd:dateTime).
value_type(date_time(_, _, _, _, _, _, _), xsd:dateTime).
value_type(time(_, _, _), xsd:time).
value_type(month_day(_, _), xsd:gMonthDay).
value_type(year_month(_, _), xsd:gYearMonth).

%!  object_value(+Stored, -Object) is det.
%
%   A literal that is not valid for its datatype keeps its text, as a string.

object_value(Stored, Object) :-
    (   Stored = literal(Literal)
    ->  literal_value(Literal, Object)
    ;   Object = Stored
    ).

literal_value(lang(Tag, Text), String@Tag) :-
    !,
    atom_string(Text, String).
literal_value(type(Type, Lexical), Value^^Type) :-
    !,
    (   \+ atom(Lexical)
    ->  Value = Lexical
    ;   datatype(Type, Kind),
        parsed(Kind, Type, Lexical, Found)
    ->  Value = Found
    ;   atom_string(Lexical, Value)
    ).
literal_value(Plain, Value^^Type) :-
    (   atom(Plain)
    ->  atom_string(Plain, Value)
    ;   Value = Plain
    ),
    once(( value_type(Value, Type) ; value_type("", Type) )).

parsed(integer(_, _), Type, Lexical, Value) :-
    rdf_db:literal_number(type(Type, Lexical), Value),
    integer(Value).
parsed(decimal, Type, Lexical, Value) :-
    rdf_db:literal_number(type(Type, Lexical), Value).
parsed(float, Type, Lexical, Value) :-
    (   Lexical == 'NaN'
    ->  Value is nan
    ;   rdf_db:literal_number(type(Type, Lexical), Number),
        ( float(Number) -> Value = Number ; Value is float(Number) )
    ).
parsed(boolean, _, Lexical, Value) :-
    memberchk(Lexical-Value, [true-true, false-false, '1'-true, '0'-false]).
parsed(time, Type, Lexical, Value) :-
    catch(xsd_time_string(Value, Type, Lexical), error(_, _), fail).

%!  typed_value(+Given, -Object) is det.
%
%   Object is Given with the datatype that a bare value implies.

typed_value(Given, Object) :-
    must_be(nonvar, Given),
    (   value_type(Given, Type)
    ->  Object = Given^^Type
    ;   ( atom(Given) ; Given = _^^_ ; Given = _@_ )
    ->  Object = Given
    ;   Given = Alias:Local,
        atom(Alias),
        atom(Local)
    ->  rdf_global_id(Given, Object)
    ;   Given = literal(Literal),
        ground(Literal)
    ->  literal_value(Literal, Object)
    ;   type_error(rdf_object, Given)
    ).

%!  stored_object(+Given, -Stored) is det.
%
%   Stored is the form that rdf_assert/3 keeps, with a canonical lexical form.

stored_object(Given, Stored) :-
    typed_value(Given, Object),
    (   Object = Value^^Type
    ->  lexical_form(Value, Type, Lexical),
        Stored = literal(type(Type, Lexical))
    ;   Object = Text@Tag
    ->  downcase_atom(Tag, Lower),
        text_atom(Text, Atom),
        Stored = literal(lang(Lower, Atom))
    ;   Stored = Object
    ).

text_atom(Text, Atom) :-
    must_be(atomic, Text),
    atom_string(Atom, Text).

%!  lexical_form(+Value, +Type, -Lexical:atom) is det.

lexical_form(Given, Type, Lexical) :-
    must_be(ground, Given),
    must_be(atom, Type),
    (   datatype(Type, Kind),
        Kind \== text
    ->  (   ( atom(Given) ; string(Given) ),
            text_atom(Given, Text)
        ->  (   parsed(Kind, Type, Text, Value)
            ->  true
            ;   functor(Kind, Name, _),
                type_error(Name, Given)
            )
        ;   coerced(Kind, Type, Given, Value)
        ->  true
        ;   Value = Given
        ),
        written(Kind, Type, Value, Written),
        atom_string(Lexical, Written)
    ;   is_list(Given)
    ->  writable_object(turtle, literal(type(Type, Given)), literal(type(_, Lexical)))
    ;   text_atom(Given, Lexical)
    ).

coerced(boolean, _, Bit, Value) :-
    memberchk(Bit-Value, [0-false, 1-true]).
coerced(time, xsd:dateTime, Stamp, date_time(Year, Month, Day, Hour, Minute, Second, East)) :-
    number(Stamp),
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Exact, West, _, _), local),
    Second is floor(Exact),
    East is -West.

written(integer(Low, High), Type, Value, Value) :-
    must_be(integer, Value),
    (   Value >= Low,
        Value =< High
    ->  true
    ;   domain_error(Type, Value)
    ).
written(decimal, _, Value, Text) :-
    must_be(number, Value),
    (   integer(Value)
    ->  format(string(Text), '~d.0', [Value])
    ;   Float is float(Value),
        between(1, 1100, Digits),
        format(string(Text), '~*f', [Digits, Float]),
        number_string(Float, Text)
    ->  true
    ).
written(float, _, Value, Text) :-
    must_be(number, Value),
    ( float(Value) -> Float = Value ; Float is float(Value) ),
    xsd_number_string(Float, Text).
written(boolean, _, Value, Value) :-
    must_be(boolean, Value).
written(time, Type, Value, Text) :-
    xsd_time_string(Value, Type, Text).
