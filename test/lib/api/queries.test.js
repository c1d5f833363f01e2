import { join } from 'node:path';
import test from 'ava';
import { compound, Prolog, PrologError } from '../../../dist/index.js';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

test('once, all and prepare bind inputs, and leave them and _names out of answers', (t) => {
  const prolog = createProlog({ program: 'parent(ada, bob). parent(ada, cy).' });
  t.deepEqual(prolog.once('parent(P, C), _Other = 1', { P: 'ada' }), { C: 'bob' });
  t.is(prolog.once('parent(P, _)', { P: 'X' }), undefined);
  const parent = prolog.prepare('parent(P, C)');
  t.deepEqual(parent.all({ P: 'ada' }), [{ C: 'bob' }, { C: 'cy' }]);
  for (const C of [undefined, [undefined], new Array(1)])
    t.throws(() => parent.once({ C }), {
      instanceOf: TypeError,
      message: /input C holds undefined/,
    });
  prolog.once('X = 1.');
  t.deepEqual(parent.all({ C: 'cy' }), [{ P: 'ada' }]);
  t.throws(() => parent.once({ Q: 1 }), { message: 'The goal has no variable called Q' });
});

test('a prepared query is not changed by a run that changes its terms', (t) => {
  const count = new Prolog().prepare('_T = n(0), arg(1, _T, N), nb_setarg(1, _T, 1)');
  t.deepEqual([count.once(), count.once()], [{ N: 0 }, { N: 0 }]);
});

test('leaving a loop runs clean-up handlers', async (t) => {
  const prolog = createProlog();
  const goal = 'setup_call_cleanup(true, between(1, inf, X), write(done))';
  for (const { X } of prolog.query(goal)) if (X === 3) break;
  for await (const { X } of prolog.queryAsync(goal)) if (X === 3) break;
  prolog.once(goal);
  t.is(prolog.stdout, 'donedonedone');
});

test('many queries are open at once, over one database', (t) => {
  const prolog = createProlog({ program: ':- dynamic n/1. n(1). n(2).' });
  const open = Array.from({ length: 100 }, (_, K) => prolog.query('n(_N), X is _N * K', { K }));
  t.is(open.map((query) => query.next().value.X)[7], 7);
  prolog.once('assertz(n(3))');
  t.deepEqual(open.map((query) => [...query])[7], [{ X: 14 }]);
  t.is(prolog.all('n(_)').length, 3);
});

test('instances share no clauses, flags, operators or globals', (t) => {
  new Prolog().once(
    'assertz(a), op(200, xfx, ~>), set_prolog_flag(double_quotes, codes), nb_setval(k, 1)',
  );
  const goal =
    '\\+ current_predicate(a/0), \\+ current_op(_, _, ~>), \\+ nb_current(k, _), string("s")';
  t.deepEqual(new Prolog().once(goal), {});
});

test('a ball is a PrologError with its term', (t) => {
  const prolog = new Prolog();
  const error = t.throws(() => prolog.once('atom_length(f(x), _)'), { instanceOf: PrologError });
  t.is(error.term.args[0].name, 'type_error');
  t.regex(error.message, /atom_length\/2: Type error/);
  const ball = t.throws(() => prolog.once('throw(mine(1))'), { message: /mine\(1\)/ });
  t.deepEqual(ball.term, compound('mine', 1));
});

test('a syntax error in a goal has its place', (t) => {
  const { location } = t.throws(() => new Prolog().once('true,\nf(a b)'), {
    message: /Syntax error/,
  });
  t.is(location.line, 2);
});

for (const [about, clause] of [
  ['a syntax error', 'b(x y).'],
  ['an error in a directive', ':- atom_length(_, _).'],
  ['a clause for a built-in', 'atom_length(a, 1).'],
])
  test(`consult throws ${about} with its file and line`, async (t) => {
    const file = join(temporaryFolder({ 'bad.pl': `a.\n${clause}\n` }), 'bad.pl');
    const error = t.throws(() => createProlog().consult(file), { message: /bad\.pl:2/ });
    t.like(error.location, { file, line: 2 });
    t.is((await t.throwsAsync(createProlog().consultTextAsync(`a.\n${clause}`))).location.line, 2);
  });

