:- module(nb_set,
          [ add_nb_set/2,
            add_nb_set/3,
            empty_nb_set/1,
            gen_nb_set/2,
            nb_set_to_list/2,
            size_nb_set/2
          ]).

/** <module> Sets of terms, up to variance, that survive backtracking
*/

:- use_module(library(hashtable/buckets)).

%!  empty_nb_set(?Set) is semidet.
%
%   Set is a new set, or one that has no elements.

empty_nb_set(Set) :-
    (   var(Set)
    ->  duplicate_term(nb_set(buckets([], [], [], []), 0), Set)
    ;   size_nb_set(Set, 0)
    ).

%!  add_nb_set(+Element, !Set) is det.
%!  add_nb_set(+Element, !Set, ?IsNew) is semidet.
%
%   Adds a copy of Element, unless IsNew is `false` or Set has a variant of it.

add_nb_set(Element, Set) :-
    add_nb_set(Element, Set, _).

add_nb_set(Element, Set, IsNew) :-
    Set = nb_set(Buckets, Size),
    bucket(Element, Buckets, Index, Bucket),
    (   has_variant(Bucket, Element)
    ->  IsNew = false
    ;   IsNew = true,
        push(Index, Buckets, Bucket, Element),
        Larger is Size+1,
        nb_setarg(2, Set, Larger),
        (   arg(Larger, Buckets, _)
        ->  true
        ;   spread(Set, Larger)
        )
    ).

has_variant([Head|Tail], Element) :-
    (   Head =@= Element
    ->  true
    ;   has_variant(Tail, Element)
    ).

% Copies the new element alone, not the rest of the bucket.
push(Index, Buckets, Bucket, Element) :-
    nb_setarg(Index, Buckets, [Element]),
    arg(Index, Buckets, Cell),
    nb_linkarg(2, Cell, Bucket).

spread(Set, Size) :-
    elements(Set, Elements),
    Capacity is Size*4,
    empty_buckets(Capacity, Fresh),
    nb_setarg(1, Set, Fresh),
    arg(1, Set, Buckets),
    forall(( member(Element, Elements), bucket(Element, Buckets, Index, Bucket) ),
           push(Index, Buckets, Bucket, Element)).

elements(nb_set(Buckets, _), Elements) :-
    bucket_contents(Buckets, Elements).

%!  nb_set_to_list(+Set, -Sorted) is det.
%!  gen_nb_set(+Set, -Element) is nondet.
%!  size_nb_set(+Set, -Size) is det.
%
%   The elements in standard order, as a list or one by one; and their number.

nb_set_to_list(Set, Sorted) :-
    elements(Set, Elements),
    sort(Elements, Sorted).

gen_nb_set(Set, Element) :-
    nb_set_to_list(Set, Sorted),
    member(Element, Sorted).

size_nb_set(nb_set(_, Size), Size).
