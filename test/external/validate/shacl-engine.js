// The package shacl-engine, as a second opinion. As a program: node shacl-engine.js SHAPES DATA
import { readFileSync } from 'node:fs';
import { DataFactory, Parser, Store } from 'n3';
import { installPeer } from '../../support/peers.js';

const load = installPeer('shacl-engine@1.1.2');
const { Validator } = await load('shacl-engine');

/** Its guard against recursion passes a node the second time that a shape reaches it. */
export async function dropRecursionGuard() {
  let count = 0;
  (await load('shacl-engine/lib/Context.js')).default.prototype.id = () => count++;
}

const datasetOf = (text) => new Store(new Parser({ blankNodePrefix: '' }).parse(text));

function spell(term) {
  if (term === undefined) return '';
  if (term.termType !== 'Literal') return term.termType === 'BlankNode' ? '_:' : `<${term.value}>`;
  const { value, language, datatype } = term;
  if (language) return `${JSON.stringify(value)}@${language}`;
  return JSON.stringify(value) + (datatype.value.endsWith('#string') ? '' : `^^${spell(datatype)}`);
}

const unlabelled = (text = '') => text.replace(/^_:.*/, '_:');

/** Our findings, each as a line like those of `peerResults`. */
export const ourResults = (findings) =>
  findings
    .filter(({ shacl }) => shacl !== undefined)
    .map(({ shacl }) =>
      [shacl.focusNode, shacl.sourceShape, shacl.sourceConstraintComponent, shacl.value]
        .map(unlabelled)
        .join(' '),
    );

/** Takes two texts in Turtle. */
export async function peerResults(shapes, data) {
  const validator = new Validator(datasetOf(shapes), { factory: DataFactory });
  const { results } = await validator.validate({ dataset: datasetOf(data) });
  return results.map(({ focusNode, shape, constraintComponent, value }) =>
    [focusNode.term, shape.ptr.term, constraintComponent, value?.term].map(spell).join(' '),
  );
}

if (process.argv[1] === import.meta.filename) {
  const [shapes, data] = process.argv.slice(2).map((file) => readFileSync(file, 'utf8'));
  console.log(JSON.stringify(await peerResults(shapes, data)));
}
