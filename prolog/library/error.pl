:- module(error,
          [ current_type/3,
            domain_error/2,
            existence_error/2,
            existence_error/3,
            instantiation_error/1,
            is_of_type/2,
            must_be/2,
            permission_error/3,
            representation_error/1,
            resource_error/1,
            syntax_error/1,
            type_error/2,
            uninstantiation_error/1
          ]).

/** <module> Checking types and throwing the standard errors
*/

:- multifile has_type/2.

%!  type_error(+Expected, +Found).
%!  domain_error(+Expected, +Found).
%!  existence_error(+Kind, +Name).
%!  existence_error(+Kind, +Name, +Place).
%!  permission_error(+Action, +Kind, +Name).
%!  instantiation_error(+Unbound).
%!  uninstantiation_error(+Found).
%!  representation_error(+Limit).
%!  resource_error(+Lacking).
%!  syntax_error(+Fault).
%
%   Each throws error(Formal, _), with the formal term of its own name.

type_error(Expected, Found) :- raise(type_error(Expected, Found)).
domain_error(Expected, Found) :- raise(domain_error(Expected, Found)).
existence_error(Kind, Name) :- raise(existence_error(Kind, Name)).
existence_error(Kind, Name, Place) :- raise(existence_error(Kind, Name, Place)).
permission_error(Action, Kind, Name) :- raise(permission_error(Action, Kind, Name)).
instantiation_error(_) :- raise(instantiation_error).
uninstantiation_error(Found) :- raise(uninstantiation_error(Found)).
representation_error(Limit) :- raise(representation_error(Limit)).
resource_error(Lacking) :- raise(resource_error(Lacking)).
syntax_error(Fault) :- raise(syntax_error(Fault)).

raise(Formal) :-
    throw(error(Formal, _)).

%!  must_be(+Type, @Value) is det.
%
%   Throws an instantiation, type or domain error unless Value is of Type.

must_be(Type, Value) :-
    (   var(Type)
    ->  raise(instantiation_error)
    ;   has_type(Type, Value)
    ->  true
    ;   \+ current_type(Type, _, _)
    ->  existence_error(type, Type)
    ;   reject(Type, Value)
    ).

reject(var, Value) :- !, uninstantiation_error(Value).
reject(cyclic, Value) :- !, domain_error(cyclic_term, Value).
reject(acyclic, Value) :- !, domain_error(acyclic_term, Value).
reject(list_or_partial_list, Value) :- !, type_error(list, Value).
reject(chars, Value) :- !, reject(list(char), Value).
reject(codes, Value) :- !, reject(list(code), Value).
reject(list(Type), Value) :-
    is_list(Value),
    !,
    forall(member(Element, Value), must_be(Type, Element)).
reject(Type, Value) :-
    (   may_become(Type, Value)
    ->  raise(instantiation_error)
    ;   type_error(Type, Value)
    ).

may_become(_, Value) :-
    var(Value).
may_become(Type, Value) :-
    (   memberchk(Type, [list, list(_)])
    ->  has_type(list_or_partial_list, Value)
    ;   \+ memberchk(Type, [ atom, atomic, between(_, _), boolean, callable, char, code, constant,
                             dict, encoding, float, integer, negative_integer, nonneg, number,
                             pair, positive_integer, proper_list, symbol, type
                           ]),
        \+ ground(Value)
    ).

%!  is_of_type(+Type, @Value) is semidet.
%
%   Value is of Type, as for must_be/2. It fails where that would raise an error.

is_of_type(Type, Value) :-
    (   var(Type)
    ->  raise(instantiation_error)
    ;   has_type(Type, Value)
    ).

%!  current_type(?Type, @Value, -Test) is nondet.
%
%   Type is known to must_be/2, and Test is the goal that checks Value for it.

current_type(Type, Value, Test) :-
    clause(has_type(Type, Value), Test).

%!  has_type(+Type, @Value) is semidet.
%
%   Multifile: add a clause to define a type.

has_type(acyclic, Value) :- acyclic_term(Value).
has_type(any, _).
has_type(atom, Value) :- atom(Value).
has_type(atomic, Value) :- atomic(Value).
has_type(between(Low, High), Value) :- in_range(Low, High, Value).
has_type(boolean, Value) :- atom(Value), memberchk(Value, [true, false]).
has_type(callable, Value) :- callable(Value).
has_type(char, Value) :- atom(Value), atom_length(Value, 1).
has_type(chars, Value) :- has_type(list(char), Value).
has_type(code, Value) :- in_range(0, 0x10ffff, Value).
has_type(codes, Value) :- has_type(list(code), Value).
has_type(compound, Value) :- compound(Value).
has_type(constant, Value) :- atomic(Value).
has_type(cyclic, Value) :- cyclic_term(Value).
has_type(dict, Value) :- is_dict(Value).
has_type(encoding, Value) :-
    memberchk(Value, [ octet, ascii, iso_latin_1, text, utf8, unicode_be, unicode_le, utf16be,
                       utf16le, wchar_t
                     ]).
has_type(float, Value) :- float(Value).
has_type(ground, Value) :- ground(Value).
has_type(integer, Value) :- integer(Value).
has_type(list, Value) :- is_list(Value).
has_type(list(Type), Value) :- is_list(Value), all_of_type(Value, Type).
has_type(list_or_partial_list, Value) :-
    '$skip_list'(_, Value, End),
    \+ End \= [].
has_type(negative_integer, Value) :- integer(Value), Value < 0.
has_type(nonneg, Value) :- integer(Value), Value >= 0.
has_type(nonvar, Value) :- nonvar(Value).
has_type(number, Value) :- number(Value).
has_type(oneof(Choices), Value) :- ground(Value), \+ \+ memberchk(Value, Choices).
has_type(pair, Value) :- nonvar(Value), Value = _-_.
has_type(positive_integer, Value) :- integer(Value), Value > 0.
has_type(proper_list, Value) :- is_list(Value).
has_type(rational, Value) :- rational(Value).
has_type(stream, Value) :- is_stream(Value).
has_type(string, Value) :- string(Value).
has_type(symbol, Value) :- atom(Value).
has_type(text, Value) :-
    once(( atom(Value) ; string(Value) ; has_type(chars, Value) ; has_type(codes, Value) )).
has_type(type, Value) :- ground(Value), \+ \+ current_type(Value, _, _).
has_type(var, Value) :- var(Value).

in_range(Low, High, Value) :-
    (   integer(Low),
        ( integer(High) ; High == inf ; High == infinite )
    ->  integer(Value)
    ;   number(Value)
    ),
    Value >= Low,
    (   High == infinite
    ->  true
    ;   Value =< High
    ).

all_of_type([], _).
all_of_type([Head|Tail], Type) :-
    is_of_type(Type, Head),
    !,
    all_of_type(Tail, Type).
