:- module(term_to_json,
          [ term_to_json/2,
            term_to_json/3
          ]).

/** <module> Any term as JSON
*/

%!  term_to_json(+Term, -JSON) is det.
%!  term_to_json(+Term, +Bindings:list, -JSON) is det.
%
%   JSON can be given to json_write_dict/2. A compound becomes json{functor:Name, args:List}, a
%   variable its name, and an integer beyond 32 bits an atom.

term_to_json(Term, JSON) :-
    term_to_json(Term, [], JSON).

term_to_json(Term, Bindings, JSON) :-
    copy_term_nat(Term-Bindings, Copy-Named),
    maplist(name_variable, Named),
    numbervars(Copy, 0, _, [singletons(true)]),
    json(Copy, JSON).

name_variable(Name=Variable) :-
    ignore(Variable = '$VAR'(Name)).

json('$VAR'(Name), JSON) =>
    (   integer(Name)
    ->  format(string(JSON), '~p', ['$VAR'(Name)])
    ;   atom_string(Name, JSON)
    ).
json(@(Constant), JSON), memberchk(Constant, [true, false, null]) =>
    JSON = Constant.
json(List, JSON), is_list(List) =>
    maplist(json, List, JSON).
json(Dict, JSON), is_dict(Dict) =>
    dict_pairs(Dict, _, Pairs),
    pairs_keys_values(Pairs, Keys, Values),
    maplist(json, Values, Converted),
    pairs_keys_values(NewPairs, Keys, Converted),
    dict_pairs(JSON, _, NewPairs).
json(Term, JSON), compound(Term) =>
    compound_name_arguments(Term, Name, Arguments),
    maplist(json, Arguments, Converted),
    JSON = json{functor:Name, args:Converted}.
json(Number, JSON), rational(Number), \+ ( integer(Number), abs(Number) < 1<<31 ) =>
    format(atom(JSON), '~w', [Number]).
json(Atomic, JSON) =>
    JSON = Atomic.
