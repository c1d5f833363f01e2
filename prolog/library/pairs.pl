:- module(pairs,
          [ group_pairs_by_key/2,
            map_list_to_pairs/3,
            pairs_keys/2,
            pairs_keys_values/3,
            pairs_values/2,
            transpose_pairs/2
          ]).

/** <module> Lists of Key-Value pairs
*/

:- meta_predicate map_list_to_pairs(2, +, -).

%!  pairs_keys_values(?Pairs, ?Keys, ?Values) is det.
%!  pairs_keys(?Pairs, ?Keys) is det.
%!  pairs_values(?Pairs, ?Values) is det.
%
%   Deterministic when any argument is a proper list.

pairs_keys_values([], [], []).
pairs_keys_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :-
    pairs_keys_values(Pairs, Keys, Values).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :-
    pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :-
    pairs_values(Pairs, Values).

%!  group_pairs_by_key(+Pairs, -Groups) is det.
%
%   Groups has Key-Values for each run of pairs with identical keys.

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    run_of(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

run_of(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Tail],
        Next == Key
    ->  Values = [Value|More],
        run_of(Tail, Key, More, Rest)
    ;   Values = [],
        Rest = Pairs
    ).

%!  transpose_pairs(+Pairs, -ByValue) is det.
%
%   ByValue has each pair as Value-Key, in the order of keysort/2.

transpose_pairs(Pairs, ByValue) :-
    pairs_keys_values(Pairs, Keys, Values),
    pairs_keys_values(Swapped, Values, Keys),
    keysort(Swapped, ByValue).

%!  map_list_to_pairs(:KeyOf, +Values, -Pairs) is nondet.
%
%   Pairs has Key-Value for each value, where call(KeyOf, Value, Key) gives the key.

map_list_to_pairs(KeyOf, Values, Pairs) :-
    keyed(Values, KeyOf, Pairs).

keyed([], _, []).
keyed([Value|Values], KeyOf, [Key-Value|Pairs]) :-
    call(KeyOf, Value, Key),
    keyed(Values, KeyOf, Pairs).
