:- module(json_convert,
          [ prolog_to_json/2,
            json_to_prolog/2,
            (json_object)/1,
            op(1150, fx, json_object)
          ]).

/** <module> Between a program's terms and classic JSON terms

    :- json_object point(x:integer, y:integer=0) + [type=point].

makes point(1, 2) convert to json([x=1, y=2, type=point]) and back.
*/

:- use_module(library(http/json)).

:- meta_predicate
    json_object(:),
    prolog_to_json(:, -),
    json_to_prolog(+, :).

% declared(Name, Arity, Module, Fields, Fixed): a field is field(Key, Type, Default), and a
% default is `none` or some(Value).
:- dynamic declared/5.

%!  json_object(:Declarations) is det.
%
%   Declares terms whose arguments are Key, Key:Type or Key:Type=Default,
%   each perhaps followed by `+ FixedMembers`. A Type is one of must_be/2,
%   a declared term's name or Name/Arity, list(Type), or (Type|Type), where
%   `null` lets the member be absent.

json_object(Module:(First, Second)) :-
    !,
    json_object(Module:First),
    json_object(Module:Second).
json_object(Module:Declaration) :-
    (   Declaration = Qualified+Fixed
    ->  must_be(list, Fixed)
    ;   Qualified = Declaration,
        Fixed = []
    ),
    strip_module(Module:Qualified, Owner, Template),
    must_be(callable, Template),
    Template =.. [Name|Arguments],
    maplist(field, Arguments, Fields),
    length(Fields, Arity),
    retractall(declared(Name, Arity, Owner, Fields, Fixed)),
    assertz(declared(Name, Arity, Owner, Fields, Fixed)).

field(Typed=Default, field(Key, Type, some(Default))) :-
    !,
    field(Typed, field(Key, Type, _)).
field(Key:Type, field(Key, Type, none)) :-
    !,
    must_be(atom, Key).
field(Key, Field) :-
    field(Key:any, Field).

%!  current_json_object(?Term, ?Module, ?Fields) is nondet.
%
%   Fields, sorted terms f(Key, Type, Default, Value), describe a declared Term.

current_json_object(Term, Module, Sorted) :-
    declared(Name, _, Module, Fields, Fixed),
    maplist(described_field, Fields, Values, Described),
    Term =.. [Name|Values],
    findall(f(Key, oneof([Value]), _, Value), member(Key=Value, Fixed), All, Described),
    msort(All, Sorted).

described_field(field(Key, Type, Given), Value, f(Key, Type, Default, Value)) :-
    (   Given = some(Default)
    ->  true
    ;   Default = '$no-default$'
    ).

visible(Module, Name, Arity, Fields, Fixed) :-
    (   declared(Name, Arity, Module, Fields, Fixed)
    ;   Module \== user,
        declared(Name, Arity, user, Fields, Fixed)
    ).

%!  prolog_to_json(:Term, -JSON) is det.
%
%   @error type_error(json_term, Term) if Term is neither declared nor JSON.

prolog_to_json(Module:Term, JSON) :-
    to_json(Module, Term, Converted),
    JSON = Converted.

to_json(Module, Term, JSON) :-
    must_be(nonvar, Term),
    (   is_list(Term)
    ->  maplist(to_json(Module), Term, JSON)
    ;   callable(Term),
        Term =.. [Name|Values],
        length(Values, Arity),
        visible(Module, Name, Arity, Fields, Fixed),
        foldl(written_member(Module), Fields, Values, Members, Fixed)
    ->  JSON = json(Members)
    ;   is_json_term(Term)
    ->  JSON = Term
    ;   type_error(json_term, Term)
    ).

written_member(Module, field(Key, Type, Default), Value, Members, Rest) :-
    (   may_be_absent(Type),
        (   var(Value)
        ;   Value == null
        ;   Default == some(Value),
            \+ has_type(Type, Module, Value)
        )
    ->  Members = Rest
    ;   written_value(Type, Module, Value, JSON),
        Members = [Key=JSON|Rest]
    ).

written_value(boolean, _, Value, @(Truth)) :-
    !,
    nonvar(Value),
    truth(Value, Truth).
written_value('|'(First, Second), Module, Value, JSON) :-
    !,
    (   written_value(First, Module, Value, JSON)
    ->  true
    ;   written_value(Second, Module, Value, JSON)
    ).
written_value(list(Type), Module, Values, JSON) :-
    !,
    is_list(Values),
    maplist(written_value(Type, Module), Values, JSON).
written_value(Type, Module, Value, JSON) :-
    has_type(Type, Module, Value),
    to_json(Module, Value, JSON).

truth(Value, true) :-
    memberchk(Value, [true, on, 1, @(true)]),
    !.
truth(Value, false) :-
    memberchk(Value, [false, fail, off, 0, @(false)]).

may_be_absent(null).
may_be_absent('|'(First, Second)) :-
    (   may_be_absent(First)
    ->  true
    ;   may_be_absent(Second)
    ).

has_type(null, _, _) :-
    !,
    fail.
has_type('|'(First, Second), Module, Value) :-
    !,
    (   has_type(First, Module, Value)
    ->  true
    ;   has_type(Second, Module, Value)
    ).
has_type(Name/Arity, _, Value) :-
    !,
    callable(Value),
    functor(Value, Name, Arity).
has_type(Name, Module, Value) :-
    atom(Name),
    visible(Module, Name, _, _, _),
    !,
    has_type(Name/_, Module, Value).
has_type(Type, _, Value) :-
    is_of_type(Type, Value).

%!  json_to_prolog(+JSON, :Term) is det.
%
%   Each object becomes the declared term with the most members that fits
%   it, and stays an object if none does.

json_to_prolog(JSON, Module:Term) :-
    from_json(Module, JSON, Converted),
    Term = Converted.

from_json(Module, JSON, Term) :-
    must_be(nonvar, JSON),
    (   is_list(JSON)
    ->  maplist(from_json(Module), JSON, Term)
    ;   JSON = json(Given)
    ->  maplist(read_member(Module), Given, Members),
        findall(Size-Candidate, fitting(Module, Members, Size, Candidate), Candidates),
        (   sort(1, @>=, Candidates, [_-Best|_])
        ->  Term = Best
        ;   Term = json(Members)
        )
    ;   Term = JSON
    ).

read_member(Module, Key=JSON, Key=Value) :-
    from_json(Module, JSON, Value).

fitting(Module, Members, Size, Term) :-
    visible(Module, Name, Arity, Fields, Fixed),
    subset(Fixed, Members),
    maplist(read_field(Module, Members), Fields, Values),
    length(Fixed, Extra),
    Size is Arity + Extra,
    Term =.. [Name|Values].

read_field(Module, Members, field(Key, Type, Default), Value) :-
    (   memberchk(Key=Given, Members)
    ->  read_value(Type, Module, Given, Value)
    ;   Default = some(Value)
    ->  true
    ;   may_be_absent(Type)
    ).

read_value(boolean, _, Given, Truth) :-
    !,
    Given = @(Truth),
    memberchk(Truth, [true, false]).
read_value('|'(First, Second), Module, Given, Value) :-
    !,
    (   read_value(First, Module, Given, Value)
    ->  true
    ;   read_value(Second, Module, Given, Value)
    ).
read_value(list(Type), Module, Given, Values) :-
    !,
    is_list(Given),
    maplist(read_value(Type, Module), Given, Values).
read_value(Type, Module, Value, Value) :-
    has_type(Type, Module, Value).
