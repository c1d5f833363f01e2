% Three hundred non-terminals whose rules are drawn at random, so that hardly two have the same form.

draw(Seed, Limit, Value) :-
    Value is (Seed*Seed*7919 + Seed*104729) // 13 mod Limit.

% The parts of one rule: a word that tells it from the others, then words and later non-terminals.
parts(N, Choice, [word(Choice)|Parts]) :-
    draw(N, 3, Extra),
    Last is Extra+1,
    between(0, Last, Choice),
    Seed is N*10 + Choice,
    draw(Seed, 4, Count),
    findall(Part, ( between(0, Count, Place), part(N, Seed, Place, Part) ), Parts).

part(N, Seed, Place, Part) :-
    Own is Seed*5 + Place,
    draw(Own, 200, Step),
    Later is N + Step + 1,
    (   Later =< 300
    ->  Part = phrase(Later)
    ;   Step mod 3 =:= 0
    ->  Part = number
    ;   Part = word(Step)
    ).

non_terminal(N, Tree, Count0, Count, Goal) :-
    atom_concat(phrase, N, Name),
    Goal =.. [Name, Tree, Count0, Count].

body([], [], Count, Count, []).
body([word(W)|Parts], Trees, Count0, Count, ([Word], Body)) :-
    atom_concat(w, W, Word),
    body(Parts, Trees, Count0, Count, Body).
body([number|Parts], [X|Trees], Count0, Count, ([n(X)], { Count1 is Count0+X }, Body)) :-
    body(Parts, Trees, Count1, Count, Body).
body([phrase(N)|Parts], [Tree|Trees], Count0, Count, (Goal, Body)) :-
    non_terminal(N, Tree, Count0, Count1, Goal),
    body(Parts, Trees, Count1, Count, Body).

term_expansion(rules, Clauses) :-
    findall(Clause,
            ( between(1, 300, N),
              parts(N, Choice, Parts),
              body(Parts, Trees, Count0, Count, Body),
              Tree =.. [node, Choice|Trees],
              non_terminal(N, Tree, Count0, Count, Head),
              dcg_translate_rule((Head --> Body), Clause)
            ),
            Clauses).
term_expansion(sentences, Clauses) :-
    findall(sentence(Goal, Count, Words),
            ( between(1, 400, Seed),
              N is Seed mod 40 + 1,
              non_terminal(N, _, 0, Count, Goal),
              phrase(words(phrase(N), Seed), Words)
            ),
            Clauses).

words(word(W), _) -->
    { atom_concat(w, W, Word) },
    [Word].
words(number, Seed) -->
    [n(Seed)].
words(phrase(N), Seed) -->
    { findall(Parts, parts(N, _, Parts), Rules),
      length(Rules, Count),
      draw(Seed+N, Count, Choice),
      nth0(Choice, Rules, Chosen)
    },
    all_words(Chosen, Seed).

all_words([], _) -->
    [].
all_words([Part|Parts], Seed) -->
    words(Part, Seed),
    all_words(Parts, Seed).

rules.
sentences.

bench(Total) :-
    findall(Count,
            ( sentence(Goal, Count, Words), between(1, 10, _), call(Goal, Words, []) ),
            Counts),
    sum_list(Counts, Total).
