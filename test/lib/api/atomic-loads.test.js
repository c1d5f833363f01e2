import test from 'ava';
import { pausable } from '../../support/pausing.js';
import { answers, createProlog } from '../../support/prolog.js';

const POLICY = 'banned(eve).\nbanned(mal).\nlimit(10).\n';

const values = (prolog, goal) => prolog.all(goal).map(({ X }) => X);

for (const fault of ['banned(a b).', ':- throw(no).', ':- initialization(throw(no)).']) {
  test(`a load that ends in ${fault} leaves the old program`, async (t) => {
    const prolog = createProlog();
    prolog.consultText(`${POLICY}:- dynamic seen/1.\nseen(1).`, { name: 'policy' });
    prolog.once('assertz(seen(2))');
    const text = `banned(zed).\nfresh.\n:- retract(seen(2)), assertz(seen(3)).\n${fault}\n`;
    t.throws(() => prolog.consultText(text, { name: 'policy' }));
    t.deepEqual(values(prolog, 'banned(X) ; limit(X) ; seen(X)'), ['eve', 'mal', 10, 1, 2]);
    t.deepEqual(await answers('fresh', { prolog }), ['raises existence_error(procedure,fresh/0)']);
    prolog.consultText('banned(zed).', { name: 'policy' });
    t.deepEqual(values(prolog, 'banned(X) ; seen(X)'), ['zed', 2]);
  });
}

test('a load that times out leaves the old program', (t) => {
  const prolog = createProlog();
  prolog.consultText(POLICY, { name: 'policy' });
  const text = 'banned(zed).\n:- repeat, fail.';
  t.throws(() => prolog.consultText(text, { name: 'policy', timeout: 50 }));
  t.deepEqual(values(prolog, 'banned(X)'), ['eve', 'mal']);
});

test('a failed load restores declarations, exports and imports', async (t) => {
  const files = { 'other.pl': ':- module(other, [extra/0]).\nextra.' };
  const prolog = createProlog({ files });
  const old =
    ':- module(paths, [path/2]).\n:- table path/2.\npath(X, Y) :- path(Y, X).\npath(a, b).';
  prolog.consultText(old, { name: 'paths' });
  const text = ':- module(paths, []).\n:- use_module(user:other).\npath(c, d).\noops oops.';
  t.throws(() => prolog.consultText(text, { name: 'paths' }));
  t.deepEqual(values(prolog, 'path(b, X)'), ['a']);
  t.deepEqual(await answers('module_property(paths, exports(E))', { prolog }), ['E = [path/2]']);
  t.throws(() => prolog.once('extra'));
  t.truthy(prolog.once('use_module(other), extra'));
});

test('a library that a failed load brought in still works', (t) => {
  const prolog = createProlog();
  t.throws(() => prolog.consultText('a.\n:- use_module(library(dcg/basics)).\nb b.'));
  t.deepEqual(values(prolog, 'use_module(library(dcg/basics)), phrase(integer(X), `12`)'), [12]);
});

test('other queries see the old program until a load ends, however hot it is', async (t) => {
  const { prolog, reach } = pausable();
  prolog.consultText(POLICY, { name: 'policy' });
  prolog.consultText('count(N) :- aggregate_all(count, (between(1, 2000, _), banned(_)), N).');
  const text = 'banned(zed).\n:- count(2000), pause, count(2000).\nlimit(20).';
  const finish = await reach(() => prolog.consultTextAsync(text, { name: 'policy' }));
  t.deepEqual(values(prolog, 'count(X) ; limit(X)'), [4000, 10]);
  await finish();
  t.deepEqual(values(prolog, 'count(X) ; limit(X)'), [2000, 20]);
  t.is(prolog.stderr, '');
});

for (const [ending, expected] of Object.entries({
  true: ['front', 'b', 'other', 'own'],
  'throw(no)': ['a', 'b', 'other'],
})) {
  test(`what others change during a load that ends in ${ending} stays`, async (t) => {
    const { prolog, reach } = pausable();
    prolog.once('forall(member(X, [a, b, c]), assertz(item(X)))');
    const text = `:- retract(item(a)), asserta(item(front)), assertz(item(own)), pause,
                     \\+ item(c), item(other), ${ending}.`;
    const finish = await reach(() => prolog.consultTextAsync(text));
    prolog.once('retract(item(c)), assertz(item(other))');
    prolog.define('late', () => true);
    await finish().catch(() => {});
    t.deepEqual(values(prolog, 'late, item(X)'), expected);
    t.is(prolog.stderr, '');
  });
}

test('of two loads of one source that overlap, the one that ends last stands', async (t) => {
  const { prolog, reach } = pausable();
  prolog.consultText(POLICY, { name: 'policy' });
  const finish = await reach(() =>
    prolog.consultTextAsync('banned(slow).\n:- pause.', { name: 'policy' }),
  );
  prolog.consultText('banned(quick).', { name: 'policy' });
  await finish();
  t.deepEqual(values(prolog, 'banned(X)'), ['slow']);
});

