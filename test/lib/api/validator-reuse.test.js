import test from 'ava';
import { Prolog, Validator } from '../../../dist/index.js';

const compile = (content, options) =>
  new Validator({ rules: [{ file: 'rules.pl', content }], ...options });
const messages = ({ findings }) => findings.map(({ message }) => message);
const RDF = ':- use_module(library(semweb/rdf_db)).';

/** Each keeps N in some way, and then gives all that it has as Seen. */
const keepers = {
  'a table': [':- table seen/1. seen(N) :- document(_, json(N)).', 'findall(X, seen(X), Seen)'],
  'a new predicate': ['', 'assertz(seen(N)), findall(X, seen(X), Seen)'],
  'a retracted clause': [
    ':- dynamic left/1. left(1). left(2). left(3).',
    'retract(left(N)), findall(X, left(X), Seen)',
  ],
  'a global variable': [
    ':- nb_setval(seen, []).',
    'nb_getval(seen, Old), Seen = [N|Old], nb_setval(seen, Seen)',
  ],
  'a new global variable': ['', '( nb_current(v, Seen) -> true ; Seen = N ), nb_setval(v, N)'],
  'a flag': ['', 'flag(sum, Seen, Seen + N)'],
  'a record': [':- recordz(k, 0).', 'recorda(k, N), findall(X, recorded(k, X), Seen)'],
  'a triple': [RDF, 'atom_concat(n, N, A), rdf_assert(A, p, o, A), findall(G, rdf_graph(G), Seen)'],
  'a retracted triple': [
    `${RDF} :- rdf_assert(n1, p, o), rdf_assert(n2, p, o).`,
    'atom_concat(n, N, A), rdf_retractall(A, _, _), findall(S, rdf(S, _, _), Seen)',
  ],
};
for (const [about, [setUp, goal]] of Object.entries(keepers)) {
  test(`a run leaves nothing in ${about}`, (t) => {
    const rules = `${setUp}\ncheck(r, json(N)) :- ${goal}, must(N, fail, "~w"-[Seen]).`;
    const inputs = ['1', '2', '1'].map((content) => ({ file: 'a.json', content }));
    const reused = compile(rules);
    t.deepEqual(
      inputs.map((input) => messages(reused.validate(input))),
      inputs.map((input) => messages(compile(rules).validate(input))),
    );
  });
}

test('a table does not carry the graph or the name of one file to the next', (t) => {
  const validator = compile(`${RDF}
    :- table subject/1, name/1.
    subject(S) :- rdf(S, _, _).
    name(File) :- current_document_file(File).
    check(r, rdf(G)) :- subject(S), must(G, fail, S).
    check(r, json(J)) :- name(File), must(J, fail, File).`);
  const report = validator.validate([
    { file: 'a.json', content: '1' },
    { file: 'b.json', content: '1' },
    { file: 'c.nt', content: '<urn:c> <urn:p> <urn:o> .' },
    { file: 'd.nt', content: '<urn:d> <urn:p> <urn:o> .' },
  ]);
  t.deepEqual(messages(report), ['a.json', 'b.json', 'urn:c', 'urn:d']);
});

test('what the host changes stays, even during a run', async (t) => {
  const prolog = new Prolog();
  const [reached, released] = [0, 1].map(() => {
    const gate = {};
    gate.promise = new Promise((resolve) => (gate.open = resolve));
    return gate;
  });
  prolog.define('pause', () => (reached.open(), released.promise.then(() => true)));
  const validator = compile(
    ':- dynamic fact/1. check(r, json(N)) :- assertz(fact(rule)), pause, must(N, true, no).',
    { prolog },
  );
  const run = validator.validateAsync({ file: 'a.json', content: '1' });
  await reached.promise;
  prolog.once('assertz(fact(host))');
  released.open();
  await run;
  t.deepEqual(prolog.all('fact(X)'), [{ X: 'host' }]);
  t.deepEqual(prolog.once('X is 0.1 + 0.2'), { X: 0.1 + 0.2 });
});
