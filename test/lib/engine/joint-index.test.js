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
