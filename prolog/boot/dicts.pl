:- module('$dicts',
          [ '$dict_function'/3
          ]).

/** <module> The functions of dicts
*/

%!  '$dict_function'(+Dict, +Function, -Value) is nondet.
%
%   Evaluates Dict.Function: one of the standard functions, or one that
%   the module named by the tag of Dict defines.

'$dict_function'(Dict, get(Path), Value) :-
    !,
    value_at(Path, Dict, Value).
'$dict_function'(Dict, get(Path, Default), Value) :-
    !,
    (   value_at(Path, Dict, Found)
    *-> Value = Found
    ;   Value = Default
    ).
'$dict_function'(Dict, put(New), Value) :-
    !,
    put_dict(New, Dict, Value).
'$dict_function'(Dict, put(Path, New), Value) :-
    !,
    path_keys(Path, Keys, []),
    put_at(Keys, Dict, New, Value).
'$dict_function'(Dict, Function, Value) :-
    is_dict(Dict, Tag),
    compound_name_arguments(Function, Name, Arguments),
    Closure =.. [Name|Arguments],
    (   atom(Tag)
    ->  call(Tag:Closure, Dict, Value)
    ;   throw(error(existence_error(dict_function, Function, Dict), _))
    ).

value_at(Path, Dict, Value) :-
    (   nonvar(Path),
        Path = Outer/Key
    ->  value_at(Outer, Dict, Inner),
        get_dict(Key, Inner, Value)
    ;   get_dict(Path, Dict, Value)
    ).

path_keys(Path, Keys, Tail) :-
    (   nonvar(Path),
        Path = Outer/Key
    ->  path_keys(Outer, Keys, [Key|Tail])
    ;   Keys = [Path|Tail]
    ).

put_at([], _, Value, Value).
put_at([Key|Keys], Dict0, Value, Dict) :-
    (   get_dict(Key, Dict0, Inner0),
        is_dict(Inner0)
    ->  true
    ;   dict_create(Inner0, _, [])
    ),
    put_at(Keys, Inner0, Value, Inner),
    put_dict(Key, Dict0, Inner, Dict).
