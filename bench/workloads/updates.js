// Work that is easily made quadratic: repeated declarations, updates in transactions, searches.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PROGRAM = `
:- use_module(library(semweb/rdf_db)).
:- dynamic seen/1, counter/1.
counter(0).

redeclare(N) :- forall(between(1, N, I), ( dynamic(seen/1), assertz(seen(I)) )).

count(N) :- transaction(forall(between(1, N, _), increment)).
increment :- retract(counter(Old)), New is Old+1, assertz(counter(New)).

drain(N) :- transaction(forall(between(1, N, _), once(retract(seen(_))))).

replace(N) :-
    rdf_transaction(forall(between(1, N, I),
                           ( rdf_retractall(s, count, _), rdf_assert(s, count, literal(I)) ))).

word(I, Word) :- atomic_list_concat([w, I, x], Word).
label(N) :- forall(( between(1, N, I), word(I, Word) ), rdf_assert(Word, label, literal(Word))).
search(N, Count) :-
    aggregate_all(count,
                  ( between(1, N, I), word(I, Word), rdf(_, label, literal(prefix(Word), _)) ),
                  Count).

descend(0) :- !.
descend(N) :- M is N-1, descend(M).
limited(N) :- forall(between(1, N, _), call_with_depth_limit(descend(50), 1000, _)).
`;

/** 50,000 steps at scale 1. */
export default function (cwd, scale) {
  writeFileSync(join(cwd, 'updates.pl'), PROGRAM);
  const n = 50_000 * scale;
  const workload = (goal, setup = 'true') => ({ cwd, files: ['updates.pl'], setup, goal });
  return {
    'dynamic declared again': workload(`redeclare(${n}), Answer = ${n}`),
    'clause updates in a transaction': workload(`count(${n}), counter(Answer)`),
    'queue in a transaction': workload(`drain(${n}), Answer = ${n}`, `redeclare(${n})`),
    'triple updates in a transaction': workload(`replace(${n}), rdf(s, count, literal(Answer))`),
    'RDF prefix search': workload(`search(${n}, Answer)`, `label(${n})`),
    call_with_depth_limit: workload(`limited(${n}), Answer = ${n}`),
  };
}
