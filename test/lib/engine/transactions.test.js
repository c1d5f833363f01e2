import test from 'ava';
import { pausable } from '../../support/pausing.js';
import { cases } from '../../support/prolog.js';

const program = `
:- dynamic balance/2, job/1.
balance(a, 100).
balance(b, 0).
add(Account, Sum) :- retract(balance(Account, Old)), New is Old+Sum, assertz(balance(Account, New)).
move(From, To, Sum) :- add(From, -Sum), add(To, Sum).
jobs(N) :- retractall(job(_)), forall(between(1, N, I), assertz(job(I))).
pop(X) :- retract(job(X)), !.
`;

test('a snapshot sees nothing of what others commit meanwhile', async (t) => {
  const { prolog, reach } = pausable({ program });
  const audit = 'snapshot((balance(a, A), pause, findall(_B, balance(b, _B), Bs)))';
  const finish = await reach(() => prolog.onceAsync(audit));
  prolog.once('forall(between(1, 20, _), move(a, b, 1)), transaction(move(a, b, 20))');
  t.deepEqual(prolog.all('balance(_, X)'), [{ X: 60 }, { X: 40 }]);
  t.deepEqual(await finish(), { A: 100, Bs: [0] });
});

test('a snapshot keeps its clauses through a reload, and can use a library loaded since', async (t) => {
  const { prolog, reach } = pausable();
  prolog.consultText(':- dynamic v/1.\nv(old).', { name: 'v' });
  const goal = 'snapshot((pause, findall(_X, v(_X), Xs), random_member(Y, [1])))';
  const finish = await reach(() => prolog.onceAsync(goal));
  prolog.consultText(':- dynamic v/1.\nv(new).', { name: 'v' });
  t.deepEqual(await finish(), { Xs: ['old'], Y: 1 });
  t.deepEqual(prolog.all('v(X)'), [{ X: 'new' }]);
});

test('a transaction that would lose an update is refused', async (t) => {
  const { prolog, reach } = pausable({ program });
  const finish = await reach(() => prolog.onceAsync('transaction((add(a, 1), pause))'));
  prolog.once('add(a, 5)');
  await t.throwsAsync(finish, { message: /conflict/ });
  t.deepEqual(prolog.all('balance(a, X)'), [{ X: 105 }]);
});

test('two transactions may remove the same clause', async (t) => {
  const { prolog, reach } = pausable({ program });
  const finish = await reach(() =>
    prolog.onceAsync('transaction((retract(balance(a, _)), pause))'),
  );
  prolog.once('transaction(retract(balance(a, _)))');
  t.deepEqual(await finish(), {});
});

test('the check of transaction/3 sees what others have committed', async (t) => {
  const { prolog, reach } = pausable({ program });
  const goal = 'transaction((pause, balance(a, Before)), (balance(a, After), add(a, 1)), lock)';
  const finish = await reach(() => prolog.onceAsync(goal));
  prolog.once('add(a, 5)');
  t.deepEqual(await finish(), { Before: 100, After: 105 });
  t.deepEqual(prolog.all('balance(a, X)'), [{ X: 106 }]);
});

cases(
  'a transaction',
  [
    [
      'keeps the logical update view of its own clauses',
      'snapshot((jobs(3), findall(_X, (job(_X), retractall(job(_)), assertz(job(0))), L)))',
      ['L = [1,2,3]'],
    ],
    [
      'gets back what an inner one took from a queue',
      'jobs(5), transaction((pop(A), pop(B), snapshot((pop(_), pop(_), pop(_))), pop(C))), pop(D)',
      ['A = 1, B = 2, C = 3, D = 4'],
    ],
    [
      'with bulk(true) tells listeners only of what it commits',
      `jobs(1), prolog_listen(job/1, [_A, _]>>write(_A)),
       with_output_to(atom(T), ( \\+ transaction((pop(_), fail), [bulk(true)]),
                                 transaction((assertz(job(2)), retract(job(2)), pop(_), write(in)), [bulk(true)]) ))`,
      ['T = inretract'],
    ],
    [
      'can read the clauses that it has erased',
      'jobs(1), snapshot((pop(_), transaction_updates([erased(_R)]), clause(H, true, _R)))',
      ['H = job(1)'],
    ],
    [
      'reports no update for a clause that came and went',
      'jobs(0), transaction((assertz(job(1)), transaction(pop(_)), transaction_updates(U)))',
      ['U = []'],
    ],
  ],
  { program },
);

cases(
  'a transaction',
  [
    [
      'can work through a long queue',
      `forall(between(1, 50000, _N), assertz(job(_N))),
       snapshot(aggregate_all(sum(_J), ( between(1, 50000, _), once(retract(job(_J))) ), Sum)), once(job(First))`,
      ['Sum = 1250025000, First = 1'],
    ],
    [
      'sees the head of a queue again after an inner one is undone',
      'snapshot(( retract(job(1)), snapshot(( retract(job(2)), retract(job(3)), once(job(In)) )), once(job(Out)) ))',
      ['In = 4, Out = 2'],
    ],
  ],
  { program: ':- dynamic job/1.' },
);
