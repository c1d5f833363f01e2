import { join } from 'node:path';
import test from 'ava';
import { runCommand, temporaryFolder } from '../../support/prolog.js';
import { session } from './_session.js';

const DATA = {
  'shop.xml': '<shop><item>tea</item></shop>',
  'page.html': '<ul><li>one</ul>',
  'config.json': '{"port": 80}',
  'events.jsonl': '{"id": 1}\n\n{"id": 2}\n',
  'towns.csv': 'zip,size,size\n007,1.50,3\n',
  'graph.ttl': '@prefix ex: <http://example.org/> . ex:a ex:b ex:c .',
};

test('--data loads each format, and the queries that it suggests work', (t) => {
  const args = ['--data', ...Object.keys(DATA)];
  const suggested = [...session(args, DATA).stderr.matchAll(/^% +\?- (.*)\.$/gm)];
  const { stdout } = session(
    args,
    DATA,
    suggested.map(([, goal]) => `once((${goal})).\n`).join(''),
  );
  t.deepEqual(stdout.trim().split('\n\n'), [
    'Text = tea.',
    'Text = one.',
    'Key = port,\nValue = 80.',
    'id\n--\n 1\n 2\n(2 answers)\ntrue.',
    'zip  size  column_3\n---  ----  --------\n007   1.5         3\n(1 answer)\ntrue.',
    'Subject = ex:a,\nPredicate = ex:b,\nObject = ex:c.',
  ]);
});

test('--data names a file that it cannot load', (t) => {
  for (const file of ['absent.csv', 'notes.txt', 'cut.json']) {
    const { status, stderr } = session(['--data', file], { 'notes.txt': '', 'cut.json': '{' });
    t.is(status, 1);
    t.true(stderr.includes(file), stderr);
  }
});

test('--data says what it found', (t) => {
  const files = {
    'stock.csv': 'sku,price,since\na,1,2026-01-31\nb,2.5,\nc,n/a,2026-02-01\n',
    'shop.xml': '<shop><item>tea</item><item/></shop>',
    'graph.ttl': '@prefix ex: <http://example.org/> . ex:a a ex:tree . ex:b a ex:tree .',
  };
  const { stderr } = session(['--data', ...Object.keys(files)], files);
  t.regex(stderr, /3 rows\n% +sku +text\n% +price +decimal, 1 text\n% +since +date, 1 empty\n/);
  t.regex(stderr, /elements: item \(2\), shop \(1\)/);
  t.regex(stderr, /classes: ex:tree \(2\)/);
});

const SHOP = {
  'orders.csv': 'id,customer\n1,7\n2,8\n3,7\n4,9\n',
  'customers.jsonl': '{"id": 7, "name": "Ada"}\n{"id": 8, "name": "Bo"}\n{"id": 7.0}\n[7]\n',
};

const query = (goal, files) =>
  session(['--data', ...Object.keys(files), '--query', goal, '--format', 'csv'], files);

for (const search of [
  'row(customers, _{id:_C, name:Name})',
  'row(customers, _R), is_dict(_R), get_dict(id, _R, _C), Name = _R.name',
  'row(customers, _R), get_dict(id, _R, _C), Name = _R.name',
  'row(customers, _R), _R.id == _O.customer, Name = _R.name',
])
  test(`rows join by ${search}`, (t) => {
    const goal = `row(orders, _O), Id = _O.id, _C = _O.customer, ${search}`;
    t.is(query(goal, SHOP).stdout, 'Id,Name\n1,Ada\n2,Bo\n3,Ada\n');
  });

test('a join looks only at the rows that fit', (t) => {
  const files = {
    'a.csv': `id,next\n${Array.from({ length: 2000 }, (_, i) => `${i},${i + 1}\n`).join('')}`,
  };
  const goal = `call_with_inference_limit(aggregate_all(count, (row(a, _A), row(a, _B), _B.id == _A.next), N), 400000, R)`;
  t.is(query(goal, files).stdout, 'N,R\n1999,!\n');
});

test('a goal with an effect sees every row, and a column that is not there is an error', (t) => {
  const files = { 'orders.csv': SHOP['orders.csv'] };
  t.is(query('row(orders, _O), write(x), _O.id == 2, A = 1', files).stdout, 'xxxxA\n1\n');
  for (const goal of ['row(orders, _{number:1})', 'row(orders, _O), _O.number == 1'])
    t.like(query(goal, files), { status: 2, stdout: '' });
});

