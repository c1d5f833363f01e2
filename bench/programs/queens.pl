% Backtracking search: all placements of nine queens.

bench(Count) :-
    findall(Rows, place([1,2,3,4,5,6,7,8,9], [], Rows), All),
    length(All, Count).

place([], Rows, Rows).
place(Free, Placed, Rows) :-
    pick(Row, Free, Others),
    unattacked(Placed, Row, 1),
    place(Others, [Row|Placed], Rows).

pick(Item, [Item|Rest], Rest).
pick(Item, [Other|Items], [Other|Rest]) :-
    pick(Item, Items, Rest).

unattacked([], _, _).
unattacked([Other|Placed], Row, Distance) :-
    Row =\= Other+Distance,
    Row =\= Other-Distance,
    Further is Distance+1,
    unattacked(Placed, Row, Further).
