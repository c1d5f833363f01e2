import test from 'ava';
import { Prolog, Validator } from '../../../dist/index.js';

function findings(rules, files, options) {
  const validator = new Validator({ rules: [{ file: 'rules.pl', content: rules }], ...options });
  const inputs = Object.entries(files).map(([file, content]) => ({ file, content }));
  return validator
    .validate(inputs)
    .findings.map(({ file, line, message }) => `${file}:${line} ${message}`);
}

const holds = (goal, options) =>
  findings(`check(r, json(J)) :- must(J, (${goal}), no).`, { 'a.json': '1' }, options);

for (const goal of [
  '0.1 + 0.2 =:= 0.3',
  '1.1 - 1 =:= 0.1',
  '19.99 * 3 =:= 59.97',
  '0.3 / 0.1 =:= 3',
  '1234567890123.45 + 0.01 =:= 1234567890123.46',
  '99999999.99 * 1.19 =:= 118999999.9881',
  'round(1.005 * 100) =:= 101',
  'X is 0.1 * 3, format(atom(\'0.3 0.30\'), "~w ~2f", [X, X]), number(X)',
  'aggregate_all(sum(0.01), between(1, 100000, _), 1000.0)',
  'findall(0.1, between(1, 5000, _), L), sum_list(L, 500.0)',
  'in_range(5, 1, 5), in_range(-2.5, -inf, 0), \\+ in_range(n/a, 1, 5), \\+ in_range(6, 1, 5)',
  "in_range('2026-03-14', '2026-01-01', inf), \\+ in_range('2025-12-31', '2026-01-01', inf)",
  `valid_date('2024-02-29'), valid_date("2026-12-31"), \\+ valid_date('2026-02-29'), \\+ valid_date(1)`,
  "parse_date('1.3.2026', 'D.M.YYYY', '2026-03-01'), \\+ parse_date('13/01/2026', 'MM/DD/YYYY', _)",
  "parse_date('31 Jan 2026', 'D MMM YYYY', '2026-01-31')",
  "days_between('2024-02-28', '2024-03-01', 2)",
  `matches_pattern('AB-12', "[A-Z]+-\\\\d+|x"), \\+ matches_pattern('AB-12x', "[A-Z]+-\\\\d+|x")`,
])
  test(`in a rule, ${goal}`, (t) => t.deepEqual(holds(goal), []));

test('amounts are exact in code that was compiled for floats before', (t) => {
  const prolog = new Prolog();
  const sum = 'findall(0.1, between(1, 50000, _), _L), sum_list(_L, S)';
  const binary = prolog.once(sum).S;
  t.not(binary, 5000);
  t.deepEqual(holds(`${sum.replaceAll('_L', 'L')}, S =:= 5000`, { prolog }), []);
  t.is(prolog.once(sum).S, binary);
});

const STOCK = { 'a.csv': 'n,price\nn/a,2\n0,3\n,4\n5,1' };
const bodies = {
  'in must/3': 'csv(Rs)) :- member(R, Rs), must(R/n, R.n > 0, none)',
  'before must/3': 'csv(Rs)) :- member(R, Rs), V is R.n * R.price, must(R, V > 0, none)',
  'in a helper': 'csv(Rs)) :- nth1(_, Rs, R), positive(R)',
  'after a cut': 'csv(Rs)) :- !, ( Rs = [] -> true ; member(R, Rs), positive(R) )',
  'in forall/2': 'csv(Rs)) :- forall(member(R, Rs), positive(R))',
  'in maplist/2': 'csv(Rs)) :- maplist(positive, Rs)',
  'on a row': 'row(R)) :- positive(R)',
};
for (const [about, body] of Object.entries(bodies)) {
  test(`an error ${about} is a finding at its record, and the rule goes on`, (t) => {
    const rules = `check(r, ${body}. positive(R) :- V is R.n * R.price, must(R, V > 0, none).`;
    t.deepEqual(findings(rules, STOCK), [
      "a.csv:2 'n/a' is not a number",
      'a.csv:3 none',
      'a.csv:4 a number is missing',
    ]);
  });
}

test('a missing key, a digit in quotes and any other ball are findings', (t) => {
  const rules = `check(r, json(L)) :- member(D, L), must(D, D.n > 9, small).
    check(s, json([D|_])) :- throw(odd(D.m)).`;
  t.deepEqual(findings(rules, { 'a.json': '[\n{"m": 1},\n{"n": "5"}]' }), [
    'a.json:2 there is no key n',
    'a.json:2 the rule could not check this: odd(1)',
    'a.json:3 "5" is not a number',
  ]);
});

