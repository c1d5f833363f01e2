// One SPARQL engine by itself. Usage: node sparql-engine.js oxigraph|comunica FILE
import { readFileSync } from 'node:fs';
import { Parser, Store } from 'n3';
import { installPeer } from '../../test/support/peers.js';

const QUERIES = {
  grouping: 'SELECT ?c (AVG(?a) AS ?m) { ?p ex:worksAt ?c ; ex:age ?a } GROUP BY ?c',
  join: 'SELECT (COUNT(*) AS ?n) { ?a ex:knows ?b . ?b ex:knows ?c . ?c ex:worksAt ?w }',
  filter: 'SELECT ?p { ?p ex:age ?a ; ex:home/ex:zip ?z FILTER (?a > 80 && REGEX(?z, "7$")) }',
  path: 'SELECT ?x { ex:p1 ex:knows+ ?x }',
};
const COMUNICA = '@comunica/query-sparql-rdfjs';

/** Each loads its package, and gives a function from Turtle to a function that counts rows. */
const ENGINES = {
  async oxigraph() {
    const oxigraph = await import('oxigraph');
    return (turtle) => {
      const store = new oxigraph.Store();
      store.load(turtle, { format: 'ttl', no_transaction: true });
      return (query) =>
        JSON.parse(store.query(query, { results_format: 'json' })).results.bindings.length;
    };
  },
  async comunica() {
    const engine = new (await installPeer(`${COMUNICA}@5.4.1`)(COMUNICA)).QueryEngine();
    return (turtle) => {
      const sources = [new Store(new Parser().parse(turtle))];
      return async (query) =>
        (await (await engine.queryBindings(query, { sources })).toArray()).length;
    };
  },
};

const seconds = {};
async function timed(name, action) {
  const before = process.cpuUsage();
  const result = await action();
  const { user, system } = process.cpuUsage(before);
  seconds[name] = (user + system) / 1e6;
  return result;
}

const [name, file] = process.argv.slice(2);
const load = await timed('start', ENGINES[name]);
const run = await timed('load', () => load(readFileSync(file, 'utf8')));
const counts = [];
for (const [title, query] of Object.entries(QUERIES))
  counts.push(await timed(title, () => run(`PREFIX ex: <http://example.org/ns#> ${query}`)));
console.log(JSON.stringify({ seconds, counts }));
