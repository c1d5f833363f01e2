% Generate and test with heavy unification: five allotments and their keepers.

bench(Keeper) :-
    findall(Name, (between(1, 40, _), solution(Name)), [Keeper|_]).

solution(Keeper) :-
    Plots = [plot(_,nils,_,_,_), _, plot(_,_,_,milk,_), _, _],
    among(plot(red,edith,_,_,_), Plots),
    among(plot(_,sofia,dog,_,_), Plots),
    among(plot(green,_,_,coffee,_), Plots),
    among(plot(_,ulyana,_,tea,_), Plots),
    before(plot(ivory,_,_,_,_), plot(green,_,_,_,_), Plots),
    among(plot(_,_,snails,_,onions), Plots),
    among(plot(yellow,_,_,_,kale), Plots),
    beside(plot(_,_,_,_,chard), plot(_,_,fox,_,_), Plots),
    beside(plot(_,_,_,_,kale), plot(_,_,horse,_,_), Plots),
    among(plot(_,_,_,juice,leeks), Plots),
    among(plot(_,jun,_,_,peas), Plots),
    beside(plot(_,nils,_,_,_), plot(blue,_,_,_,_), Plots),
    among(plot(_,Keeper,zebra,_,_), Plots).

among(Plot, [Plot|_]).
among(Plot, [_|Plots]) :-
    among(Plot, Plots).

before(Left, Right, [Left,Right|_]).
before(Left, Right, [_|Plots]) :-
    before(Left, Right, Plots).

beside(A, B, Plots) :- before(A, B, Plots).
beside(A, B, Plots) :- before(B, A, Plots).
