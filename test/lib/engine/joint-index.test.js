import { cases } from '../../support/prolog.js';

const program = `
:- dynamic node/3.
id([0, 0, 0, 0, 0, A, f("s", 1.5, B)]) :- between(1, 10, A), between(1, 5, B).
:- forall(( between(1, 40, File), id(Id) ), assertz(node(File, Id, fact))).
`;

cases(
  'an index on several arguments',
  [
    [
      'finds each clause once',
      'aggregate_all(count, (between(1, 41, _F), id(_Id), node(_F, _Id, _)), N)',
      ['N = 2000'],
    ],
    [
      'keeps the order of clauses with variables, and follows changes',
      `once(id(_Id)), asserta(node(_, _Id, first)), assertz(node(7, [0|_], last)),
       findall(_V, node(7, _Id, _V), A), retract(node(7, _Id, fact)), findall(_V, node(7, _Id, _V), B)`,
      ['A = [first,fact,last], B = [first,last]'],
    ],
  ],
  { program },
);

const mixed = `
:- dynamic triple/2, open/2.
:- forall(between(1, 30, N), ( assertz(triple(N, literal(N))), assertz(triple(N, N)), assertz(triple(N, f(a, N))) )).
:- assertz(triple(any, _)), assertz(triple(text, literal(_))).
churn(N) :- assertz(open(N, keyed)), retract(open(N, keyed)).
`;

cases(
  'an index',
  [
    [
      'inside an argument finds the clauses that are open there',
      'findall(_S, triple(_S, literal(7)), A), findall(_S, triple(_S, f(_, 7)), B)',
      ['A = [7,any,text], B = [7,any]'],
    ],
    [
      'that has cost more than it spares is dropped, and the answers stay',
      `forall(between(1, 600, _N), ( assertz(open(_, _N)), assertz(open(_N, key)) )), once(open(1, key)),
       forall(between(1000, 2000, _N), churn(_N)), aggregate_all(count, open(7, _), N)`,
      ['N = 601'],
    ],
  ],
  { program: mixed },
);
