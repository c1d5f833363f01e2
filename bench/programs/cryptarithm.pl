% library(lists) under backtracking: SEND + MORE = MONEY by generate and test.

bench(Solutions) :-
    findall([S,E,N,D,M,O,R,Y], sum([S,E,N,D,M,O,R,Y]), Solutions).

sum([S,E,N,D,M,O,R,Y]) :-
    M = 1,
    foldl(select, [S,E,N,D,O,R], [0,2,3,4,5,6,7,8,9], Left),
    member(Y, Left),
    S > 0,
    1000*(S+M) + 100*(E+O) + 10*(N+R) + D+E =:= 10000*M + 1000*O + 100*N + 10*E + Y.