test('a query or load that a directive makes through the host is part of the load', (t) => {
  const prolog = createProlog();
  prolog.define('nested', () => {
    prolog.consultText('inner(1).');
    t.throws(() => prolog.consultText('broken(1).\nb b.'));
    t.deepEqual(values(prolog, 'outer(X) ; inner(X) ; current_predicate(broken/X)'), [0, 1]);
    return true;
  });
  t.throws(() => prolog.consultText('outer(0).\n:- nested.\n:- throw(no).'), { message: /no/ });
  t.is(prolog.once('current_predicate(inner/1)'), undefined);
  prolog.consultText('outer(0).\n:- nested.');
  t.deepEqual(values(prolog, 'inner(X)'), [1]);
});

test('a reload forgets the tables that the old clauses filled', (t) => {
  const prolog = createProlog();
  prolog.consultText(':- table refused/1.\nrefused(X) :- banned(X).');
  prolog.consultText(POLICY, { name: 'policy' });
  t.deepEqual(values(prolog, 'refused(X)'), ['eve', 'mal']);
  prolog.consultText('banned(zed).', { name: 'policy' });
  t.deepEqual(values(prolog, 'refused(X)'), ['zed']);
});

for (const [about, directive] of Object.entries({
  alone: 'true',
  'while a library loads': 'use_module(library(ugraphs))',
})) {
  test(`a source that is reloaded ${about} keeps its place in a shared predicate`, (t) => {
    const prolog = createProlog();
    const load = (name, body) => prolog.consultText(`:- multifile rule/1.\n${body}`, { name });
    for (const name of ['a', 'b', 'c']) load(name, `rule(${name}).`);
    load('b', `rule(b1).\n:- ${directive}.\nrule(b2).`);
    t.deepEqual(values(prolog, 'rule(X)'), ['a', 'b1', 'b2', 'c']);
  });
}

const SETTINGS = `:- op(700, xfx, likes), op(0, xfx, hates), op(200, xfy, +), use_module(library(record)).
:- set_prolog_flag(double_quotes, codes), set_prolog_flag(unknown, fail).
:- set_prolog_flag(occurs_check, false), set_prolog_flag(prefer_rationals, true).
:- set_prolog_flag(fresh, 1), create_prolog_flag(made, 1, [access(read_only)]).`;
const settings = (prolog) =>
  answers(
    `findall(_N-_P, (member(_N, [likes, hates, +, record]), current_op(_P, _, _N)), Operators),
     findall(_V, (member(_F, [double_quotes, unknown, occurs_check, prefer_rationals, fresh, made]),
                  current_prolog_flag(_F, _V)), Flags),
     ( _X = f(_X) -> Cycles = yes ; Cycles = no )`,
    { prolog },
  );

for (const [about, text] of Object.entries({
  throws: `${SETTINGS}\n:- throw(no).`,
  'times out': `${SETTINGS}\n:- repeat, fail.`,
  'throws after an inner load': ':- load_files(settings, [on_error(throw)]), throw(no).',
})) {
  test(`a load that ${about} leaves the old operators and flags`, async (t) => {
    const prolog = createProlog({ files: { 'settings.pl': SETTINGS } });
    prolog.once('op(700, xfx, hates), set_prolog_flag(occurs_check, true)');
    const before = await settings(prolog);
    t.throws(() => prolog.consultText(text, about === 'times out' ? { timeout: 500 } : {}));
    t.deepEqual(await settings(prolog), before);
    prolog.consultText(SETTINGS);
    t.deepEqual(values(prolog, 'current_op(X, _, likes) ; current_prolog_flag(made, X)'), [700, 1]);
  });
}

for (const [ending, expected] of Object.entries({ true: [200, 700], 'throw(no)': [200] })) {
  test(`operators and flags that others set during a load that ends in ${ending} stay`, async (t) => {
    const { prolog, reach } = pausable();
    const text = `:- op(700, xfx, own), set_prolog_flag(float_format, '~2f'), pause, ${ending}.`;
    const finish = await reach(() => prolog.consultTextAsync(text));
    t.deepEqual(values(prolog, 'current_op(X, _, own)'), []);
    prolog.once("op(200, xfx, other), set_prolog_flag(float_format, '~3f')");
    await finish().catch(() => {});
    t.deepEqual(values(prolog, 'current_op(X, _, other) ; current_op(X, _, own)'), expected);
    t.deepEqual(values(prolog, 'current_prolog_flag(float_format, X)'), [
      ending === 'true' ? '~2f' : '~3f',
    ]);
  });
}

test('a module that fails to load again keeps its syntax and exported operators', (t) => {
  const prolog = createProlog();
  const old = ':- module(m, [op(700, xfx, old)]).\n:- set_prolog_flag(double_quotes, atom).';
  prolog.consultText(old, { name: 'm' });
  t.throws(() => prolog.consultText(':- module(m, [op(700, xfx, new)]).\nb b.', { name: 'm' }));
  const goal = `module_property(m, exported_operators([op(_, _, X)])) ; current_op(X, _, m:new)
    ; current_prolog_flag(m:double_quotes, X)`;
  t.deepEqual(values(prolog, goal), ['old', 'atom']);
});
