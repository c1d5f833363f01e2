% Each corner/1 succeeds. size/1 scales the large ones.

:- style_check(-singleton), style_check(-discontiguous).
:- dynamic size/1, made/1, made/2, fact/1, fact/2.

id(X, X).
two(X, X, _).
two(X, _, X).
fresh(N, Variables) :- length(Variables, N).
conjunction([Goal], Goal) :- !.
conjunction([Goal|Goals], (Goal, Rest)) :- conjunction(Goals, Rest).
disjunction([Goal], Goal) :- !.
disjunction([Goal|Goals], (Goal ; Rest)) :- disjunction(Goals, Rest).
define(Clause) :- retractall(made(_)), retractall(made(_, _)), assertz(Clause).
raises(Goal, Formal) :- catch(( Goal, fail ), error(Formal, _), true).
litter :- numlist(1, 100, List), msort(List, _), garbage_collect.

% Often enough for a selector to be made.
often(Goal) :- forall(between(1, 30, _), Goal).
width(N) :- member(N, [29, 30, 31, 32, 33, 64, 200]).

% nested(+Depth, +Wrap, +Core, -Term)
nested(0, _, Term, Term) :- !.
nested(N, Wrap, Core, Term) :- call(Wrap, Core, Next), M is N-1, nested(M, Wrap, Next, Term).
left(X, f(X, a)).
right(X, f(a, X)).
boxed(X, [X]).
sum(X, X+1).
both(X, f(X, X)).
shape(Wrap) :- member(Wrap, [left, right, boxed]).

		 /* Many variables and arguments */

corner('variables live across calls and collections') :-
    forall(width(N),
           ( fresh(N, Vs), numlist(1, N, Ns),
             maplist([V, I, id(f(I), V)]>>true, Vs, Ns, Goals),
             append(Goals, [litter, Out = Vs], All), conjunction(All, Body),
             define((made(Out) :- Body)),
             made(Got), maplist([I, f(I)]>>true, Ns, Got) )).
corner('variables live between calls') :-
    forall(width(N),
           ( fresh(N, Vs), reverse(Vs, Rs), numlist(1, N, Ns), reverse(Ns, Wanted),
             define((made(In, Out) :- In = Vs, Out = Rs)),
             made(Ns, Got), Got == Wanted )).
corner('variables are set in each branch') :-
    forall(width(N),
           ( fresh(N, Vs), numlist(1, N, Ns), reverse(Ns, Rs),
             define((made(Out) :- ( Vs = Ns ; litter, Vs = Rs ; true ), litter, Out = Vs)),
             findall(Got, made(Got), [A, B, C]), A == Ns, B == Rs, term_variables(C, Free), length(Free, N) )).
corner('variables are set again after backtracking') :-
    forall(width(N),
           ( fresh(N, Vs), maplist({K}/[V, V = f(K)]>>true, Vs, Goals), conjunction(Goals, Fill),
             define((made(Out) :- two(K, 1, 2), litter, Fill, litter, Out = Vs)),
             findall(Last, ( made(Got), last(Got, Last) ), [f(1), f(2)]) )).
corner('variables outlast a woken goal and a declined built-in') :-
    forall(width(N),
           ( fresh(N, Vs), numlist(1, N, Ns),
             define((made(Vs, X-Out) :- X = 1, succ(_, 1000000000000), Out = Vs)),
             freeze(Y, litter), made(Ns, Y-Got), Got == Ns )).
corner('many conditions each have a barrier') :-
    forall(width(N),
           ( fresh(N, Vs), maplist([V, ( two(V, a, b) -> true ; V = c )]>>true, Vs, Goals),
             conjunction(Goals, Body), define((made(Vs) :- Body, litter)),
             findall(Got, made(Got), [Only]), maplist(==(a), Only) )).
