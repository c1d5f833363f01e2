% The programs that the goals of transcripts/ call.

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(arithmetic)).
:- use_module(library(record)).
:- use_module(library(settings)).

:- use_module(library(yall)).

% Loaded before maplist/3 is imported, so the lambda is copied when it is called.
copied(Offset, Sums) :-
    maplist([X, Sum]>>(Sum = X+Offset), [1], Sums).

:- use_module(library(apply)).

compiled(Offset, Sums) :-
    maplist([X, Sum]>>(Sum = X+Offset), [1], Sums).

compiled_free(Offset, Sums) :-
    maplist({Offset}/[X, Sum]>>(Sum = X+Offset), [1], Sums).

compiled_nested(Rows, Sums) :-
    maplist([Row, Sum]>>foldl([X, Before, After]>>(After is Before+X), Row, 0, Sum), Rows, Sums).

compiled_cut(Firsts) :-
    maplist([List, X]>>(member(X, List), !), [[a, b], [c, d]], Firsts).

:- arithmetic_function(twice/1).

twice(Number, Double) :-
    Double is 2*Number.

uses_function(Number, Result) :-
    twice(Number+1) > 2,
    Result is 1+twice(twice(Number)).

:- record point(x:integer=0, y:integer=0, label).

:- setting(port, integer, 80, 'The port').
:- setting(home, atom, env('HORNBEAM_UNSET', x)+y, 'The home').

countdown(Number, Next, Number) :-
    Number > 0,
    Next is Number-1.

% Applies a fixed, scattered series of insertions and deletions to both kinds of tree.
churned(Steps, Assoc, Tree) :-
    numlist(1, Steps, Numbers),
    empty_assoc(NoAssoc),
    rb_new(NoTree),
    foldl(churn, Numbers, NoAssoc-NoTree, Assoc-Tree).

churn(Number, Assoc-Tree, NewAssoc-NewTree) :-
    Key is Number*Number*7919 mod 10007 mod 29,
    (   del_assoc(Key, Assoc, _, NewAssoc)
    ->  rb_delete(Tree, Key, NewTree)
    ;   put_assoc(Key, Assoc, Number, NewAssoc),
        rb_insert(Tree, Key, Number, NewTree)
    ),
    is_assoc(NewAssoc),
    is_rbtree(NewTree).

t:opt_type(verbose, verbose, boolean).
t:opt_type(v, verbose, boolean).
t:opt_type(q, quiet, boolean(false)).
t:opt_type(n, count, nonneg).
t:opt_type(count, count, nonneg).
t:opt_type(dry_run, dry_run, boolean).
t:opt_type(mode, mode, oneof([fast, slow])).
t:opt_type(f, file, file(read)).
t:opt_type(r, r, between(1, 2.0)).
t:opt_type(x, x, integer|atom).
t:opt_type(term, term, term).
t:opt_type(fl, fl, float).

typed(Arguments, Positional-Options) :-
    argv_options(t:Arguments, Positional, Options, []).

untyped(Arguments, Positional-Options) :-
    argv_options(u:Arguments, Positional, Options).

spec([ [ opt(size), type(integer), meta('N'), default(1), shortflags([s, z]), longflags([size, big]),
         help('the size of it, which is a rather long text that has to be wrapped along the line')
       ],
       [opt(quiet), type(boolean), default(false), shortflags([q]), longflags([quiet]), help([a, b])],
       [opt(out), type(atom), longflags([out])],
       [opt(t), shortflags([t])],
       [opt(conf), default(x)]
     ]).

parsed(Arguments, Positional-Options) :-
    spec(Spec),
    opt_parse(Spec, Arguments, Options, Positional).
