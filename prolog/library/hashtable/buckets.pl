:- module(hash_buckets,
          [ bucket/4,
            bucket_contents/2,
            empty_buckets/2
          ]).

/** <module> The arrays of lists behind library(hashtable) and library(nb_set)
*/

%!  empty_buckets(+Capacity, -Buckets) is det.
%!  bucket_contents(+Buckets, -Elements) is det.
%
%   Buckets has a list for each argument. Make empty ones, or join them all.

empty_buckets(Capacity, Buckets) :-
    length(Empties, Capacity),
    maplist(=([]), Empties),
    Buckets =.. [buckets|Empties].

bucket_contents(Buckets, Elements) :-
    Buckets =.. [_|Lists],
    append(Lists, Elements).

%!  bucket(+Key, +Buckets, -Index, -Bucket) is det.
%
%   Key and its variants belong in Bucket, the argument of Buckets at Index.

bucket(Key, Buckets, Index, Bucket) :-
    term_hash(Key, GroundHash),
    (   nonvar(GroundHash)
    ->  Hash = GroundHash
    ;   acyclic_term(Key)
    ->  copy_term_nat(Key, Plain),
        variant_hash(Plain, Hash)
    ;   Hash = 0
    ),
    compound_name_arity(Buckets, _, Capacity),
    Index is Hash mod Capacity+1,
    arg(Index, Buckets, Bucket).