corner('arguments change places') :-
    forall(width(N),
           ( fresh(N, Vs), Vs = [First|Rest], append(Rest, [First], Turned), reverse(Vs, Reversed),
             A =.. [turn, Out|Vs], B =.. [mirror, Out|Turned], C =.. [mirror, Out|Vs],
             D =.. [listed, Out|Reversed], E =.. [listed, Vs|Vs],
             maplist(assertz, [(A :- B), (C :- litter, D), E]),
             numlist(1, N, Ns), numlist(2, N, Later), reverse(Later, Wanted),
             Goal =.. [turn, Got|Ns], often(( Goal, Got == [1|Wanted] )) )).
corner('arguments are built from each other') :-
    forall(width(N),
           ( fresh(N, Vs), reverse(Vs, Rs), maplist([V, R, f(V, R, _)]>>true, Vs, Rs, Built),
             A =.. [pairs, Out|Vs], B =.. [paired, Out|Built], C =.. [paired, Vs|Vs],
             maplist(assertz, [(A :- B), C]),
             numlist(1, N, Ns), Goal =.. [pairs, Got|Ns], Goal,
             maplist({N}/[I, f(I, J, _)]>>(J =:= N+1-I), Ns, Got) )).
corner('the last of many arguments selects a clause') :-
    forall(width(N),
           ( fresh(N, Vs),
             forall(member(K, [a, f(b), 3]), ( append(Vs, [K], Args), Head =.. [late|Args], assertz(Head) )),
             append(Vs, [Key], Asked), Goal =.. [late|Asked],
             often(findall(Key, ( Goal, litter ), [a, f(b), 3])),
             often(( Key = f(X), Goal, X == b )) )).
corner('a continuation holds many variables') :-
    forall(width(N),
           ( fresh(N, Vs), numlist(1, N, Ns),
             define((made(Vs, Out) :- shift(wait), Out = Vs, id(_, _))),
             reset(made(Ns, Got), wait, Rest), litter, Rest, Got == Ns )).
corner('a predicate has a thousand arguments') :-
    numlist(1, 1000, Ns), Fact =.. [wide|Ns], assertz(Fact),
    functor(Goal, wide, 1000), Goal, Goal == Fact, retract(Goal), \+ Goal.
corner('a goal or head with too many arguments is refused') :-
    functor(Wide, wide, 5000),
    forall(member(Goal, [ Wide, assertz(Wide), define((made(_) :- Wide)),
                          ( define((made(_) :- once(lists:Wide))), made(_) ) ]),
           raises(Goal, representation_error(max_procedure_arity))).
corner('a head has a very wide compound') :-
    size(N), fresh(N, Vs), T =.. [w|Vs], define((made(T, Vs) :- id(_, _))),
    numlist(1, N, Ns), Given =.. [w|Ns], made(Given, Got), Got == Ns,
    made(Built, Ns), Built == Given.

		 /* Long and deep clauses */

corner('a body is a long conjunction') :-
    size(N), fresh(N, Vs), foldl([V, succ(U, V), U, V]>>true, Vs, Goals, 0, Last),
    conjunction(Goals, Body), \+ \+ ( Body, Last == N ),
    define((made(Last) :- Body)), made(Got), Got == N.
corner('a body is a long disjunction') :-
    size(N), numlist(1, N, Ns), maplist({X}/[I, X = I]>>true, Ns, Goals), disjunction(Goals, Body),
    findall(X, Body, Ns), define((made(X) :- Body)), findall(Y, made(Y), Ns).
corner('a body is a long chain of conditions') :-
    size(N), numlist(1, N, Ns), maplist({X, Y}/[I, (X == I -> Y = f(I))]>>true, Ns, Goals),
    disjunction(Goals, Body), define((made(X, Y) :- Body)), made(N, Got), Got == f(N).
