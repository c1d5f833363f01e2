// Libraries that report on the standard streams and set the exit status.
import test from 'ava';
import { runCommand, temporaryFolder } from '../support/prolog.js';

const run = (files, args) => runCommand(args, { cwd: temporaryFolder(files) });
const unit = (tests) => `:- begin_tests(u).\n${tests.join('\n')}\n:- end_tests(u).\n`;
const runTests = (text, goal = 'run_tests') =>
  run({ 't.pl': text }, ['-g', goal, '-t', 'halt', 't.pl']);

test('plunit passes tests of every kind', async (t) => {
  const { status, stderr } = await runTests(
    unit([
      'test(plain) :- true.',
      'test(value, X == 1) :- X = 1.',
      'test(claims, [true(X > 0), true(X < 2)]) :- X = 1.',
      'test(fails, fail) :- fail.',
      'test(raises, error(instantiation_error)) :- atom_length(_, _).',
      'test(all, all(X == [1,2])) :- member(X, [1,2]).',
      'test(set, set(X == [1,2])) :- member(X, [2,1,2]).',
      'test(each, forall(member(X, [1,2]))) :- X > 0.',
      'test(choice, nondet) :- member(_, [1,2]).',
      'test(shared, [setup(X = 1), cleanup(X == 1)]) :- X == 1.',
      'test(finite, [sto(finite_trees), fail]) :- same(X, f(X)).',
      'test(skipped, condition(fail)) :- fail.',
      'same(X, X).',
    ]),
  );
  t.regex(stderr, /^% PL-Unit: u \.{12} passed [\d.]+ sec\n% All 12 tests passed\n$/);
  t.is(status, 0);
});

const failures = [
  ['test(a) :- fail.', 't.pl:2:\n\ttest a: failed'],
  ['test(b, X == 1) :- X = 2.', 'using ==)\nERROR:     Expected: 1\nERROR:     Got:      2'],
  ['test(c) :- atom_length(_, _).', 'test c: received error: atom_length/2: Arguments are not'],
  ['test(d, throws(x)) :- throw(y).', 'test d: wrong error'],
  ['test(e, throws(x)) :- true.', 'test e: no_exception'],
  ['test(f, fail) :- true.', 'test f: must fail but succeeded'],
  ['test(g, all(X == [1])) :- member(X, [1,2]).', 'test g: wrong "all" answer'],
  ['test(h, forall(member(X, [1,2]))) :- X > 1.', 'test h (forall bindings = [1]): failed'],
  ['test(i) :- assertion(1 = 2).', 'test i: assertion failed\n\tAssertion: 1=2'],
  ['test(j, setup(fail)) :- true.', 'test j: setup failed'],
  ['test(k, timeout(0.05)) :- repeat, fail.', 'test k: received error: Time limit exceeded'],
  ['test(l) :- member(_, [1,2]).', 'Test l: Test succeeded with choicepoint'],
  ['test(m, blocked(later)) :- fail.', 'test m: later'],
  ['test(n, fixme(soon)) :- fail.', '% all 1 tests flagged FIXME failed'],
];

test('plunit reports each failure and exits with status 1', async (t) => {
  const { status, stderr } = await runTests(unit(failures.map(([text]) => text)));
  for (const [, report] of failures) t.true(stderr.includes(report), `${report} in ${stderr}`);
  t.regex(stderr, /% 11 tests failed\n% 2 tests passed/);
  t.is(status, 1);
});

test('plunit skips units when told never to load them', async (t) => {
  const text = `:- set_test_options([load(never)]).\n${unit(['test(a) :- fail.'])}after.\n`;
  const { status, stderr } = await runTests(text, 'after, run_tests');
  t.deepEqual([status, stderr], [0, '% No tests to run\n']);
});

test('plunit finds a .plt file, whose tests see private predicates', async (t) => {
  const files = {
    'm.pl': ':- module(m, []).\nsecret(1).\n',
    'm.plt': unit(['test(a) :- secret(1).']),
  };
  const goal = 'load_test_files([]), run_tests(u:a)';
  const { stderr } = await run(files, ['-g', goal, '-t', 'halt', 'm.pl']);
  t.regex(stderr, /% test passed\n$/);
});

const script = {
  's.pl': `:- initialization(main, main).
    opt_type(n, count, natural).
    opt_type(count, count, natural).
    opt_help(count, "How many").
    main(Words) :- argv_options(Words, Files, Options), print(Files-Options).`,
};

test('main/0 passes the arguments of the script', async (t) => {
  const { status, stdout } = await run(script, ['s.pl', '-n3', 'file']);
  t.deepEqual([status, stdout], [0, '[file]-[count(3)]']);
});

test('argv_options/3 prints help', async (t) => {
  const { status, stderr } = await run(script, ['s.pl', '--help']);
  t.regex(
    stderr,
    /^Usage: .*s\.pl \[options\]\n\nOptions:\n.*\n-n NATURAL, --count=NATURAL How many\n$/,
  );
  t.is(status, 0);
});

test('argv_options/3 names a bad option and exits with status 1', async (t) => {
  const { status, stderr } = await run(script, ['s.pl', '--what']);
  t.deepEqual([status, stderr], [1, 'ERROR: Unknown option: --what (-h for help)\n']);
});

test('debug/3 prints only the topics that are on, and time/1 its figures', async (t) => {
  const goal =
    'debug(a), debug(a, "x~w", [1]), debug(b, y, []), nodebug(a), debug(a, z, []), time(true)';
  const { stderr } = await run({}, ['-g', goal, '-t', 'halt']);
  t.regex(stderr, /^% x1\n% \d+ inferences, [\d.]+ CPU in [\d.]+ seconds \(.*Lips\)\n$/);
});

test('plunit counts on one line under format(tty)', async (t) => {
  const { stderr } = await runTests(unit(['test(a).', 'test(b).']), 'run_tests(u, [format(tty)])');
  t.true(stderr.includes('[1] .\r\x1b[K% PL-Unit: [2] . passed'), stderr);
});

for (const [when, units] of Object.entries({ manual: '', make: 'u', 'make(all)': 'u,v' })) {
  test(`make/0 runs the tests that run(${when}) asks for`, async (t) => {
    const files = {
      'u.pl': unit(['test(a).']),
      'v.pl': unit(['test(b).']).replaceAll('(u)', '(v)'),
    };
    const goal = `set_test_options([run(${when})]), make, set_time_file('u.pl', _, [modified(1)]), make`;
    const { stderr, status } = await run(files, ['-g', goal, '-t', 'halt', 'u.pl', 'v.pl']);
    t.is(String(stderr.match(/(?<=PL-Unit: )\w/g)?.sort() ?? ''), units);
    t.is(status, 0);
  });
}
