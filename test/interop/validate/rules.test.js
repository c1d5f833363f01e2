import test from 'ava';
import { formatReport, Prolog, Validator } from '../../../dist/index.js';
import { answers, createProlog, temporaryFolder } from '../../support/prolog.js';

const inputs = (files) => Object.entries(files).map(([file, content]) => ({ file, content }));
const compile = (content, options) =>
  new Validator({ rules: [{ file: 'rules.pl', content }], ...options });
const places = ({ findings }) =>
  findings
    .filter(({ rule }) => rule !== 'syntax' && rule !== 'unchecked')
    .map(({ file, line, column, path }) => `${file}:${line}:${column} ${path}`);

const RDF = ":- use_module(library(semweb/rdf_db)).\n:- rdf_register_prefix(e, 'urn:e:').\n";
const TURTLE = '@prefix e: <urn:e:> .\n\n# note\ne:a\n  e:p 1 ,\n    "two"@en ;\n  e:q e:b .\n';
const XML = '<a>\n  <b/>\n  <b/><c><b n="1"/></c>\n</a>';
const RDF_XML = `<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:e:">
  <r:Description r:about="urn:e:a" e:p="1"/>\n</r:RDF>`;

/** @type {[string, string, object, string[]][]} */
const wheres = [
  [
    'an element',
    'xml(D)) :- xpath(D, //b, W)',
    { 'a.xml': XML },
    ['a.xml:2:3 /a/b[1]', 'a.xml:3:3 /a/b[2]', 'a.xml:3:10 /a/c[1]/b[1]'],
  ],
  [
    'copies of equal elements',
    'xml(D)) :- findall(B, xpath(D, //a/b, B), Bs), member(W, Bs)',
    { 'a.xml': XML },
    ['a.xml:2:3 /a/b[1]', 'a.xml:3:3 /a/b[2]'],
  ],
  ['a child', 'xml([A])) :- W = A/c', { 'a.xml': XML }, ['a.xml:3:7 /a/c[1]']],
  [
    'an HTML element',
    'html(D)) :- xpath(D, //img, W)',
    { 'a.html': '<p>\nx <img>' },
    ['a.html:2:3 /html/body[1]/p[1]/img[1]'],
  ],
  [
    'equal dicts',
    "json(D)) :- member(W, D.'a/b')",
    { 'a.json': '{"a/b": [\n{}, {}]}' },
    ['a.json:2:1 /a~1b/0', 'a.json:2:5 /a~1b/1'],
  ],
  [
    'one of two equal floats',
    'json([_, W])) :- true',
    { 'a.json': '[1.5,\n1.5]' },
    ['a.json:2:1 /1'],
  ],
  [
    'a row that the rule has changed',
    'csv([_, W])) :- b_set_dict(a, W, 7)',
    { 'a.csv': 'a\n1\n1' },
    ['a.csv:3:1 row 2'],
  ],
  [
    'a part of a large file that is asked for again and again',
    'csv(_)) :- between(1, 4, N), document(_, json(L)), (N = 3 -> garbage_collect, fail ; N > 1), last(L, W), N = 4',
    { 'a.csv': 'a\n1', 'b.json': `[${'{},'.repeat(500)}\n{}]` },
    ['b.json:2:1 /500'],
  ],
  ['a YAML key', 'json([D])) :- W = D/n', { 'a.yml': '- m: 1\n  n: 2' }, ['a.yml:2:3 /0/n']],
  [
    'a row',
    'csv([_, W])) :- true',
    { 'a.csv': 'Title\n\na,b\n"x\ny",1\n\nz,2' },
    ['a.csv:7:1 row 2'],
  ],
  ['a cell', 'csv([R])) :- W = R/b', { 'a.csv': 'a,b\nxy,1' }, ['a.csv:2:4 row 1, b']],
  [
    'a part of another file',
    'csv(_)) :- document(_, json([_, W]))',
    { 'a.csv': 'a\n1', 'b.json': '[{},\n{}]' },
    ['b.json:2:1 /1'],
  ],
  [
    'a triple',
    'rdf(G)) :- rdf(S, e:p, O, G), W = rdf(S, e:p, O)',
    { 'a.ttl': TURTLE },
    ['a.ttl:5:3 urn:e:a', 'a.ttl:6:5 urn:e:a'],
  ],
  [
    'a property',
    'rdf(G)) :- rdf(S, e:q, _, G), W = S/e:q',
    { 'a.ttl': TURTLE },
    ['a.ttl:7:3 urn:e:a'],
  ],
  ['a subject', 'rdf(_)) :- W = e:a', { 'a.ttl': TURTLE }, ['a.ttl:4:1 urn:e:a']],
  [
    'a resource that is only an object',
    'rdf(_)) :- W = e:b',
    { 'a.ttl': TURTLE },
    ['a.ttl:7:3 urn:e:b'],
  ],
  [
    'a subject in RDF/XML',
    'rdf(G)) :- rdf(W, _, _, G)',
    { 'a.rdf': RDF_XML },
    ['a.rdf:2:3 urn:e:a'],
  ],
  ['anything else', 'json(_)) :- W = f(_)', { 'a.json': '\n1' }, ['a.json:1:1 ']],
];
for (const [about, clause, files, expected] of wheres) {
  test(`places a finding at ${about}`, (t) => {
    const validator = compile(`${RDF}check(r, ${clause}, must(W, fail, no).`);
    t.deepEqual(places(validator.validate(inputs(files))), expected);
  });
}