test('text where xpath/3 wants a number is a finding', (t) => {
  const rules = `check(r, xml(D)) :- xpath(D, //n(number), N), must(D, N < 3, big).
    check(s, xml(D)) :- xpath(D, //n(@q(number)), _).`;
  t.deepEqual(findings(rules, { 'a.xml': '<a>\n<n>1,5</n>\n<n q="x">2</n>\n<n q="1">1</n></a>' }), [
    "a.xml:2 '1,5' is not a number",
    'a.xml:3 x is not a number',
  ]);
});

test('a file without checks is named, unless there are no rules', (t) => {
  const files = { 'a.xml': '<a/>', 'b.xml': '<b/>' };
  t.deepEqual(findings('check(r, xml(D)) :- xpath(D, //a, A), must(A, true, no).', files), [
    'b.xml:1 no rule or shape made a check on this file',
  ]);
  t.deepEqual(new Validator().validate({ file: 'b.xml', content: '<b/>' }).findings, []);
});

const INVOICES = {
  'a.xml': '<bill xmlns="urn:b" xmlns:x="urn:x"><sum x:unit="a">1</sum><x:sum>9</x:sum></bill>',
  'b.xml':
    '<p:bill xmlns:p="urn:b"><p:sum xmlns:y="urn:x" y:unit="b">2</p:sum><z:sum xmlns:z="urn:x">8</z:sum></p:bill>',
};
for (const [goal, expected] of [
  ['xpath(D, //sum(text), V)', ['1', '2']],
  ['xpath(D, //b:bill/b:sum(text), V)', ['1', '2']],
  ["xpath(D, //'b:sum'(text), V)", ['1', '2']],
  ["xpath(D, //('urn:x':sum(text)), V)", ['9', '8']],
  ["xpath(D, //'p:sum'(text), V)", ['2']],
  ['xpath(D, //(V:bill), _)', ['urn:b', 'urn:b']],
  ['xpath(D, //sum(@o:unit), V)', ['a', 'b']],
  ['findall(B, xpath(D, //bill, B), [C]), xpath(C, o:sum(text), V)', ['9', '8']],
]) {
  test(`matches by namespace in ${String(goal)}`, (t) => {
    const rules = `:- xml_register_prefix(b, 'urn:b'), xml_register_prefix(o, 'urn:x').
      check(r, xml(D)) :- must(D, true, no), ${String(goal)}, must(D, fail, V).`;
    t.deepEqual(
      findings(rules, INVOICES).map((text) => text.split(' ')[1]),
      expected,
    );
  });
}

test('keys are unique within a file', (t) => {
  const rules = `check(id, row(R)) :- must_be_unique(R/id), must_be_unique(R/[a, b]).
    check(sku, json(L)) :- member(D, L), must_be_unique(D, D.sku).`;
  const files = {
    'a.csv': 'id,a,b\n1,x,y\n2,xy,\n1,é,Ā\n3,x,y',
    'b.csv': 'id,a,b\n1,x,y',
    'c.json': '[{"sku": "t"},\n{"sku": "t"}]',
  };
  t.deepEqual(findings(rules, files), [
    'a.csv:4 1 is already on line 2',
    'a.csv:5 [x,y] is already on line 2',
    'c.json:2 "t" is already on line 1',
  ]);
});

test('among many keys, just the repeated ones are found', (t) => {
  const keys = Array.from({ length: 5000 }, (_, n) => `k${n % 4998}`);
  t.deepEqual(
    findings('check(id, row(R)) :- must_be_unique(R/id).', { 'a.csv': `id\n${keys.join('\n')}` }),
    ['a.csv:5000 k0 is already on line 2', 'a.csv:5001 k1 is already on line 3'],
  );
});

test('references are looked up in the nearest table of that name', (t) => {
  const rules = `check(r, row(orders, R)) :-
      must(R, in_column(R.who, people, id), who),
      must(R, in_column([R.sku, R.size], 'stock.json', [sku, size]), what).
    check(other, D) :- must(D, true, no).`;
  const files = {
    'a/orders.csv': 'who,sku,size\n1,t,7\n2,t,8',
    'a/people.csv': 'id\n1',
    'b/orders.csv': 'who,sku,size\n1,t,7\n2,t,7',
    'b/people.csv': 'id\n2',
    'stock.json': '[{"sku": "t", "size": "7"}]',
  };
  t.deepEqual(findings(rules, files), [
    'a/orders.csv:3 what',
    'a/orders.csv:3 who',
    'b/orders.csv:2 who',
  ]);
  t.throws(() => findings(rules, { 'orders.csv': 'who\n1' }), { message: /people/ });
});
