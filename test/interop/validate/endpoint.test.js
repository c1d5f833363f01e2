// Shapes against a SPARQL endpoint on loopback, which is served from a store of our own.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { Prolog, sparql, Validator } from '../../../dist/index.js';
import { comparable, endpointCases } from '../../support/endpoint-cases.js';
import { runCommand, temporaryFolder } from '../../support/prolog.js';

/** Like some real servers, it labels blank nodes anew in each reply, and cuts long replies off. */
function replyFrom(store, query, maxRows) {
  const labels = [];
  const written = ({ termType, value, language, datatype }) => {
    if (termType === 'NamedNode') return { type: 'uri', value };
    if (termType === 'Literal')
      return {
        type: 'literal',
        value,
        ...(language ? { 'xml:lang': language } : { datatype: datatype.value }),
      };
    return { type: 'bnode', value: `b${labels.indexOf(value) + 1 || labels.push(value)}` };
  };
  const bindings = sparql(store, query)
    .slice(0, maxRows)
    .map((row) =>
      Object.fromEntries(Object.entries(row).map(([name, term]) => [name, written(term)])),
    );
  return JSON.stringify({ head: { vars: [] }, results: { bindings } });
}

async function serve(t, handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/sparql`;
}

async function serveStore(t, maxRows) {
  const store = new Prolog();
  store.once('use_module(library(semweb/rdf_db))');
  const endpoint = await serve(t, async (request, reply) => {
    const query = new URLSearchParams(await text(request)).get('query');
    reply.writeHead(200, { 'content-type': 'application/sparql-results+json' });
    reply.end(replyFrom(store, query, maxRows));
  });
  const load = (Text) =>
    store.once('rdf_reset_db, rdf_load(atom(Text), [format(turtle), silent(true)])', { Text });
  return { endpoint, load };
}

const validatorOf = (content, network = ['127.0.0.1']) =>
  new Validator({
    shapes: [{ file: 's.ttl', content }],
    prolog: new Prolog({ permissions: { network } }),
  });

test('an endpoint gives the findings of the file', async (t) => {
  const { endpoint, load } = await serveStore(t, 600);
  for (const { shapes, data } of endpointCases(15)) {
    load(data);
    const validator = validatorOf(shapes);
    const expected = comparable(validator.validate({ file: 'a.ttl', content: data }));
    t.deepEqual(comparable(await validator.validateAsync({ endpoint })), expected, shapes);
  }
});

const SHAPES = `@prefix sh: <http://www.w3.org/ns/shacl#> .
  <urn:S> sh:targetSubjectsOf <urn:p> ; sh:property [ sh:path <urn:p> ; sh:maxCount 3 ] .`;

test('a node with more values than a reply holds ends the run', async (t) => {
  const { endpoint, load } = await serveStore(t, 3);
  load('<urn:a> <urn:p> 1, 2, 3, 4 .');
  await t.throwsAsync(validatorOf(SHAPES).validateAsync({ endpoint }), {
    message: /The endpoint gives at most 3 rows a reply, which one focus node exceeds/,
  });
});

test('an endpoint needs the network permission', (t) => {
  t.throws(() => validatorOf(SHAPES, false).validate({ endpoint: 'http://127.0.0.1:9/' }), {
    message: /No permission/,
  });
});

test('the command reports at the endpoint, and keeps its password to itself', async (t) => {
  const { endpoint, load } = await serveStore(t, 100);
  load('<urn:a> <urn:p> 1, 2, 3, 4 .');
  const cwd = temporaryFolder({ 's.ttl': SHAPES });
  const run = (url) =>
    runCommand(['validate', '--shapes', 's.ttl', '--endpoint', url.replace('//', '//me:secret@')], {
      cwd,
    });
  const { stdout, status } = await run(endpoint);
  t.is(status, 1);
  t.true(
    stdout.startsWith(
      `${endpoint}:1:1: error: <urn:a> <urn:p>: must have at most 3 values, and has 4`,
    ),
  );

  const refusing = await serve(t, ({ headers }, reply) =>
    reply.writeHead(403).end(`\n${atob(headers.authorization.slice(6)).length} letters`),
  );
  t.like(await run(refusing), {
    status: 2,
    stderr: `hornbeam validate: ${refusing}: The endpoint answers with status 403: 9 letters\n`,
  });
});
