import test from 'ava';
import {
  Atom,
  Compound,
  compound,
  Dict,
  Float,
  float,
  Handle,
  Prolog,
  PrologString,
  Rational,
  string,
  Variable,
} from '../../../dist/index.js';

const prolog = new Prolog();
const echo = (value, options) => prolog.once('Out = In', { In: value }, options).Out;
const written = (value) => prolog.once('format(atom(Text), "~q", [In])', { In: value }).Text;

const roundTrips = [
  ['text with quotes and a tree', `it's "🌳"\n), halt, (`],
  ['empty text', ''],
  ['the text []', '[]'],
  ['a big integer', -(2n ** 100n)],
  ['a float beyond the safe integers', 2 ** 60],
  ['NaN', NaN],
  ['infinity', -Infinity],
  ['minus zero', -0],
  ['null and the booleans', [null, true, false]],
  ['nested objects', { a: [{ b: null }, []], 'two words': { 7: 1.5 }, empty: {} }],
  ['a key called __proto__', JSON.parse('{"__proto__": {"x": 1}}')],
  ['a compound', compound('f', 1, compound('g'), ['x'])],
  ['a rational', new Rational(1, 3)],
];
for (const [about, value] of roundTrips)
  test(`gives back ${about}`, (t) => t.deepEqual(echo(value), value));

const inputs = {
  'a string as an atom': ['Ada', "'Ada'"],
  'string() as a string': [string('a'), '"a"'],
  'float() as a float': [float(1), '1.0'],
  'a small bigint as an integer': [7n, '7'],
  'bytes as a list': [Uint8Array.of(1, 255), '[1,255]'],
  'a rational in lowest terms': [new Rational(2, -4), '-1r2'],
  'a Dict with its tag': [new Dict('p', [[1, 'x']]), 'p{1:x}'],
};
for (const [about, [value, text]] of Object.entries(inputs))
  test(`takes ${about}`, (t) => t.is(written(value), text));

for (const [about, value] of Object.entries({
  'a function': () => {},
  'an invalid Date': new Date(NaN),
  'a Map': new Map(),
  undefined: [undefined],
}))
  test(`refuses ${about}, and names the input`, (t) => {
    t.throws(() => echo(value), {
      instanceOf: TypeError,
      message: new RegExp(`In holds ${about}`),
    });
  });

test('exact answers keep the types apart, and go back in unchanged', (t) => {
  const term = '[a, "a", true, 1, 1.0, t{k:"v", 1:x}]';
  const { X } = prolog.once(`X = ${term}`, {}, { exact: true });
  t.deepEqual(X.slice(0, 5), [
    new Atom('a'),
    new PrologString('a'),
    new Atom('true'),
    1,
    new Float(1),
  ]);
  t.deepEqual(X[5].tag, new Atom('t'));
  t.deepEqual(prolog.once(`X == ${term}`, { X }), {});
});

test('a variable is one object throughout an answer, and throughout the inputs', (t) => {
  const { X, Y } = prolog.once('X = f(Y, _)');
  t.true(Y instanceof Variable);
  t.is(X.args[0], Y);
  t.not(X.args[1], Y);
  t.deepEqual(prolog.once('A = 1, Out = B', { A: Y, B: Y }), { Out: 1 });
});

test('a partial list is a chain of compounds', (t) => {
  t.deepEqual(prolog.once('X = [a|b]').X, new Compound('[|]', ['a', 'b']));
});

test('cycles cross both ways', (t) => {
  const { X } = prolog.once('X = f(X)');
  t.is(X.args[0], X);
  t.deepEqual(prolog.once('cyclic_term(X)', { X }), {});
});

test('long lists and deep terms cross both ways', (t) => {
  t.is(echo(Array.from({ length: 1e6 }, (_, i) => i))[999_999], 999_999);
  let deep = 0;
  for (let i = 0; i < 100_000; i++) deep = compound('+', deep, 1);
  t.is(prolog.once('Sum is Deep', { Deep: echo(deep) }).Sum, 100_000);
});

test('a stream comes out as a handle that can be passed back', (t) => {
  const { S } = prolog.once('open_string("hi", S)');
  t.true(S instanceof Handle);
  t.deepEqual(prolog.once('read_string(S, _, Text), close(S)', { S }), { Text: 'hi' });
});

test('a Date is a time stamp', (t) => {
  const In = { at: new Date('2024-02-29T12:00:00.250Z') };
  const goal = "get_dict(at, In, X), stamp_date_time(X, date(Y, M, D, _, _, _, _, _, _), 'UTC')";
  t.deepEqual(prolog.once(goal, { In }), { X: 1_709_208_000.25, Y: 2024, M: 2, D: 29 });
});

test('a dict may be its own tag', (t) => {
  const { D } = new Prolog().once('D = T{a: 1}, T = D', {}, { exact: true });
  t.is(D.tag, D);
});
