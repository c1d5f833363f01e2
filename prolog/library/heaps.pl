:- module(heaps,
          [ add_to_heap/4,
            delete_from_heap/4,
            empty_heap/1,
            get_from_heap/4,
            heap_size/2,
            heap_to_list/2,
            is_heap/1,
            list_to_heap/2,
            merge_heaps/3,
            min_of_heap/3,
            min_of_heap/5,
            singleton_heap/3
          ]).

/** <module> Priority queues, as pairing heaps; the least priority comes first
*/

%!  empty_heap(?Heap) is semidet.
%!  singleton_heap(?Heap, ?Priority, ?Item) is semidet.
%!  heap_size(+Heap, -Size) is det.
%
%   Heap has no item, just the one, or Size of them.

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Item, Priority, []), 1), Priority, Item).

heap_size(heap(_, Size), Size).

%!  add_to_heap(+Heap, +Priority, ?Item, -Larger) is det.
%!  merge_heaps(+First, +Second, -Both) is det.
%
%   Add an item to a heap, or join two heaps.

add_to_heap(heap(Tree, Size), Priority, Item, heap(Joined, More)) :-
    More is Size+1,
    link(Tree, t(Item, Priority, []), Joined).

merge_heaps(heap(First, FirstSize), heap(Second, SecondSize), heap(Joined, Size)) :-
    Size is FirstSize+SecondSize,
    link(First, Second, Joined).

% Of equal priorities, that of the second tree goes on top.
link(First, Second, Joined) :-
    (   First == nil
    ->  Joined = Second
    ;   Second == nil
    ->  Joined = First
    ;   nonvar(First),
        nonvar(Second),
        First = t(Item, Priority, Children),
        Second = t(Other, Rival, Others)
    ->  (   Priority @< Rival
        ->  Joined = t(Item, Priority, [Second|Children])
        ;   Joined = t(Other, Rival, [First|Others])
        )
    ;   must_be_tree(First),
        must_be_tree(Second)
    ).

must_be_tree(Tree) :-
    must_be(nonvar, Tree),
    (   Tree = t(_, _, _)
    ->  true
    ;   type_error(heap, Tree)
    ).

% Links neighbours in pairs, and then the pairs from the right.
link_all([], nil).
link_all([First|Trees], Joined) :-
    link_all(Trees, First, Joined).

link_all([], Tree, Tree).
link_all([Second|Trees], First, Joined) :-
    link(First, Second, Pair),
    link_all(Trees, Rest),
    link(Pair, Rest, Joined).

%!  get_from_heap(+Heap, ?Priority, ?Item, -Smaller) is semidet.
%
%   Item has the least priority in Heap, and Smaller holds the other items.

get_from_heap(heap(t(Item, Priority, Children), Size), Priority, Item, heap(Tree, Fewer)) :-
    Fewer is Size-1,
    link_all(Children, Tree).

%!  min_of_heap(+Heap, ?Priority, ?Item) is semidet.
%!  min_of_heap(+Heap, ?Priority, ?Item, ?NextPriority, ?NextItem) is semidet.
%
%   The item of least priority, and the one that comes next.

min_of_heap(heap(t(Item, Priority, _), _), Priority, Item).

min_of_heap(Heap, Priority, Item, NextPriority, NextItem) :-
    get_from_heap(Heap, Priority, Item, Smaller),
    min_of_heap(Smaller, NextPriority, NextItem).

%!  delete_from_heap(+Heap, ?Priority, ?Item, -Smaller) is semidet.
%
%   Removes the first entry that unifies, in linear time.

delete_from_heap(Heap, Priority, Item, Smaller) :-
    get_from_heap(Heap, Least, Top, Rest),
    (   Least-Top = Priority-Item
    ->  Smaller = Rest
    ;   delete_from_heap(Rest, Priority, Item, Pruned),
        add_to_heap(Pruned, Least, Top, Smaller)
    ).

%!  list_to_heap(+Pairs, -Heap) is det.
%!  heap_to_list(+Heap, -Pairs) is det.
%
%   Pairs holds Priority-Item.

list_to_heap(Pairs, Heap) :-
    is_list(Pairs),
    foldl(add_pair, Pairs, heap(nil, 0), Heap).

add_pair(Priority-Item, Heap, Larger) :-
    add_to_heap(Heap, Priority, Item, Larger).

heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Item, Smaller)
    ->  Pairs = [Priority-Item|More],
        heap_to_list(Smaller, More)
    ;   empty_heap(Heap),
        Pairs = []
    ).

%!  is_heap(@Term) is semidet.
%
%   Term is a well-formed heap.

is_heap(heap(nil, 0)) => true.
is_heap(heap(Tree, Size)), subsumes_term(t(_, _, _), Tree) =>
    arg(2, Tree, Least),
    count_below(Least, Tree, 0, Total),
    Total == Size.
is_heap(_) => fail.

count_below(Floor, Tree, Count, Total) :-
    nonvar(Tree),
    Tree = t(_, Priority, Children),
    Floor @=< Priority,
    is_list(Children),
    More is Count+1,
    foldl(count_below(Priority), Children, More, Total).
