% A grammar of six hundred non-terminals, made by term expansion, over a generated text.

term_expansion(dialects(Count), Clauses) :-
    findall(Clause,
            ( between(1, Count, N), dialect_rule(N, Count, Rule), dcg_translate_rule(Rule, Clause) ),
            Clauses).

dialect_rule(N, Count, Rule) :-
    Next is N mod Count + 1,
    maplist(numbered(N), [sentence, subject, noun, verb], [Sentence, Subject, Noun, Verb]),
    numbered(Next, sentence, Following),
    S =.. [Sentence, Tree], NP =.. [Subject, Who], Object =.. [Subject, Whom],
    W =.. [Noun, Who], V =.. [Verb, Act], More =.. [Following, Rest],
    member(Rule,
           [ (S --> NP, V, Object, [and], !, More, { Tree = [s(Who, Act, Whom)|Rest] }),
             (S --> NP, V, Object, { Tree = [s(Who, Act, Whom)] }),
             (NP --> [the], W),
             (NP --> [a], W),
             (NP --> W),
             (W --> [Who], { Who == cat }),
             (W --> [dog], { Who = dog }),
             (W --> [name(Who)]),
             (V --> [sees], { Act = see }),
             (V --> [did, not], V)
           ]).

numbered(N, Stem, Name) :-
    atom_concat(Stem, N, Name).

dialects(150).

bench(Count) :-
    text(30000, Words),
    phrase(sentence1(Trees), Words),
    !,
    length(Trees, Count).

text(0, [cat, sees, dog]) :- !.
text(N, [the, dog, did, not, sees, name(N), and|Words]) :-
    M is N-1,
    text(M, Words).
