// Prints by how many bytes the live heap grows. Run with --expose-gc.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Prolog, Validator } from '../../../dist/index.js';

async function liveBytes() {
  await nextTurn();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

async function growth(count, action) {
  for (let i = 0; i < count / 10; i++) action(i);
  await liveBytes();
  const before = await liveBytes();
  for (let i = 0; i < count; i++) action(i);
  // The first collection only schedules the clean-up of tables that hold their entries weakly.
  for (let i = 0; i < 3; i++) await liveBytes();
  return (await liveBytes()) - before;
}

function useInstance(i) {
  const prolog = new Prolog();
  prolog.define('id(-)', () => i);
  prolog.consultText('p(1). p(X) :- id(X).');
  prolog.query('p(X)').next();
  return prolog;
}

const prolog = useInstance(0);
const prepared = prolog.prepare('p(X), atom_length(Name, N)');
const ask = (i) =>
  i % 10 === 0 ? prolog.once(`p(X), Y = a${i}`) : prepared.all({ Name: `n${i}` });
const naming = prolog.prepare('_Term =.. [Name, 1]');
let names = 0;
prolog.consultText(`request(N) :-
  in_temporary_module(M, true, (assertz(M:fact(N)), assertz(M:(rule(X) :- fact(X))), M:rule(N))).`);
const validator = new Validator({ rules: [{ file: 'r.pl', content: 'check(r, xml(_)).' }] });
const document = { file: 'a.xml', content: `<a>${'<b c="1">text</b>'.repeat(500)}</a>` };
console.log(
  JSON.stringify({
    instances: await growth(1000, useInstance),
    queries: await growth(200_000, ask),
    names: await growth(100_000, () => naming.once({ Name: `field${names++}` })),
    modules: await growth(3000, (N) => prolog.once('request(N)', { N })),
    documents: await growth(500, () => validator.validate([document])),
  }),
);
