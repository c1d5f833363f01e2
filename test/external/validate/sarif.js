// Checks SARIF reports against the schema. Usage: node sarif.js FOLDER_WITH_NODE_MODULES
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { formatReport, Validator } from '../../../dist/index.js';

const tools = createRequire(join(process.argv[2], 'index.js'));
const ajv = new (tools('ajv-draft-04'))({ strict: false, unicodeRegExp: false });
tools('ajv-formats')(ajv);
const conforms = ajv.compile(
  tools('./node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json'),
);

function example(name, shapes = []) {
  const inside = (file) => `examples/validate-${name}/${file}`;
  const options = { rules: [inside('rules.pl')], shapes: shapes.map(inside), explain: true };
  return new Validator(options).validate(inside('data'));
}

const oddNames = ['/a b/é#1.xml', 'C:\\data\\[x].json', 'a:b.csv'];
const reports = {
  invoices: example('invoices'),
  orders: example('orders'),
  collection: example('collection', ['shapes.ttl']),
  malformed: new Validator().validate(oddNames.map((file) => ({ file, content: '"' }))),
  valid: new Validator().validate({ file: 'a.json', content: '1' }),
};

let failed = 0;
for (const [name, report] of Object.entries(reports)) {
  if (conforms(JSON.parse(formatReport(report, 'sarif')))) continue;
  failed++;
  console.log(`FAILED ${name}: ${ajv.errorsText(conforms.errors)}`);
}
console.log(`${Object.keys(reports).length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