corner('control constructs nest deeply') :-
    size(Size), N is min(Size, 1000),
    forall(member(Wrap, [ [G, (G, true)]>>true, [G, (G ; fail)]>>true, [G, (G -> true ; fail)]>>true,
                          [G, (true -> G ; fail)]>>true, [G, (\+ \+ G, true)]>>true, [G, once(G)]>>true ]),
           ( nested(N, Wrap, id(X, 1), Body), \+ \+ Body,
             define((made(X) :- Body)), made(1), \+ made(2) )).
corner('an expression is deep') :-
    size(N), nested(N, sum, X, Sum), define((made(X, Y) :- Y is Sum)),
    made(0, N), X = 0, N =:= Sum.
corner('a head is deep') :-
    size(N),
    forall(shape(Wrap),
           ( nested(N, Wrap, X, Pattern), define((made(Pattern, X) :- id(_, _))),
             nested(N, Wrap, core, Given), made(Given, Core), Core == core,
             made(Built, core), Built == Given, clause(made(Read, core), _), Read == Given )).
corner('a body builds more than the heap has room for') :-
    size(N), numlist(1, N, Ns), define((made(X, Out) :- id(X-Ns, A), B = [A|Ns], id(B, Out))),
    often(( made(x, [x-Got|More]), Got == Ns, More == Ns )).

		 /* Large terms */

corner('deep terms unify, compare, copy and survive collection') :-
    size(Size), N is 10*Size,
    forall(shape(Wrap),
           ( nested(N, Wrap, X, A), nested(N, Wrap, Y, B), garbage_collect,
             A \== B, A =@= B, subsumes_term(A, B), \+ ground(A), term_variables(A, [V]), V == X,
             copy_term(A, C), findall(A, true, [D]), catch(throw(A), E, true),
             nb_setval(deep, A), nb_getval(deep, F), C =@= D, E =@= F,
             X = 1, Y = 2, A @< B, A \= B, unify_with_occurs_check(C, A), msort([B, A], [A, B]) )).
corner('a term with much sharing stays small') :-
    nested(100, both, X, A), nested(100, both, Y, B),
    copy_term(A, C), findall(A, true, [D]), nb_setval(shared, A), garbage_collect,
    term_variables(C, [_]), A = B, X == Y, X = 1, ground(A), C = A, D = A.
corner('integers cross the sizes of their cells') :-
    forall(( member(Bits, [27, 28, 29, 31, 32, 53, 63, 64]), member(Sign, [1, -1]), between(-1, 1, Step) ),
           ( X is Sign * (1 << Bits) + Step, Y is X+1, Z is Y-1, X == Z, X @< Y, X =:= -(-X),
             X =:= X*X // X, number_codes(X, Codes), number_codes(Read, Codes), Read == X,
             define(made(X)), often(( made(Z), \+ made(Y) )),
             findall(I, between(X, Y, I), [X, Y]) )).
corner('every NaN is the same term') :-
    setup_call_cleanup(set_prolog_flag(float_undefined, nan),
                       ( A is inf - inf, B is -A, C is sqrt(-1) ),
                       set_prolog_flag(float_undefined, error)),
    sort([A, B, C, 1.5NaN], [_]), A = B, B = C, C = 1.5NaN.

		 /* Cycles */

corner('cyclic terms unify and compare') :-
    A = f(A, X), B = f(f(B, 1), Y), A = B, X-Y == 1-1, A == B, compare(=, A, B), ground(A),
    C = f(C, 2), A \= C, A \== C, sort([A, B], [_]).
corner('cyclic terms are copied') :-
    A = [X, f(A)|A], copy_term(A, B), findall(A, true, [C]), catch(throw(A), D, true),
    nb_setval(cycle, A), litter, nb_getval(cycle, E),
    forall(member(Copy, [B, C, D, E]), ( Copy =@= A, term_variables(Copy, [V]), V \== X )).
corner('a cyclic list is no list') :-
    L = [a, b|L], \+ is_list(L), raises(length(L, _), type_error(_, _)), memberchk(b, L),
    raises(msort(L, _), type_error(_, _)).
