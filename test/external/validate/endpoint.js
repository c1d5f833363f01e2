// Virtuoso, with a low limit on rows, gives the findings of the file. Usage: node endpoint.js [COUNT]
import { deepStrictEqual } from 'node:assert';
import { Prolog, Validator } from '../../../dist/index.js';
import { comparable, endpointCases } from '../../support/endpoint-cases.js';
import { withVirtuoso } from '../rdf/virtuoso-server.js';

/** Virtuoso stores these as other literals, so the file would not have the same graph. */
const storable = (text) => text.replace(/1e1|"x"\^\^xsd:integer|true/g, '3');

const cases = endpointCases(Number(process.argv[2] ?? 10)).map(({ shapes, data }) => ({
  shapes,
  data: storable(data),
}));
let failed = 0;
await withVirtuoso(
  async ({ httpPort, load }) => {
    for (const [index, { shapes, data }] of cases.entries()) {
      const graph = `urn:case:${index}`;
      await load(graph, data);
      const prolog = new Prolog({ permissions: { network: ['127.0.0.1'] } });
      const validator = new Validator({ shapes: [{ file: 's.ttl', content: shapes }], prolog });
      const endpoint = `http://127.0.0.1:${httpPort}/sparql?default-graph-uri=${graph}`;
      try {
        const expected = comparable(validator.validate({ file: 'a.ttl', content: data }));
        deepStrictEqual(comparable(await validator.validateAsync({ endpoint })), expected);
      } catch (error) {
        failed++;
        console.log(`FAILED case ${index}: ${error.message}`);
      }
    }
  },
  { maxRows: 600 },
);
console.log(`${cases.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