test('the summary counts the checks of each rule, and starts afresh for each run', (t) => {
  const validator = compile(`
    check(small, json(L)) :- !, member(N, L), must(L, N < 3, big), should(L, N < 2, biggish).
    check(unused, xml(_)).
    check(after_cut, json(L)) :- must(L, true, never).`);
  const files = inputs({ 'a.json': '[1, 2, 3]', 'b.json': '[' });
  validator.validate(files);
  t.deepEqual(validator.validate(files).summary, {
    files: 2,
    checks: 8,
    errors: 2,
    warnings: 2,
    rules: {
      after_cut: { checks: 1, errors: 0, warnings: 0 },
      small: { checks: 6, errors: 1, warnings: 2 },
      syntax: { checks: 1, errors: 1, warnings: 0 },
      unused: { checks: 0, errors: 0, warnings: 0 },
    },
  });
});

test('rules may be spread over files and modules, and compute their names', (t) => {
  const rules = inputs({
    'a.pl': 'check(a, D) :- current_document_file(F), must(D, fail, F).',
    'b.pl': 'check(b, D) :- must(D, fail, "100~ sure").',
    'c.pl': ':- module(c, [check/2]).\ncheck(has(K), D) :- member(K, [x]), must(D, fail, no).',
  });
  const { findings } = new Validator({ rules }).validate(inputs({ 'd.json': '1' }));
  t.deepEqual(
    findings.map(({ rule, message }) => `${rule} ${message}`),
    ['a d.json', 'b 100~ sure', 'has(x) no'],
  );
});

test('the store holds the current graph, and those that are asked for', (t) => {
  const validator = compile(`${RDF}
    size(N) :- aggregate_all(count, rdf(_, _, _), N).
    check(r, rdf(G)) :- size(A), forall(document(_, rdf(_)), true), size(B), must(G, fail, "~w ~w"-[A, B]).`);
  const { findings } = validator.validate(
    inputs({ 'a.ttl': TURTLE, 'b.nt': '<urn:a> <urn:b> <urn:c> .' }),
  );
  t.deepEqual(
    findings.map(({ message }) => message),
    ['3 4', '1 4'],
  );
});

test('explain follows the failure into the program', (t) => {
  const rules = `check(r, json(L)) :- must(L, (L = [_|_], forall(member(N, L), fits(N))), no).
    fits(N) :- Twice is 2*N, Twice < 5, true.`;
  const { findings } = compile(rules, { explain: true }).validate(inputs({ 'a.json': '[1, 3]' }));
  t.deepEqual(findings[0].explanation, ['fits(3)', '6 < 5']);
});

test('a rule that is broken is named, with the place, and the validator still works', (t) => {
  const validator = compile('check(sum, csv([R])) :- must(R, (R.n = few -> absent ; fail), no).');
  t.throws(() => validator.validate(inputs({ 'a.csv': 'n\nfew' })), {
    name: 'PrologError',
    message: /^a\.csv:2:1: in rule sum: .*absent/,
  });
  t.is(validator.validate(inputs({ 'a.csv': 'n\n0' })).summary.errors, 1);
});

test('rules whose set-up fails are refused', (t) => {
  const prolog = createProlog();
  for (const directive of [
    ':- fail.',
    ':- initialization(fail).',
    ':- initialization(atom_length(_, _)).',
  ])
    t.throws(() => compile(`${directive}\ncheck(r, _).`, { prolog }), { message: /rules\.pl/ });
});

test('a limit ends a rule that loops', (t) => {
  const validator = compile('check(loop, _) :- repeat, fail.');
  t.throws(() => validator.validate(inputs({ 'a.json': '1' }), { inferences: 10_000 }), {
    message: /in rule loop/,
  });
});

