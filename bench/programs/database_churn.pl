% assert and retract: a sieve, and a counter kept as a fact.

:- dynamic candidate/1, tally/1.

bench(Primes) :-
    Top = 30000,
    forall(between(2, Top, N), assertz(candidate(N))),
    assertz(tally(0)),
    sift(Top),
    retract(tally(Primes)).

sift(Top) :-
    retract(candidate(Prime)),
    !,
    retract(tally(Count)),
    Next is Count+1,
    assertz(tally(Next)),
    Last is Top // Prime,
    forall(between(Prime, Last, Factor),
           ( Multiple is Prime*Factor, retractall(candidate(Multiple)) )),
    sift(Top).
sift(_).
