:- module(xsdp_type,
          [ xsdp_type/1,
            xsdp_uri_type/2,
            xsdp_subtype_of/2,
            xsdp_numeric_uri/2,
            xsdp_convert/3
          ]).

/** <module> The built-in types of XML Schema
*/

%!  xsdp_type(?Type:atom) is nondet.
%
%   Type is the local name of a built-in type.

xsdp_type(Type) :-
    (   Type == anyType
    ->  true
    ;   nonvar(Type)
    ->  once(base(Type, _))
    ;   ( Type = anyType ; base(Type, _) )
    ).

%!  xsdp_uri_type(?URI:atom, ?Type:atom) is nondet.
%
%   URI is the full name of Type.

xsdp_uri_type(URI, Type) :-
    (   var(URI)
    ->  xsdp_type(Type),
        in_namespace(Type, URI)
    ;   in_namespace(Type, URI),
        xsdp_type(Type)
    ).

in_namespace(Type, URI) :-
    atom_concat('http://www.w3.org/2001/XMLSchema#', Type, URI).

%!  xsdp_subtype_of(?Type:atom, ?Ancestor:atom) is nondet.
%
%   Type is Ancestor, or is derived from it.

xsdp_subtype_of(Type, Ancestor) :-
    xsdp_type(Type),
    ancestor(Type, Ancestor).

ancestor(Type, Type).
ancestor(Type, Ancestor) :-
    base(Type, Base),
    ancestor(Base, Ancestor).

%!  xsdp_numeric_uri(?URI:atom, ?Promoted:atom) is nondet.
%
%   URI is a numeric type, whose arithmetic is that of Promoted: integer, decimal, float or double.

xsdp_numeric_uri(URI, Promoted) :-
    xsdp_uri_type(URI, Type),
    once(( member(Kind, [integer, decimal, float, double]), ancestor(Type, Kind) )),
    in_namespace(Kind, Promoted).

%!  xsdp_convert(+Type, +Content:list, -Value) is semidet.
%
%   Value is what the Content of an element stands for: a number for the integer types, `float` and
%   `double`, and otherwise the text. Type is a local name or a URI.
%
%   @error domain_error(Text, Type) if the number is not one of Type.

xsdp_convert(Given, Content, Value) :-
    (   in_namespace(Local, Given)
    ->  Type = Local
    ;   Type = Given
    ),
    (   Content = [Text],
        Type \== anyType
    ->  text_value(Type, Text, Value)
    ;   Value = Content
    ).

text_value(Type, Text, Value) :-
    (   ancestor(Type, integer)
    ->  atom_number(Text, Number),
        (   integer(Number),
            forall(( ancestor(Type, Ancestor), range(Ancestor, Low, High) ),
                   ( Low =< Number, Number =< High ))
        ->  Value = Number
        ;   domain_error(Text, Type)
        )
    ;   memberchk(Type, [float, double])
    ->  atom_number(Text, Number),
        Value is float(Number)
    ;   Value = Text
    ).

range(nonPositiveInteger, -inf, 0).
range(negativeInteger, -inf, -1).
range(nonNegativeInteger, 0, inf).
range(positiveInteger, 1, inf).
range(long, -(2^63), 2^63-1).
range(int, -(2^31), 2^31-1).
range(short, -32768, 32767).
range(byte, -128, 127).
range(unsignedLong, 0, 2^64-1).
range(unsignedInt, 0, 2^32-1).
range(unsignedShort, 0, 65535).
range(unsignedByte, 0, 255).

base(anySimpleType, anyType).
base(string, anySimpleType).
base(normalizedString, string).
base(token, normalizedString).
base(language, token).
base('Name', token).
base('NCName', 'Name').
base('NMTOKEN', token).
base('NMTOKENS', 'NMTOKEN').
base('ID', 'NCName').
base('IDREF', 'NCName').
base('IDREFS', 'IDREF').
base('ENTITY', 'NCName').
base('ENTITIES', 'ENTITY').
base(decimal, anySimpleType).
base(integer, decimal).
base(nonPositiveInteger, integer).
base(negativeInteger, nonPositiveInteger).
base(long, integer).
base(int, long).
base(short, int).
base(byte, short).
base(nonNegativeInteger, integer).
base(unsignedLong, nonNegativeInteger).
base(positiveInteger, nonNegativeInteger).
base(unsignedInt, unsignedLong).
base(unsignedShort, unsignedInt).
base(unsignedByte, unsignedShort).
base(duration, anySimpleType).
base(dateTime, anySimpleType).
base(time, anySimpleType).
base(date, anySimpleType).
base(gYearMonth, anySimpleType).
base(gYear, anySimpleType).
base(gMonthDay, anySimpleType).
base(gDay, anySimpleType).
base(gMonth, anySimpleType).
base(boolean, anySimpleType).
base(base64Binary, anySimpleType).
base(hexBinary, anySimpleType).
base(float, anySimpleType).
base(double, anySimpleType).
base(anyURI, anySimpleType).
base('QName', anySimpleType).
base('NOTATION', anySimpleType).
