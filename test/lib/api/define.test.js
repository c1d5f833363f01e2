import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import { compound, Float, Prolog, PrologError } from '../../../dist/index.js';

function defined(signature, definition, options) {
  const prolog = new Prolog();
  prolog.define(signature, definition, options);
  return prolog;
}

const results = [
  ['a result binds the output', 'p(+, -)', (n) => n * 2, 'p(2, X)', [4]],
  ['a bound output is compared', 'p(+, -)', (n) => n * 2, 'member(X, [3, 4]), p(2, X)', [4]],
  ['undefined fails', 'p(-)', () => undefined, 'p(X)', []],
  ['false fails', 'p(+)', (n) => n > 1, 'member(X, [1, 2]), p(X)', [2]],
  ['with no output, true succeeds', 'p', () => true, 'p, X = 1', [1]],
  ['null and 0 are results', 'p(+, -)', (x) => x, 'member(_V, [null, 0]), p(_V, X)', [null, 0]],
  [
    'an array binds several outputs',
    'p(-, +, -)',
    (n) => [n, n + 1],
    'p(_A, 1, _B), X = [_A, _B]',
    [[1, 2]],
  ],
  ['an array is a list for one output', 'p(-)', () => [1, 2], 'p(X)', [[1, 2]]],
  ['an iterator backtracks', 'p(-)', () => new Set([1, 2]).values(), 'p(X)', [1, 2]],
  ['a module may be named', 'm:p(-)', () => 1, 'm:p(X)', [1]],
  ['a promise parks', 'p(-)', () => delay(1, 'late'), 'findall(_Y, p(_Y), X)', [['late']]],
];
for (const [about, signature, definition, goal, expected] of results)
  test(`define: ${String(about)}`, async (t) => {
    const answers = await defined(signature, definition).allAsync(goal);
    t.deepEqual(
      answers.map(({ X }) => X),
      expected,
    );
  });

test('a cut closes a generator', (t) => {
  let closed = 0;
  const prolog = defined('n(-)', function* () {
    try {
      for (let n = 0; ; n++) yield n;
    } finally {
      closed++;
    }
  });
  t.deepEqual(prolog.all('n(X), X > 2, !'), [{ X: 3 }]);
  t.throws(() => prolog.once('n(_), throw(out)'));
  t.is(closed, 2);
});

test('an async generator backtracks, and a cut closes it', async (t) => {
  const log = [];
  const prolog = defined('row(+, -)', async function* (table) {
    try {
      for (const id of [1, 2, 3]) yield await delay(1, { table, id });
    } finally {
      log.push(table);
    }
  });
  t.deepEqual(await prolog.onceAsync('aggregate_all(count, row(a, _), N)'), { N: 3 });
  t.deepEqual(await prolog.allAsync('row(b, R), get_dict(id, R, 2), !'), [
    { R: { table: 'b', id: 2 } },
  ]);
  await delay(0);
  t.deepEqual(log, ['a', 'b']);
});

const cause = new RangeError('no such row');
const fail = () => {
  throw cause;
};
for (const [about, definition] of [
  ['a function', fail],
  ['a promise', () => Promise.reject(cause)],
  [
    'a generator',
    function* () {
      yield fail();
    },
  ],
  [
    'an async generator',
    async function* () {
      yield fail();
    },
  ],
])
  test(`the exception of ${String(about)} is a Prolog error, and the cause of what gets out`, async (t) => {
    const prolog = defined('p(-)', definition);
    t.deepEqual(await prolog.onceAsync('catch(p(_), error(E, _), true)'), {
      E: compound('javascript_error', 'RangeError', 'no such row'),
    });
    const error = await t.throwsAsync(prolog.onceAsync('p(_)'), { message: /p\/1.*no such row/ });
    t.is(error.cause, cause);
  });

test('a thrown PrologError throws its term', (t) => {
  const prolog = defined('p', () => {
    throw new PrologError('gone', compound('gone', 1));
  });
  t.deepEqual(prolog.once('catch(p, gone(X), true)'), { X: 1 });
});

test('a definition may query its own instance', (t) => {
  const prolog = defined('depth(+, -)', (N) => N && prolog.once('depth(N, D)', { N: N - 1 }).D + 1);
  t.deepEqual(prolog.once('depth(50, D)'), { D: 50 });
});

test('a later definition replaces an earlier one, in hot code too', (t) => {
  const prolog = defined('p(-)', () => 1);
  prolog.consultText('q(X) :- p(X).');
  const total = prolog.prepare('aggregate_all(sum(_X), (between(1, 5000, _), q(_X)), Sum)');
  t.deepEqual(total.once(), { Sum: 5000 });
  prolog.define('p(-)', () => 2);
  t.deepEqual(total.once(), { Sum: 10_000 });
});

test('exact passes exact inputs', (t) => {
  t.truthy(defined('p(+)', (x) => x instanceof Float, { exact: true }).once('p(1.0)'));
});

test('misuse gets an error that says what is wrong', (t) => {
  t.throws(() => defined('p(+)', () => true).once('p(_)'), {
    message: /not sufficiently instantiated/,
  });
  t.throws(() => defined('p(-)', () => delay(1)).once('p(_)'), {
    message: /use the asynchronous API/,
  });
  t.throws(() => defined('p(-, -)', () => 1).once('p(_, _)'), { message: /array of 2 values/ });
  t.throws(() => defined('p/1', () => 1), { message: /looks like name\(\+, -\)/ });
  t.throws(() => defined('atom_length(+, -)', () => 1), { message: /built in/ });
});

test('define: with no output, any result but true or false is an error that names it', async (t) => {
  const wrong = [undefined, null, 0, 1, 'false', []];
  for (const definition of wrong.flatMap((x) => [() => x, async () => x, () => [x].values()]))
    await t.throwsAsync(defined('may(+)', definition).onceAsync('may(eve)'), {
      message: /The definition of may\/1 must give true or false/,
    });
});
