// Loads, transactions and plain queries change one predicate in random turns, beside a model of sets.
import test from 'ava';
import { createProlog } from '../../support/prolog.js';
import { Random } from '../../support/random.js';

const program = `
:- dynamic item/2.
serve(Name) :- repeat, order(Name, Order), obey(Order), !, Order == commit.
obey(add(K, N)) :- ( N mod 2 =:= 0 -> assertz(item(K, N)) ; asserta(item(K, N)) ), fail.
obey(remove(K)) :- retractall(item(K, _)), fail.
obey(look) :- findall(K-N, ( between(0, 5, K), item(K, N) ), Indexed), findall(K-N, item(K, N), All),
    msort(Indexed, Sorted), ( msort(All, Sorted) -> pairs_values(Sorted, Ns), report(Ns) ; report([]) ), fail.
obey(commit).
obey(abort).
`;

const sorted = (numbers) => [...numbers].sort((a, b) => a - b);

for (let seed = 0; seed < 8; seed++) {
  test(`every query sees what it should, with seed ${seed}`, async (t) => {
    const random = new Random(seed);
    const prolog = createProlog({ program });
    const actors = new Map();
    let [committed, reported, arrive] = [new Map(), [], () => {}];
    prolog.define('report(+)', (numbers) => Boolean((reported = numbers)));
    prolog.define(
      'next(+, -)',
      (name) => new Promise((give) => arrive((actors.get(name).give = give))),
    );
    prolog.consultText('order(Name, Order) :- next(Name, Text), term_string(Order, Text).');
    const until = (start) => new Promise((resolve) => ((arrive = resolve), start()));

    for (let turn = 0; turn < 400; turn++) {
      const name = random.pick(['load', 'reload', 'one', 'two', 'plain']);
      const actor = actors.get(name);
      if (name !== 'plain' && actor === undefined) {
        const isLoad = name.endsWith('load');
        const started = {
          base: isLoad ? undefined : new Map(committed),
          added: new Map(),
          removed: new Set(),
        };
        actors.set(name, started);
        await until(() => {
          const run = isLoad
            ? prolog.consultTextAsync(`:- serve(${name}) -> true ; throw(no).`)
            : prolog.onceAsync(`transaction(serve(${name}))`);
          started.end = run.then(Boolean, (error) => error);
        });
        continue;
      }
      const { base = committed, added = committed, removed = new Set() } = actor ?? {};
      const view = () => new Map([...base, ...added].filter(([number]) => !removed.has(number)));
      const send = async (order) =>
        actor ? until(() => actor.give(order)) : prolog.once(`\\+ obey(${order})`);
      const [kind, key] = [random.below(actor ? 11 : 9), random.below(6)];
      if (kind < 5) {
        added.set(turn, key);
        await send(`add(${key}, ${turn})`);
      } else if (kind < 6) {
        for (const [number, own] of view())
          if (own === key && !added.delete(number)) removed.add(number);
        await send(`remove(${key})`);
      } else if (kind < 9) {
        await send('look');
        t.deepEqual(sorted(reported), sorted(view().keys()), `${name} in turn ${turn}`);
      } else {
        const conflicts =
          actor.base && added.size > 0 && [...removed].some((n) => !committed.has(n));
        actor.give(kind === 9 ? 'commit' : 'abort');
        const outcome = await actor.end;
        actors.delete(name);
        if (kind === 9)
          t.is(outcome instanceof Error, Boolean(conflicts), `${name} in turn ${turn}`);
        if (kind === 9 && !conflicts)
          committed = new Map([...committed, ...added].filter(([number]) => !removed.has(number)));
      }
    }
    for (const { give, end } of actors.values()) await (give('abort'), end);
  });
}
