:- module(random,
          [ getrand/1,
            maybe/0,
            maybe/1,
            maybe/2,
            random/1,
            random/3,
            random_between/3,
            random_member/2,
            random_numlist/4,
            random_perm2/4,
            random_permutation/2,
            random_select/3,
            random_subseq/3,
            randseq/3,
            randset/3,
            setrand/1
          ]).

/** <module> Random numbers and choices
*/

%!  random(-Float) is det.
%!  random_between(+Low, +High, -Integer) is semidet.
%!  random(+Low, +Limit, -Number) is det.
%
%   Float is between 0 and 1. Integer may be High; Number is below Limit.

random(Float) :-
    Float is random_float.

random_between(Low, High, Integer) :-
    (   integer(Low),
        integer(High)
    ->  Low =< High,
        Integer is Low+random(High-Low+1)
    ;   maplist(must_be(integer), [Low, High])
    ).

random(Low, Limit, Number) :-
    (   integer(Low),
        integer(Limit)
    ->  Number is Low+random(Limit-Low)
    ;   maplist(must_be(number), [Low, Limit]),
        Number is Low+(Limit-Low)*random_float
    ).

%!  getrand(-State) is det.
%!  setrand(+State) is det.
%
%   Save and restore the state of the random generator, to repeat a sequence.

getrand(State) :-
    random_property(state(State)).

setrand(rand(High, Middle, Low)) =>
    Seed is High<<30 + Middle<<15 + Low,
    set_random(seed(Seed)).
setrand(State) =>
    set_random(state(State)).

%!  maybe is semidet.
%!  maybe(+Probability) is semidet.
%!  maybe(+Wins, +Trials) is semidet.
%
%   Succeeds by chance: half of the time, with that probability, or Wins times in
%   Trials.

maybe :-
    random(2) =:= 0.

maybe(Probability) :-
    must_be(between(0.0, 1.0), Probability),
    random_float < Probability.

maybe(Wins, Trials) :-
    maplist(must_be(nonneg), [Wins, Trials]),
    (   Wins =< Trials
    ->  random(Trials) < Wins
    ;   domain_error(not_less_than_zero, Trials-Wins)
    ).

%!  random_perm2(?A, ?B, ?First, ?Second) is semidet.
%
%   First and Second are A and B, in a random order.

random_perm2(A, B, First, Second) :-
    (   maybe
    ->  First-Second = A-B
    ;   First-Second = B-A
    ).

%!  random_member(-Element, +List) is semidet.
%!  random_select(?Element, ?List, ?Others) is semidet.
%
%   The latter removes Element from List, or inserts it into Others.

random_member(Element, List) :-
    random_index(List, Index),
    nth0(Index, List, Element).

random_select(Element, List, Others) :-
    (   is_list(Others),
        \+ is_list(List)
    ->  random_index([Element|Others], Index)
    ;   random_index(List, Index)
    ),
    nth0(Index, List, Element, Others).

random_index(List, Index) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    Index is random(Length).

%!  random_permutation(?List, ?Shuffled) is det.
%
%   The two lists hold the same elements, in a random order. Either may be given.

random_permutation(List, Shuffled) :-
    (   is_list(Shuffled),
        \+ is_list(List)
    ->  shuffle(Shuffled, List)
    ;   must_be(list, List),
        shuffle(List, Shuffled)
    ).

shuffle(List, Shuffled) :-
    maplist(with_ticket, List, Drawn),
    keysort(Drawn, InOrder),
    pairs_values(InOrder, Shuffled).

with_ticket(Element, Ticket-Element) :-
    random(Ticket).

%!  random_subseq(?List, ?Chosen, ?Others) is semidet.
%
%   Divides List at random. Interleaving Chosen and Others into List may fail.

random_subseq(List, Chosen, Others) :-
    (   is_list(List)
    ->  true
    ;   append([Chosen, Others], Both),
        must_be(list, Both),
        same_length(Both, List)
    ),
    deal(List, Chosen, Others).

deal([], [], []).
deal([Head|Tail], Chosen, Others) :-
    (   maybe
    ->  Chosen = [Head|More],
        deal(Tail, More, Others)
    ;   Others = [Head|More],
        deal(Tail, Chosen, More)
    ).

%!  random_numlist(+Probability, +Low, +High, -Integers) is det.
%
%   Integers holds each integer from Low to High with that probability, in rising order.

random_numlist(Probability, Low, High, Integers) :-
    must_be(between(0.0, 1.0), Probability),
    findall(Integer, ( between(Low, High, Integer), random_float < Probability ), Integers).

%!  randset(+Count, +High, -Sorted) is semidet.
%!  randseq(+Count, +High, -Shuffled) is semidet.
%
%   Count different integers from 1 to High.

randset(Count, High, Sorted) :-
    must_be(nonneg, Count),
    Count =< High,
    First is High-Count+1,
    empty_assoc(Nothing),
    sample(First, High, Nothing, Drawn),
    assoc_to_keys(Drawn, Sorted).

% Floyd's algorithm: one draw for each element, whatever the range.
sample(Top, High, Before, Drawn) :-
    (   Top > High
    ->  Drawn = Before
    ;   random_between(1, Top, Pick),
        (   get_assoc(Pick, Before, _)
        ->  put_assoc(Top, Before, drawn, After)
        ;   put_assoc(Pick, Before, drawn, After)
        ),
        Next is Top+1,
        sample(Next, High, After, Drawn)
    ).

randseq(Count, High, Shuffled) :-
    randset(Count, High, Sorted),
    shuffle(Sorted, Shuffled).