test('rules call the host, and concurrent runs stay apart', async (t) => {
  const prolog = new Prolog();
  prolog.define('known(+)', (id) => Promise.resolve(id === 1));
  const validator = compile('check(id, json(N)) :- must(N, known(N), unknown).', { prolog });
  const runs = ['1', '2'].map((content) => validator.validateAsync({ file: 'a.json', content }));
  t.deepEqual(
    (await Promise.all(runs)).map(({ summary }) => summary.errors),
    [0, 1],
  );
});

test('outside a validation, documents load and findings are printed', async (t) => {
  const prolog = createProlog();
  const folder = temporaryFolder({ 'a.csv': 'N\n1' });
  const goal = `load_document('${folder}/a.csv', D), should(D, fail, "~w rows"-[1])`;
  t.deepEqual(await answers(goal, { prolog }), ['D = csv([row{n:1}])']);
  t.is(prolog.stderr, 'Warning: 1 rows\n');
});

const SHAPES = `@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix e: <urn:e:> .
  e:S sh:targetSubjectsOf e:p ; sh:property [ sh:path e:p ; sh:maxLength 2 ; sh:severity sh:Warning ] .`;

test('shapes report at the triple', (t) => {
  const validator = new Validator({ shapes: inputs({ 's.ttl': SHAPES }) });
  const report = validator.validate(inputs({ 'a.ttl': TURTLE, 'b.ttl': '' }));
  t.deepEqual(places(report), ['a.ttl:6:5 urn:e:a']);
  t.like(report.findings[0], {
    rule: 'e:S',
    severity: 'warning',
    shacl: { value: '"two"@en', resultPath: '<urn:e:p>' },
  });
  t.deepEqual(report.summary.rules, {
    'e:S': { checks: 1, errors: 0, warnings: 1 },
    unchecked: { checks: 0, errors: 0, warnings: 1 },
  });
});

test('shapes that would check nothing are refused', (t) => {
  const load = (content) => () => new Validator({ shapes: [{ file: 's.ttl', content }] });
  t.throws(load(TURTLE), { message: 's.ttl: no shape has a target' });
});

const ECHO = 'check(r, json([S])) :- must(S, fail, S).';

for (const format of ['text', 'json', 'sarif', 'junit', 'github']) {
  test(`data stays text in the ${format} format`, (t) => {
    const content = JSON.stringify(['\x1b[2J\x9b\u202e\n::stop-commands::x ##[group]</failure>']);
    const output = formatReport(compile(ECHO).validate({ file: '::a,\n.json', content }), format);
    t.notRegex(output.replaceAll('\n', ''), /[\p{Cc}\u202e]|##\[/u);
    const commands = output.split('\n').filter((line) => line.trimStart().startsWith('::'));
    t.deepEqual(
      commands.map((line) => line.split(',')[0]),
      format === 'github' ? ['::error file=%3A%3Aa%2C%0A.json'] : [],
    );
    if (format === 'json') t.is(JSON.parse(output).findings[0].message, JSON.parse(content)[0]);
    if (format === 'junit')
      t.deepEqual(new Validator().validate({ file: 'r.xml', content: output }).findings, []);
  });
}

test('text shows the part of a long line that matters', (t) => {
  const content = `["${'🌳'.repeat(300)}",\t"here"]`;
  const report = compile('check(r, json([_, S])) :- must(S, fail, no).').validate({
    file: 'a.json',
    content,
  });
  const [headline, source, caret] = formatReport(report).split('\n');
  t.is(headline, 'a.json:1:306: error: no [r]');
  t.is(Array.from(source).slice(caret.indexOf('^')).join(''), '"here"]');
});

test('SARIF names a file from the working folder, and an alert keeps its fingerprint', (t) => {
  const results = (content) => {
    const report = compile(ECHO).validate({ file: `${process.cwd()}/in/a b.json`, content });
    return JSON.parse(formatReport(report, 'sarif')).runs[0].results;
  };
  const [[first], [moved], [changed]] = ['["x"]', '\n  ["x"]', '["y"]'].map(results);
  const { artifactLocation, region } = first.locations[0].physicalLocation;
  t.is(artifactLocation.uri, 'in/a%20b.json');
  t.deepEqual([region.endLine, region.endColumn], [1, 6]);
  t.deepEqual(moved.partialFingerprints, first.partialFingerprints);
  t.notDeepEqual(changed.partialFingerprints, first.partialFingerprints);
});