corner('a cycle is not asserted, called or evaluated') :-
    A = f(A), raises(assertz(fact(A)), _), \+ fact(_),
    G = (true, G), raises(G, _), S = S+1, raises(_ is S, _).

		 /* Destructive assignment */

corner('setarg/3 is undone after a collection') :-
    T = f(old(1)),
    (   setarg(1, T, new(2)), litter, setarg(1, T, new(3)), litter, T == f(new(3)), fail
    ;   litter, T == f(old(1))
    ).
corner('setarg/3 is undone to each choice point') :-
    T = f([]),
    findall(Seen, ( two(A, 1, 2), arg(1, T, L), setarg(1, T, [A|L]), litter,
                    two(B, 3, 4), arg(1, T, M), setarg(1, T, [B|M]), litter, arg(1, T, Seen) ),
            [[3, 1], [4, 1], [3, 2], [4, 2]]).
corner('setarg/3 leaves alone what was built from the old value') :-
    T = f(X), id(X, 1), L = [X], append([X], [], M), setarg(1, T, 2), L-M == [1]-[1].
corner('nb_setarg/3 outlasts backtracking and collection') :-
    T = f([]),
    forall(between(1, 20, I), ( arg(1, T, L), F is I/2.0, nb_setarg(1, T, [g(F, "s")|L]), litter )),
    arg(1, T, Got), length(Got, 20), Got = [g(10.0, "s")|_], last(Got, g(0.5, "s")).
corner('nb_setarg/3 outlasts a ball') :-
    T = f(none), catch(( numlist(1, 5, L), nb_setarg(1, T, L), throw(out) ), out, litter),
    T == f([1, 2, 3, 4, 5]).
corner('b_setval/2 is undone after a collection') :-
    b_setval(v, old(X)),
    (   b_setval(v, new(1)), litter, b_getval(v, new(1)), fail
    ;   litter, b_getval(v, old(Y)), X == Y
    ).
corner('the value of nb_setval/2 is changed in place') :-
    nb_setval(v, count(0, _)),
    forall(between(1, 20, _), ( nb_getval(v, T), T = count(N, bound), M is N+1, nb_setarg(1, T, M), litter )),
    nb_getval(v, count(20, Free)), var(Free).
corner('attributes come back after a collection') :-
    put_attr(X, a, old(1)),
    (   put_attr(X, a, new(2)), litter, del_attr(X, a), litter, X = 1, fail
    ;   litter, get_attr(X, a, old(1))
    ).
corner('the heap is collected after a ball has passed many clean-ups') :-
    nested(100, [G, call_cleanup(G, true)]>>true, ( garbage_collect, throw(out) ), Goal),
    catch(Goal, out, true), nested(300000, boxed, x, _).
corner('variables keep their order') :-
    fresh(50, Vs), msort(Vs, Before), litter, size(N), numlist(1, N, _), msort(Vs, After), Before == After.

		 /* What is freed */

corner('atoms in use outlast the others') :-
    atom_concat(kept_, 1, A), atom_concat(kept_, 2, B), atom_concat(kept_, 3, C), atom_concat(kept_, 4, D),
    assertz(fact(atom, B)), nb_setval(v, C), T =.. [D, x], string_concat("te", "xt", S), Big is 7**77,
    findall(E, ( between(5, 6, I), atom_concat(kept_, I, E), drop_atoms ), Es),
    fact(atom, B1), nb_getval(v, C1), functor(T, D1, _),
    atomic_list_concat([A, B1, C1, D1, S|Es], Text), Text == kept_1kept_2kept_3kept_4textkept_5kept_6,
    Big =:= 7**77.
corner('an atom of any length is found again') :-
    findall(A, alike_atom(A), Kept), drop_atoms, findall(A, alike_atom(A), Again),
    Kept == Again, sort(Kept, Distinct), same_length(Kept, Distinct).
