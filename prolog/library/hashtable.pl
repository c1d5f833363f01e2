:- module(hashtable,
          [ ht_del/3,
            ht_gen/3,
            ht_get/3,
            ht_is_hashtable/1,
            ht_keys/2,
            ht_new/1,
            ht_pairs/2,
            ht_put/3,
            ht_put/5,
            ht_put_new/3,
            ht_size/2,
            ht_update/4
          ]).

/** <module> Mutable hash tables, whose changes are undone on backtracking
*/

:- use_module(library(hashtable/buckets)).

%!  ht_new(-Table) is det.
%!  ht_is_hashtable(@Term) is semidet.
%!  ht_size(+Table, -Count) is det.
%
%   Make an empty table, recognise one, and count its keys.

ht_new(Table) :-
    empty_buckets(4, Buckets),
    Table = ht(0, 4, Buckets).

ht_is_hashtable(Term) :-
    nonvar(Term),
    Term = ht(_, _, _).

ht_size(ht(Count, _, _), Count).

%!  ht_get(+Table, +Key, -Value) is semidet.
%
%   Key has Value in Table.

ht_get(Table, Key, Value) :-
    entry(Table, Key, Entry),
    arg(2, Entry, Value).

entry(ht(_, _, Buckets), Key, Entry) :-
    bucket(Key, Buckets, _, Bucket),
    in_bucket(Bucket, Key, Entry).

in_bucket([Head|Tail], Key, Entry) :-
    (   Head = Other-_,
        Other == Key
    ->  Entry = Head
    ;   in_bucket(Tail, Key, Entry)
    ).

%!  ht_put(!Table, +Key, +Value) is det.
%!  ht_put(!Table, +Key, +Value, +IfAbsent, -Old) is det.
%!  ht_put_new(!Table, +Key, +Value) is semidet.
%!  ht_update(!Table, +Key, ?Old, +Value) is semidet.
%
%   Set the value of Key until backtracking. Old is the value that it had, or IfAbsent.
%   ht_put_new/3 fails if Key is there, and ht_update/4 if it is not.

ht_put(Table, Key, Value) :-
    ht_put(Table, Key, Value, _, _).

ht_put(Table, Key, Value, IfAbsent, Old) :-
    (   ht_update(Table, Key, Found, Value)
    ->  Old = Found
    ;   Old = IfAbsent,
        add(Table, Key, Value)
    ).

ht_put_new(Table, Key, Value) :-
    \+ entry(Table, Key, _),
    add(Table, Key, Value).

ht_update(Table, Key, Old, Value) :-
    entry(Table, Key, Entry),
    arg(2, Entry, Old),
    setarg(2, Entry, Value).

add(Table, Key, Value) :-
    must_be(nonvar, Key),
    Table = ht(Count, Capacity, Buckets),
    file_under(Buckets, Key-Value),
    More is Count+1,
    setarg(1, Table, More),
    (   More > Capacity
    ->  Larger is Capacity*4,
        empty_buckets(Larger, Fresh),
        entries(Table, Entries),
        maplist(file_under(Fresh), Entries),
        setarg(2, Table, Larger),
        setarg(3, Table, Fresh)
    ;   true
    ).

file_under(Buckets, Entry) :-
    Entry = Key-_,
    bucket(Key, Buckets, Index, Bucket),
    setarg(Index, Buckets, [Entry|Bucket]).

entries(ht(_, _, Buckets), Entries) :-
    bucket_contents(Buckets, Entries).

%!  ht_del(!Table, +Key, -Value) is semidet.
%
%   Removes Key, which had Value, until backtracking.

ht_del(Table, Key, Value) :-
    Table = ht(Count, _, Buckets),
    bucket(Key, Buckets, Index, Bucket),
    in_bucket(Bucket, Key, _-Value),
    exclude(has_key(Key), Bucket, Others),
    setarg(Index, Buckets, Others),
    Fewer is Count-1,
    setarg(1, Table, Fewer).

has_key(Key, Other-_) :-
    Other == Key.

%!  ht_gen(+Table, ?Key, ?Value) is nondet.
%!  ht_keys(+Table, -Keys) is det.
%!  ht_pairs(?Table, ?Pairs) is det.
%
%   Keys and Pairs are sorted. An unbound Table is made from Pairs.

ht_gen(Table, Key, Value) :-
    ht_pairs(Table, Pairs),
    member(Key-Value, Pairs).

ht_keys(Table, Keys) :-
    ht_pairs(Table, Pairs),
    pairs_keys(Pairs, Keys).

ht_pairs(Table, Pairs) :-
    (   var(Table)
    ->  must_be(list(pair), Pairs),
        ht_new(Table),
        pairs_keys_values(Pairs, Keys, Values),
        maplist(ht_put(Table), Keys, Values)
    ;   entries(Table, Entries),
        keysort(Entries, Sorted),
        % New pairs, since the entries are changed in place.
        pairs_keys_values(Sorted, Keys, Values),
        pairs_keys_values(Pairs, Keys, Values)
    ).
