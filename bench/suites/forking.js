// prolog.fork() beside loading the same program again.
import { Prolog } from '../../dist/index.js';
import { isSelected, printTable } from '../measure.js';

const lines = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');
const WORKLOADS = {
  '20 rules': [lines(20, (i) => `r${i}(X) :- X > ${i}, X < 99.`), 'r7(50)'],
  '2,000 rules': [lines(2000, (i) => `r${i >> 2}(X, Y) :- X > ${i}, Y is X*2.`), 'r7(50, _)'],
  'four libraries': [
    ':- use_module(library(clpfd)), use_module(library(sgml)), use_module(library(xpath)), use_module(library(http/json)).',
    "'#='(_X, 1+2)",
  ],
  '100,000 facts': [lines(100_000, (i) => `row(${i}, name${i}, "text").`), 'row(7, _, _)'],
  '100,000 triples': [
    `:- use_module(library(semweb/rdf_db)).
    :- forall(between(1, 100000, N), (S is N // 5, atom_concat(s, S, A), rdf_assert(A, p, literal(N)))).`,
    'rdf(s7, p, _)',
  ],
};

/** The least milliseconds of some runs. */
function timed(action) {
  let least = Infinity;
  for (let runs = 0, end = performance.now() + 500; runs < 3 || performance.now() < end; runs++) {
    const start = performance.now();
    action();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}

export default function () {
  const rows = Object.entries(WORKLOADS)
    .filter(([name]) => isSelected(name))
    .map(([workload, [program, goal]]) => {
      let loaded;
      const load = timed(() => (loaded = new Prolog()).consultText(program));
      const fork = timed(() => loaded.fork());
      const used = timed(() => loaded.fork().once(goal));
      return {
        workload,
        'load ms': load,
        'fork ms': fork,
        'fork / load': fork / load,
        'with a first query': used / load,
      };
    });
  printTable('Forking', rows);
}
