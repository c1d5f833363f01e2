import test from 'ava';
import { formatReport, Prolog, Validator } from '../../../dist/index.js';

const compile = (content, options) =>
  new Validator({ rules: [{ file: 'rules.pl', content }], ...options });
const places = ({ findings }) => findings.map(({ line, rule }) => `${line} ${rule}`);
const TABLE_RULES = `
  check(positive, row(R)) :- must(R/n, R.n > 0, "not positive").
  check(unique, row(R)) :- must_be_unique(R/id).`;
const table = (...rows) => ({ file: 'a.csv', content: ['id,n', ...rows].join('\n') });

test('a rule is regraded, or not run at all', (t) => {
  const severity = { positive: 'warning', broken: 'off' };
  const validator = compile(`${TABLE_RULES} check(broken, row(_)) :- absent.`, { severity });
  const { summary } = validator.validate(table('1,0'));
  t.like(summary, { errors: 0, warnings: 1, checks: 2 });
  t.deepEqual(Object.keys(summary.rules), ['positive', 'unique']);
  t.throws(() => new Validator({ severity: { a: 'low' } }), { message: /severity of a/ });
});

test('a baseline hides what it knows after lines move, and no more', (t) => {
  const plain = compile(TABLE_RULES);
  const content = plain.formatBaseline(plain.validate(table('1,0', '2,1', '2,2')), 'ci/b.json');
  const validator = compile(TABLE_RULES, { baseline: { file: 'ci/b.json', content } });
  const moved = validator.validate(table('5,5', '6,0', '2,1', '2,2', '1,0', '2,2'));
  t.deepEqual(places(moved), ['3 positive', '7 unique']);
  t.deepEqual(validator.validate(table('1,0')).summary.baseline, { hidden: 1, fixed: 1 });
  t.is(validator.validate({ ...table('1,0'), file: 'b.csv' }).summary.errors, 1);
});

const BAD_VALUES = `
  :- use_module(library(semweb/rdf_db)).
  check(r, json(D)) :- get_dict(K, D, 0), must(D/K, fail, bad).
  check(r, xml(D)) :- xpath(D, //bad, E), must(E, fail, bad).
  check(r, rdf(_)) :- rdf(S, 'urn:bad', O), must(rdf(S, 'urn:bad', O), fail, bad).`;
const commented = [
  [
    'a.yaml',
    'a: 0 # hornbeam-ignore r\n# hornbeam-ignore q, r: agreed\n\nb: 0\nc: 0 # hornbeam-ignore q',
    5,
  ],
  ['b.yaml', 't: |\n  # hornbeam-ignore r\na: 0\nb: 0 # hornbeam-ignore r', 3],
  ['a.toml', 't = """\n# hornbeam-ignore r"""\na = 0\nb = 0 # hornbeam-ignore r', 3],
  [
    'a.xml',
    '<a>\n<!--hornbeam-ignore r-->\n<bad/>\n<bad><![CDATA[<!-- hornbeam-ignore r -->]]></bad></a>',
    4,
  ],
  [
    'a.ttl',
    '<urn:a#a> <urn:bad> 1 . # hornbeam-ignore r\n<urn:b> <urn:bad> "# hornbeam-ignore r " .',
    2,
  ],
];
for (const [file, content, line] of commented)
  test(`only a real comment suppresses a finding in ${file}, and only if asked`, (t) => {
    const report = compile(BAD_VALUES, { suppressions: true }).validate({ file, content });
    t.deepEqual(places(report), [`${line} r`]);
    const { findings } = compile(BAD_VALUES).validate({ file, content });
    t.is(findings.length, 1 + report.summary.suppressed);
  });

test('the text report sums up a flood', (t) => {
  const report = compile(TABLE_RULES).validate(
    table(...Array.from({ length: 50 }, (_, n) => `${n},0`)),
  );
  const shown = (text) => text.match(/not positive/g).length;
  t.is(shown(formatReport(report)), 20);
  t.regex(formatReport(report), /^30 more errors \[positive\]: 30 in a\.csv$/m);
  t.is(shown(formatReport(report, 'text', { maxPerRule: 0 })), 50);
});

test('asynchronous runs overlap, and see nothing of each other', async (t) => {
  const prolog = new Prolog();
  const waiting = [];
  // No run goes on until all three have come this far.
  prolog.define(
    'meet',
    () =>
      new Promise((resolve) => {
        if (waiting.push(resolve) === 3) for (const release of waiting) release(true);
      }),
  );
  const validator = compile(
    `:- use_module(library(semweb/rdf_db)).
     :- dynamic seen/1.
     check(r, rdf(G)) :-
         assertz(seen(G)), current_document_file(F), nb_setval(file, F), meet,
         findall(S, rdf(S, _, _), Subjects), aggregate_all(count, seen(_), N), nb_getval(file, Own),
         Sum is 0.1 + 0.2, must(G, fail, "~w ~w ~w ~w"-[Subjects, N, Own, Sum]).`,
    { prolog },
  );
  prolog.once('assertz(seen(host))');
  const reports = await Promise.all(
    ['a', 'b', 'c'].map((name) =>
      validator.validateAsync({ file: `${name}.nt`, content: `<urn:${name}> <urn:p> <urn:o> .` }),
    ),
  );
  t.deepEqual(
    reports.map(({ findings }) => findings[0].message),
    ['[urn:a] 2 a.nt 0.3', '[urn:b] 2 b.nt 0.3', '[urn:c] 2 c.nt 0.3'],
  );
});

test('a quick run does not wait for a slow one, and one that is aborted harms no other', async (t) => {
  const validator = compile(`:- dynamic seen/1.
    check(r, json(N)) :- assertz(seen(N)), sleep(N), findall(X, seen(X), All), must(N, fail, All).`);
  const controller = new AbortController();
  const run = (content, options) => validator.validateAsync({ file: 'a.json', content }, options);
  const slow = run('1000', { signal: controller.signal });
  t.is((await run('0')).findings[0].message, '[0]');
  controller.abort();
  await t.throwsAsync(slow, { any: true });
  t.is((await run('0')).findings[0].message, '[0]');
});
