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

// What "SARIF support for code scanning" in GitHub's documentation marks as required.
const suitsGitHub = ({ runs: [{ tool, results }] }) =>
  tool.driver.rules.every(
    (rule) => rule.shortDescription?.text && rule.fullDescription?.text && rule.help?.text,
  ) &&
  results.every(({ ruleIndex, message, partialFingerprints, locations }) => {
    const { startLine, startColumn, endLine, endColumn } = locations[0].physicalLocation.region;
    const hasRegion = endLine >= startLine && endColumn >= startColumn;
    return (
      hasRegion && ruleIndex >= 0 && message.text && partialFingerprints?.primaryLocationLineHash
    );
  });

let failed = 0;
for (const [name, report] of Object.entries(reports)) {
  const sarif = JSON.parse(formatReport(report, 'sarif'));
  if (conforms(sarif) && suitsGitHub(sarif)) continue;
  failed++;
  console.log(
    `FAILED ${name}: ${conforms.errors ? ajv.errorsText(conforms.errors) : 'GitHub would refuse it'}`,
  );
}
console.log(`${Object.keys(reports).length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
