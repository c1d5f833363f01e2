// Prints by how many bytes memory grows in loops that never let the event loop run. Run with --expose-gc.
import { Prolog } from '../../../dist/index.js';

const prolog = new Prolog();
prolog.consultText(':- thread_local local/1. :- dynamic shared/1. p(1). p(2).');
prolog.consultText(':- table halfway/1. halfway(L) :- numlist(1, 200, L) ; engine_yield(0).');

/** The kernel's memory is external. */
function liveBytes() {
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

let names = 0;

function growth(count, goal) {
  const prepared = prolog.prepare(goal);
  const repeat = (times) => {
    for (let i = 0; i < times; i++) prepared.once({ Name: `name${names++}` });
  };
  // Garbage is collected in batches, so memory first rises to a level.
  repeat(count);
  const before = liveBytes();
  repeat(count);
  return liveBytes() - before;
}

const LOCAL = 'retractall(local(_)), assertz(local(Name)), local(_)';
// Dead engines are freed with the atoms, so each measurement comes right after that.
const ABANDONED = `engine_create(Name, halfway(_), _E), engine_next(_E, 0), engine_destroy(_E),
  flag(engines, _N, _N+1), ( _N mod 500 =:= 499 -> garbage_collect_atoms ; true )`;
const grown = {
  atoms: growth(100_000, 'atom_length(Name, _)'),
  clauses: growth(100_000, 'assertz(shared(Name)), p(_), retract(shared(Name))'),
  local: growth(20_000, LOCAL),
  tables: growth(5000, ABANDONED),
};
prolog.query('p(_)').next();
console.log(JSON.stringify({ ...grown, besideOpenQuery: growth(20_000, LOCAL) }));
