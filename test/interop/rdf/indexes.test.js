// The short cuts of the store give what a scan gives.
import { cases } from '../../support/prolog.js';

const program = `
:- use_module(library(semweb/rdf_db)).
:- dynamic model/3.
any(Name, Terms, Term) :- ( Name == open -> true ; random_member(Term, Terms) ).
pattern(S, P, O) :-
    random_member(A-B-C, [open-p-open, s-p-open, s-p-o, open-p-o, s-open-open, open-open-open]),
    any(A, [s, t], S), any(B, [p, q], P), any(C, [1, 2, 3], N),
    ( var(N) -> true ; O = literal(N) ).
step(Depth) :- random_between(1, 40, Kind), step(Kind, Depth).
step(1, Depth) :- Depth < 2, !, transaction(rdf_transaction(steps(200, Depth+1))).
step(2, Depth) :- Depth < 2, !, snapshot(\\+ rdf_transaction(( steps(20, Depth+1), fail ))).
step(Kind, _) :- Kind < 22, !,
    random_member(S, [s, t]), random_member(P, [p, q]), random_between(1, 3, N),
    rdf_assert(S, P, literal(N)),
    ( model(S, P, literal(N)) -> true ; assertz(model(S, P, literal(N))) ).
step(Kind, _) :- Kind < 32, !, pattern(S, P, O), rdf_retractall(S, P, O), retractall(model(S, P, O)).
step(_, _) :-
    pattern(S, P, O),
    findall(S-P-O, rdf(S, P, O), Found),
    findall(S-P-O, model(S, P, O), Wanted),
    ( Found == Wanted -> true ; throw(differs(Found, Wanted)) ).
steps(Count, Depth) :- forall(between(1, Count, _), step(Depth)).

word(Word) :- random_between(1, 4, Length), length(Chars, Length),
    maplist([C]>>random_member(C, [a, b, 'B', é, '1']), Chars), atom_chars(Word, Chars).
search :-
    word(W), word(V), random_between(0, 9, N), atom_concat(W, '*a', Like),
    random_member(Label, [W, lang(en, W), N]),
    gensym(s, New), rdf_assert(New, label, literal(Label)),
    random_member(Query, [prefix(W), like(Like), between(W, V), eq(W), ge(W), lt(W), le(N), gt(N)]),
    findall(S, rdf(S, label, literal(Query, _)), Indexed),
    findall(S, ( rdf(S, label, _), rdf(S, label, literal(Query, _)) ), Scanned),
    ( msort(Indexed, Same), msort(Scanned, Same) -> true ; throw(differs(Query)) ).
`;

cases(
  'the store',
  [
    [
      'finds what is left of triples that are replaced again and again',
      'set_random(seed(3)), rdf_snapshot(_Pin), steps(600, 0), rdf_delete_snapshot(_Pin)',
      ['true'],
    ],
    ['searches literals that keep coming', 'forall(between(1, 400, _), search)', ['true']],
    [
      'gives the literals of a prefix in order',
      `forall(member(_W, [zc, 'Zb', zá, y]), rdf_assert(x, label, literal(_W))),
       findall(_L, rdf(_, label, literal(prefix(z), _L)), Ls)`,
      ["Ls = [zá,'Zb',zc]"],
    ],
  ],
  { program },
);