test('consultText replaces text of the same name', (t) => {
  const prolog = createProlog();
  prolog.consultText('v(1).', { name: 'rules' });
  prolog.consultText('v(2).', { name: 'rules' });
  t.deepEqual(prolog.all('v(X)'), [{ X: 2 }]);
  t.is(prolog.stderr, '');
});

test('the standard streams are the host’s', (t) => {
  const pieces = ['f(', 'é).\n'];
  const prolog = createProlog({ stdin: () => pieces.shift() ?? '' });
  prolog.once('read(X), print(X), format(user_error, "oh", [])');
  t.deepEqual([prolog.stdout, prolog.stderr], ['f(é)', 'oh']);
});

test('halt ends the query, not the host or the instance', (t) => {
  const prolog = createProlog();
  const { term } = t.throws(() => prolog.once('catch(halt(3), _, true)'), {
    instanceOf: PrologError,
  });
  t.deepEqual(term, compound('unwind', compound('halt', 3)));
  t.deepEqual(prolog.once('write(on), X = 1'), { X: 1 });
  t.is(prolog.stdout, 'on');
});

for (const [options, message] of [
  [{ permission: {} }, /no option called permission/],
  [{ permissions: { read: '/data' } }, /read must be true, false or an array/],
  [{ limits: { time: 1 } }, /no limit called time/],
  [{ limits: { timeout: -1 } }, /timeout must be a number/],
  [{ tier: 'fast' }, /tier must be one of/],
  [{ files: { a: 1 } }, /file a must be a string/],
])
  test(`refuses the options ${JSON.stringify(options)}`, (t) => {
    t.throws(() => new Prolog(options), { instanceOf: TypeError, message });
  });

const isRefused = (prolog, goal, inputs) =>
  prolog.once(`catch((${goal}, fail), error(permission_error(_, _, _), _), true)`, inputs) !==
  undefined;

test('by default a program may only read', (t) => {
  const File = join(temporaryFolder({ a: 'x' }), 'a');
  const prolog = new Prolog();
  t.false(isRefused(prolog, 'read_file_to_string(File, _, [])', { File }));
  t.true(isRefused(prolog, 'open(File, write, _)', { File }));
  t.true(isRefused(prolog, 'delete_file(File)', { File }));
  t.true(isRefused(prolog, 'shell(true)'));
});

test('a list of folders grants those alone, and the libraries still load', (t) => {
  const folder = temporaryFolder({ 'in/a': 'x', b: 'y' });
  const prolog = new Prolog({ permissions: { read: [join(folder, 'in')] } });
  t.false(isRefused(prolog, 'open(File, read, _S), close(_S)', { File: join(folder, 'in/a') }));
  t.true(isRefused(prolog, 'open(File, read, _)', { File: `${folder}/in/../b` }));
  t.deepEqual(prolog.once('sum_list([1, 2], X)'), { X: 3 });
});

test('files in memory take the place of the disk', (t) => {
  const prolog = createProlog({
    files: { 'app/main.pl': ':- include(part).', 'app/part.pl': 'p(é).' },
  });
  prolog.consult('app/main');
  t.deepEqual(prolog.once('p(X)'), { X: 'é' });
  prolog.once(
    `tell('app/log'), write(a), told, append('app/log'), write(b), told, rename_file(app, moved)`,
  );
  t.deepEqual(prolog.once(`read_file_to_string('moved/log', X, [])`), { X: 'ab' });
  prolog.once(`delete_file('moved/log'), make_directory('moved/sub')`);
  t.deepEqual(prolog.once(`expand_file_name('moved/*', X)`).X, [
    'moved/main.pl',
    'moved/part.pl',
    'moved/sub',
  ]);
  t.true(isRefused(prolog, 'delete_directory(moved)'));
  t.throws(() => prolog.consult(import.meta.filename), { message: /does not exist/ });
});
