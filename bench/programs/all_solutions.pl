% findall, setof, bagof and sorting.

sale(Id, Region, Amount) :-
    between(1, 20000, Id),
    Region is Id*31 mod 97,
    Amount is Id*7919 mod 1009.

bench(Groups-Distinct-First) :-
    findall(Region-Amounts, setof(Amount, Id^sale(Id, Region, Amount), Amounts), Sets),
    length(Sets, Groups),
    findall(Amount-sale(Id, Region), sale(Id, Region, Amount), Pairs),
    keysort(Pairs, [First|_]),
    msort(Pairs, _),
    bagof(Amount, Id^Region^sale(Id, Region, Amount), All),
    sort(All, Sorted),
    length(Sorted, Distinct).