const AWKWARD = String.raw`member(V, ['=1+1', '+41 79', '@a', -5, '-5', 'a,"b"', 'x\ny', '007', 1.5, 12345678901234567890, f(x), '\e[0m'])`;

test('--query prints CSV in which no text is a formula', (t) => {
  t.is(
    session(['--query', AWKWARD, '--format=csv'], {}).stdout,
    `V\n'=1+1\n'+41 79\n'@a\n-5\n-5\n"a,""b"""\n"x\ny"\n007\n1.5\n12345678901234567890\nf(x)\n\x1b[0m\n`,
  );
});

test('--query prints JSON, with nested values and the keys in order', (t) => {
  const { stdout } = session(
    ['--query', 'Z = _{b:[1, "x"], a:null}, A = "é", true', '--format', 'json'],
    {},
  );
  t.is(stdout, '[\n  {"Z.a": null, "Z.b": [1, "x"], "A": "é"}\n]\n');
});

test('a table lines up wide characters, and passes no control character on', (t) => {
  const { stdout } = session(['--query', String.raw`member(A-B, ['木'-1, 'a\e\n'-10])`], {});
  t.is(stdout, 'A          B\n--------  --\n木         1\na\\x1b\\\\n  10\n');
});

test('export/2 writes a workbook that reads back, with text as text', async (t) => {
  const cwd = temporaryFolder({ 'a.csv': 'x\n1\n' });
  await runCommand(['--data', 'a.csv', '-g', `export((${AWKWARD}), 'out.xlsx')`, '-t', 'halt'], {
    cwd,
  });
  const words = [
    '--data',
    join(cwd, 'out.xlsx'),
    '--query',
    'row(out, Row)',
    '--format',
    'json',
    '--csv-text=v',
  ];
  t.deepEqual(
    JSON.parse((await runCommand(words)).stdout).map(({ v }) => v),
    [
      '=1+1',
      '+41 79',
      '@a',
      '-5',
      '-5',
      'a,"b"',
      'x\ny',
      '007',
      '1.5',
      '12345678901234567890',
      'f(x)',
      '\x1b[0m',
    ],
  );
});

test('export/2 leaves a file alone if the goal raises an error, or the format is unknown', (t) => {
  const goals =
    "catch(export((X = 1 ; throw(oops)), 'a.csv'), oops, true), read_file_to_string('a.csv', S, []), write(S), export(true, 'a.doc')";
  const { stdout, stderr } = session(['--data', 'a.csv', '-g', goals], { 'a.csv': 'x\n1\n' });
  t.is(stdout, 'x\n1\n');
  t.regex(stderr, /name it \.csv, \.tsv, \.json or \.xlsx/);
});

test("a program's own show/1 stays", (t) => {
  const files = { 'a.csv': 'x\n1\n', 'own.pl': 'show(X) :- writeln(own(X)).' };
  t.like(session(['--data', 'a.csv', 'own.pl', '-g', 'show(a)', '-t', 'halt'], files), {
    stdout: 'own(a)\n',
    stderr: '',
  });
});

test('Tab is offered columns, tables, prefixes and the names that have one', (t) => {
  const files = {
    'stock.csv': 'sku,price\na,1\n',
    'g.ttl': '@prefix ex: <http://e/> . ex:a ex:age 3 .',
  };
  const offered = (after) =>
    query(`'$data_completions'(${after}, _Words), member(Word, _Words)`, files).stdout.split('\n');
  t.deepEqual(offered("'.'"), ['Word', 'sku', 'price', '']);
  t.deepEqual(offered('ex'), ['Word', 'age', '']);
  t.true(['stock', 'price', 'ex:'].every((word) => offered('[]').includes(word)));
});

test('--data asks for the name of N-Quads on standard input, so that no graph is lost', (t) => {
  const quads = '<a:s> <a:p> <http://example.org/o> <a:g> .\n';
  const words = ['--data', '-', '--query', 'rdf(_, _, _, Graph:_)', '--format', 'csv'];
  t.regex(session(words, {}, quads).stderr, /--stdin-name/);
  t.is(session([...words, '--stdin-name', 'a.nq'], {}, quads).stdout, 'Graph\na:g\n');
});
