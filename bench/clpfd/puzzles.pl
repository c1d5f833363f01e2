% Classic finite-domain problems. They load unchanged in swipl.

:- use_module(library(clpfd)).

queens(N, Queens) :-
    length(Queens, N),
    Queens ins 1..N,
    peaceful(Queens),
    labeling([ff], Queens).

peaceful([]).
peaceful([Queen|Queens]) :-
    foldl(out_of_reach(Queen), Queens, 1, _),
    peaceful(Queens).

out_of_reach(Queen, Other, Distance, Next) :-
    Queen #\= Other,
    abs(Queen - Other) #\= Distance,
    Next is Distance + 1.

queens_count(N, Count) :-
    aggregate_all(count, queens(N, _), Count).

money([S,E,N,D] + [M,O,R,E] = [M,O,N,E,Y]) :-
    Digits = [S,E,N,D,M,O,R,Y],
    Digits ins 0..9,
    all_different(Digits),
    S #\= 0,
    M #\= 0,
    1000*S + 100*E + 10*N + D + 1000*M + 100*O + 10*R + E #=
        10000*M + 1000*O + 100*N + 10*E + Y,
    label(Digits).

% Arto Inkala's puzzle of 2012, which needs search.
sudoku(Rows) :-
    Rows = [ [8,_,_,_,_,_,_,_,_],
             [_,_,3,6,_,_,_,_,_],
             [_,7,_,_,9,_,2,_,_],
             [_,5,_,_,_,7,_,_,_],
             [_,_,_,_,4,5,7,_,_],
             [_,_,_,1,_,_,_,3,_],
             [_,_,1,_,_,_,_,6,8],
             [_,_,8,5,_,_,_,1,_],
             [_,9,_,_,_,_,4,_,_]
           ],
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    findall(Box, between(0, 8, Box), Numbers),
    maplist(box(Cells), Numbers, Boxes),
    maplist(maplist(all_distinct), [Rows, Columns, Boxes]),
    labeling([ff], Cells).

box(Cells, Number, Box) :-
    Corner is Number // 3 * 27 + Number mod 3 * 3,
    maplist(cell(Cells, Corner), [0,1,2,9,10,11,18,19,20], Box).

cell(Cells, Corner, Offset, Cell) :-
    Index is Corner + Offset,
    nth0(Index, Cells, Cell).

knights_tour(Side, Successors) :-
    Count is Side * Side,
    numlist(1, Count, Squares),
    maplist(jump(Side), Squares, Successors),
    circuit(Successors),
    labeling([ff], Successors).

jump(Side, From, To) :-
    Count is Side * Side,
    findall(Square,
            ( between(1, Count, Square),
              abs(((Square-1) // Side - (From-1) // Side) *
                  ((Square-1) mod Side - (From-1) mod Side)) =:= 2
            ),
            Squares),
    list_to_fdset(Squares, Set),
    To in_set Set.

% The shortest schedule of tasks, each Duration-Use, that share 13 units.
schedule(Makespan) :-
    Jobs = [16-2, 6-9, 13-3, 7-7, 5-10, 18-1, 4-11],
    Makespan in 0..30,
    maplist(job(Makespan), Jobs, Tasks, Starts),
    cumulative(Tasks, [limit(13)]),
    labeling([ff, min(Makespan)], [Makespan|Starts]).

job(Makespan, Duration-Use, task(Start, Duration, End, Use, _), Start) :-
    Start in 0..30,
    End #=< Makespan.

golomb(Count, Marks) :-
    length(Marks, Count),
    Most is Count * Count,
    Marks ins 0..Most,
    Marks = [0|_],
    chain(Marks, #<),
    gaps(Marks, Gaps),
    all_different(Gaps),
    last(Marks, Length),
    labeling([min(Length)], Marks).

gaps([], []).
gaps([Mark|Marks], Gaps) :-
    foldl(gap(Mark), Marks, Gaps, More),
    gaps(Marks, More).

gap(From, To, [Gap|Gaps], Gaps) :-
    Gap #= To - From,
    Gap #> 0.

% Element I of the series, from 0, counts the occurrences of I in it.
magic_series(Length, Series) :-
    length(Series, Length),
    Series ins 0..Length,
    foldl(occurrences(Series), Series, 0, _),
    sum(Series, #=, Length),
    labeling([ff], Series).

occurrences(Series, Count, Value, Next) :-
    maplist(matches(Value), Series, Truths),
    sum(Truths, #=, Count),
    Next is Value + 1.

matches(Value, Element, Truth) :-
    Element #= Value #<==> Truth.

pythagorean_count(Most, Count) :-
    [A, B, C] ins 1..Most,
    A #< B,
    A*A + B*B #= C*C,
    aggregate_all(count, label([A, B, C]), Count).

% Constraints on integers that are known, as a stand-in for is/2.
sum_of_squares(N, Sum0, Sum) :-
    (   N #= 0
    ->  Sum = Sum0
    ;   Sum1 #= Sum0 + N*N mod 7,
        Next #= N - 1,
        sum_of_squares(Next, Sum1, Sum)
    ).
