// Runs the W3C SHACL tests through Validator. Usage: node shacl.js FOLDER COUNT
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseTurtle, Validator } from '../../../dist/index.js';

const FIELDS = [
  'focusNode',
  'resultPath',
  'value',
  'sourceShape',
  'sourceConstraintComponent',
  'resultSeverity',
];

/** The objects of a subject, by the local name of the predicate. */
function reader(url) {
  const { triples } = parseTurtle(readFileSync(new URL(url), 'utf8'), url);
  return (subject, name) =>
    triples
      .filter((each) => !subject || each.subject.equals(subject))
      .filter(({ predicate }) => predicate.value.endsWith(`#${name}`))
      .map(({ object }) => object);
}

function* testsIn(url) {
  const objects = reader(url);
  for (const entry of objects(undefined, 'entries').flatMap((cell) => items(objects, cell)))
    yield { entry, objects };
}

function items(objects, cell) {
  const [first] = objects(cell, 'first');
  return first ? [first, ...items(objects, objects(cell, 'rest')[0])] : [];
}

function spell({ termType, value, language, datatype }) {
  if (termType !== 'Literal') return termType === 'BlankNode' ? '_:' : `<${value}>`;
  if (language) return `${JSON.stringify(value)}@${language}`;
  return JSON.stringify(value) + (datatype.value.endsWith('#string') ? '' : `^^${spell(datatype)}`);
}

function spellPath(objects, path) {
  const all = (cell, separator) =>
    `(${items(objects, cell)
      .map((part) => spellPath(objects, part))
      .join(separator)})`;
  if (path.termType !== 'BlankNode') return spell(path);
  if (objects(path, 'first').length > 0) return all(path, '/');
  const [choices] = objects(path, 'alternativePath');
  if (choices) return all(choices, '|');
  const forms = {
    inversePath: ['^', ''],
    zeroOrMorePath: ['', '*'],
    oneOrMorePath: ['', '+'],
    zeroOrOnePath: ['', '?'],
  };
  const name = Object.keys(forms).find((each) => objects(path, each).length > 0);
  const inner = spellPath(objects, objects(path, name)[0]);
  return forms[name].join(/^\^|[*+?]$/.test(inner) ? `(${inner})` : inner);
}

/** Undefined if the results are those expected, blank node labels aside. */
function problemOf({ entry, objects }) {
  const [action] = objects(entry, 'action');
  const [data, shapes] = ['dataGraph', 'shapesGraph'].map((name) =>
    fileURLToPath(objects(action, name)[0].value),
  );
  if (objects(entry, 'result')[0].value.endsWith('#Failure')) {
    try {
      new Validator({ shapes: [shapes] }).validate(data);
      return 'the shapes are accepted';
    } catch (error) {
      return / has a fault on its line /.test(error.message) ? undefined : error.message;
    }
  }
  // Many tests import a vocabulary that they do not need, which gives a warning.
  const findings = new Validator({ shapes: [shapes] })
    .validate(data)
    .findings.filter(({ shacl, severity }) => shacl !== undefined || severity === 'error');
  const results = objects(objects(entry, 'result')[0], 'result');
  const expected = results.map((result) =>
    FIELDS.map((name) =>
      objects(result, name).map((node) =>
        name === 'resultPath' ? spellPath(objects, node) : spell(node),
      ),
    ).join(' '),
  );
  const got = findings.map(({ shacl }) =>
    FIELDS.map((name) => shacl[name]?.replace(/^_:.*/, '_:')).join(' '),
  );
  const [want, have] = [expected, got].map((lines) =>
    lines.sort((a, b) => a.localeCompare(b)).join('\n'),
  );
  if (want !== have) return `expected\n${want}\ngot\n${have}`;
  const messages = results.flatMap((result) => objects(result, 'resultMessage'));
  const lost = messages.find(
    ({ value }) => !findings.some(({ message }) => message.endsWith(value)),
  );
  return lost && `no message "${lost.value}"`;
}

// The manifests leave one test out.
const tests = readdirSync(process.argv[2], { recursive: true })
  .filter((name) => name.endsWith('.ttl'))
  .flatMap((name) => [...testsIn(pathToFileURL(join(process.argv[2], name)).href)]);
let failed = 0;
for (const test of tests) {
  let problem;
  try {
    problem = problemOf(test);
  } catch (error) {
    problem = error.message;
  }
  if (problem === undefined) continue;
  failed++;
  console.log(`FAILED ${test.entry.value}: ${problem}`);
}
console.log(`${tests.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 || tests.length !== Number(process.argv[3]) ? 1 : 0;
