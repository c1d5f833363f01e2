export const examples = [
  {
    title: 'Family',
    query: 'ancestor(ada, Who)',
    program: `parent(ada, bob).
parent(bob, cy).
parent(bob, di).

ancestor(A, B) :- parent(A, B).
ancestor(A, C) :- parent(A, B), ancestor(B, C).
`,
  },
  {
    title: 'Constraints',
    query: 'queens(6, Rows)',
    program: `:- use_module(library(clpfd)).

queens(N, Rows) :-
    length(Rows, N),
    Rows ins 1..N,
    safe(Rows),
    label(Rows).

safe([]).
safe([Row|Rows]) :- foldl(apart(Row), Rows, 1, _), safe(Rows).

apart(A, B, Distance, Next) :-
    A #\\= B,
    abs(A - B) #\\= Distance,
    Next is Distance + 1.
`,
  },
  {
    title: 'Tabling',
    query: 'fibonacci(300, F)',
    program: `:- table fibonacci/2.

fibonacci(0, 0).
fibonacci(1, 1).
fibonacci(N, F) :-
    N > 1,
    A is N - 1, fibonacci(A, FA),
    B is N - 2, fibonacci(B, FB),
    F is FA + FB.
`,
  },
  {
    title: 'HTML',
    query: 'link(Text, Target)',
    program: `:- use_module(library(sgml)).
:- use_module(library(xpath)).

page("<ul><li><a href=/oak>Oak</a><li><a href=/elm>Elm</a></ul>").

link(Text, Target) :-
    page(Page),
    load_html(string(Page), Document, []),
    xpath(Document, //a(@href=Target, text), Text).
`,
  },
  {
    title: 'Turtle and the triple store',
    query: 'load_trees, rdf(Tree, tree:height, Height)',
    program: `:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/turtle)).

:- rdf_register_prefix(tree, 'https://example.org/tree#').

trees("@prefix : <https://example.org/tree#> .
       :oak :height 40 .
       :hornbeam :height 25 .").

load_trees :-
    trees(Text),
    open_string(Text, In),
    rdf_load(stream(In), [format(turtle), graph(trees), silent(true)]).
`,
  },
  {
    title: 'Passwords',
    query: 'opens(Guess)',
    program: `:- use_module(library(crypto)).

opens(Guess) :-
    crypto_password_hash(plum, Stored, [cost(12)]),
    format("Stored: ~w~n", [Stored]),
    member(Guess, [pear, plum]),
    crypto_password_hash(Guess, Stored).
`,
  },
];