corner('unused atoms are freed') :-
    drop_atoms, statistics(atoms, Before), drop_atoms, drop_atoms, statistics(atoms, After),
    size(N), After - Before < N.
corner('strings in use count toward the stack limit, and others do not') :-
    current_prolog_flag(stack_limit, Limit), format(string(Long), '~*c', [100000, 0'x]),
    setup_call_cleanup(set_prolog_flag(stack_limit, 4_000_000),
                       ( forall(between(1, 200, I), string_concat(Long, I, _)),
                         fresh(200, Same), maplist(=(Long), Same), numlist(1, 200, Ns),
                         raises(( maplist(string_concat(Long), Ns, All), is_list(All) ), resource_error(stack)) ),
                       set_prolog_flag(stack_limit, Limit)).
corner('an erased clause runs to its end') :-
    define((made(X) :- retractall(made(_)), drop_clauses, two(X, f("a"), 2.5), drop_clauses)),
    findall(Y, made(Y), [f("a"), 2.5]), \+ made(_).
corner('erased clauses stay for a call that began before') :-
    numlist(1, 40, Ns), forall(member(I, Ns), assertz(fact(old, f(I)))),
    findall(I, ( fact(old, f(I)), retractall(fact(old, _)), ( I < 3 -> drop_clauses ; true ) ), Ns).
corner('a continuation outlasts its clause') :-
    define((made(X) :- shift(wait), id(X, f(done)), id(_, _))), reset(made(Y), wait, Rest),
    retractall(made(_)), drop_clauses, Rest, Y == f(done).
corner('a reference outlasts its clause') :-
    assertz(fact(referred), Ref), erase(Ref), drop_clauses, clause_property(Ref, erased).

alike_atom(Atom) :-
    member(Length, [0, 3, 4, 20, 47, 48, 200]), member(Middle, [a, b, ab, ba, '\x100\']),
    format(atom(Atom), '~*c~w~*c', [Length, 0'x, Middle, Length, 0'x]).
drop_atoms :-
    size(N), flag(dropped, K, K+1),
    forall(between(1, N, I), ( atomic_list_concat([dropped, K, I], '_', A), functor(_, A, 1) )),
    garbage_collect, garbage_collect_atoms.
drop_clauses :-
    forall(between(1, 200, I), ( assertz((fact(junk, I) :- id(I, _))), fact(junk, I) )),
    retractall(fact(junk, _)), garbage_collect_clauses.

		 /* The occurs check */

same(X, X, _).
inside(X, f(X)).
in_body(X) :- id(_, _), X = g(_, [X]).
in_condition(X, R) :- ( X = f(X) -> R = yes ; R = no ).
own(R) :- id(_, _), ( X = f(X), id(X, _) -> R = yes ; R = no ).
cut_short(X, f(X), yes) :- !.
cut_short(_, _, no).
cyclic_goal(Goal) :-
    member(Goal, [ X = f(X), same(X, f(X), _), inside(X, X), in_body(X), f(X, Y) = f(Y, g(X)),
                   arg(1, f(g(X)), X), X =.. [f, X], memberchk(X, [f(X)]), msort([X], X),
                   ( assertz(fact(Z, Z)), fact(X, f(X)) ), clause(fact(X, f(X)), true) ]).
checking(Value, Goal) :-
    setup_call_cleanup(set_prolog_flag(occurs_check, Value), Goal, set_prolog_flag(occurs_check, false)).

corner('with the occurs check, a cycle fails') :-
    checking(true, ( forall(cyclic_goal(Goal), often(\+ Goal)), X \= f(X),
                     often(( in_condition(_, no), own(no), cut_short(Y, Y, R), R == no )) )).
corner('or raises an error') :-
    checking(error, forall(cyclic_goal(Goal), raises(Goal, occurs_check(_, _)))).
corner('and other goals are as they were') :-
    checking(true, ( numlist(1, 50, L), reverse(L, R), litter, msort(R, L),
                     freeze(X, Y = woken), X = 1, Y == woken, findall(Z, two(Z, 1, 2), [1, 2]) )),
    A = f(A).

		 /* Lasting terms */

corner('many global variables keep their values') :-
    size(N),
    forall(between(1, N, I), ( atom_concat(key, I, Key), nb_setval(Key, f(I)) )),
    litter,
    forall(between(1, N, I), ( atom_concat(key, I, Key), nb_getval(Key, f(I)), nb_delete(Key) )).

corner('branches that each link a term and fail stay inside the heap') :-
    numlist(1, 50, Numbers), Wide =.. [f|Numbers],
    length(Branches, 3000), maplist(=(( nb_linkarg(1, Box, Wide), fail )), Branches),
    append(Branches, [true], All), disjunction(All, Body),
    define((made(Box) :- Body)),
    often(( Term = box(0), made(Term), litter, Term == box(Wide) )).

corner('terms that repeat a shared part differ where they differ') :-
    forall(member(N, [20, 200, 5000]),
           ( length(Left, N), maplist(=(f(g(X))), Left), length(Right, N), maplist(=(f(g(X))), Right),
             Left-a @< Right-b, Left-a \= Right-b, Left-Y =@= Right-_, Left-X \=@= Right-Y,
             term_variables(Left-Y, Variables), Variables == [X, Y],
             copy_term(Left-X, Copy-1), last(Copy, Last), Last == f(g(1)),
             define(made(Left)), often(( made([First|Others]), last(Others, Other), Other == First )) )).

corner('a lasting value outlives backtracking over earlier ones that were not') :-
    b_setval(mixed, 1),
    ( b_setval(mixed, 2), nb_setval(mixed, f(3)), b_setval(mixed, 4), litter, fail ; true ),
    nb_getval(mixed, f(3)).

		 /* What copies share */

corner('copy_term/2 shares the ground parts, at any depth') :-
    size(N), numlist(1, N, Numbers), Counter = count(0),
    forall(shape(Wrap),
           ( nested(N, Wrap, a, Deep), append(Numbers, [X, Counter, Deep|Numbers], List),
             copy_term(f(List, X), f(Copy, Y)), X \== Y,
             append(Numbers, [Z, Shared, SameDeep|_], Copy), Z == Y,
             same_term(Shared, Counter), same_term(SameDeep, Deep) )).

corner('copy_term/2 renames a variable at any depth, and in a cycle') :-
    size(N),
    forall(member(Wrap, [left, right, boxed]),
           ( nested(N, Wrap, X, Deep), copy_term(Deep-X, Copy-a), var(X), nested(N, Wrap, a, Copy) )),
    Cycle = [V|Cycle], copy_term(Cycle, [1, Second|_]), Second == 1, var(V).

corner('a structure that occurs twice is copied once') :-
    Node = node(1), Graph = f(Node, [Node]),
    forall(( duplicate_term(Graph, Copy) ; findall(Graph, true, [Copy]) ; nb_setval(graph, Graph), nb_getval(graph, Copy) ),
           ( Copy = f(First, [Other]), setarg(1, First, 2), Other == node(2), Node == node(1) )).

		 /* Asserting */

corner('a rule for an imported predicate runs its body where it was asserted') :-
    dynamic(lender:lent/1), lender:export(lent/1), import(lender:lent/1),
    assertz(lender:id(_, lender)),
    often(assertz((lent(X) :- id(own, X)))),
    setof(Y, lent(Y), [own]).

		 /* Continuations */

late(f(g(h(i(1))))).
late(f(g(h(i(2))))).
resumed_then_cut(Rest, X) :- call(Rest), member(X, [1, 2]), !.

corner('a cut works after a continuation has left a clean-up that is long gone') :-
    once(reset(call_cleanup(shift(wait), true), wait, Rest)),
    findall(X, ( late(f(g(h(i(1))))), resumed_then_cut(Rest, X) ), [1]).
