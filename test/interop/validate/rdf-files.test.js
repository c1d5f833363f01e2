// RDF in each syntax and under any name, through the validator and through rdf_load/2.
import { once } from 'node:events';
import { createServer } from 'node:http';
import test from 'ava';
import { Prolog, Validator } from '../../../dist/index.js';
import { runCommand, temporaryFolder } from '../../support/prolog.js';

const SHAPES = `@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix e: <http://e/> .
  e:S sh:targetSubjectsOf e:p ; sh:property [ sh:path e:p ; sh:maxLength 2 ] .`;
const shapes = [{ file: 's.ttl', content: SHAPES }];
const lines = ({ findings }) =>
  findings.map(({ line, severity, message }) => `${line} ${severity}: ${message}`);
const check = (file, content, options = { shapes }) =>
  lines(new Validator(options).validate({ file, content }));

const RDF = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://e/"';
const xml = (body) => `<?xml version="1.0"?><rdf:RDF ${RDF}>\n${body}</rdf:RDF>`;
const SYNTAXES = {
  Turtle: '@prefix e: <http://e/> .\ne:a e:p " é " .',
  'N-Triples': '\n<http://e/a> <http://e/p> " é " .',
  'RDF/XML': xml(
    '<rdf:Description rdf:about="http://e/a"><e:p xml:space="default"> é </e:p></rdf:Description>',
  ),
  'JSON-LD': '{ "@context": { "p": "http://e/p" }, "@id": "http://e/a",\n "p": " é " }',
};
const OTHER_NAMES = { Turtle: 'a.txt', 'N-Triples': 'a', 'RDF/XML': 'a.xml', 'JSON-LD': 'a.json' };

for (const [syntax, content] of Object.entries(SYNTAXES)) {
  test(`${syntax} is read under another name`, (t) => {
    for (const file of ['a.owl', 'a.ttl', OTHER_NAMES[syntax]]) {
      t.deepEqual(
        check(file, content),
        ['2 error: e:a e:p " é ": must have at most 2 characters'],
        file,
      );
      const File = `${temporaryFolder({ [file]: `\ufeff${content}` })}/${file}`;
      const goal = 'use_module(library(semweb/rdf_db)), rdf_load(File, [silent(true)])';
      const prolog = new Prolog();
      prolog.once(goal, { File });
      t.deepEqual(prolog.all('rdf(S, _, literal(O))'), [{ S: 'http://e/a', O: ' é ' }], file);
    }
  });
}

test('rules get both the tree and the graph', (t) => {
  const content = `:- use_module(library(semweb/rdf_db)).
    check(tree, xml(D)) :- must(D, fail, tree).
    check(tree, json(D)) :- must(D, fail, tree).
    check(graph, rdf(G)) :- rdf(S, P, _, G), must(S/P, fail, graph).`;
  const options = { rules: [{ file: 'r.pl', content }] };
  for (const [file, syntax] of [
    ['a.xml', 'RDF/XML'],
    ['a.jsonld', 'JSON-LD'],
  ])
    t.deepEqual(check(file, SYNTAXES[syntax], options), ['1 error: tree', '2 error: graph']);
});

test('shapes see the text of an XML literal', (t) => {
  const body = '<e:T rdf:about="http://e/a"><e:p rdf:parseType="Literal"><b>x</b></e:p></e:T>';
  t.regex(check('a.rdf', xml(body))[0], /^2 error: e:a e:p "<b>x<\/b>"/);
});

test('OWL/XML is not taken for RDF/XML', (t) => {
  const content = '<Ontology xmlns="http://www.w3.org/2002/07/owl#" ontologyIRI="http://e/"/>';
  t.regex(check('a.owl', content)[0], /^1 error: .*Ontology is outside rdf:RDF/);
});

test('what is no IRI is reported', (t) => {
  t.regex(check('a.ttl', '\n<a_b:c> <http://e/q> 1 .')[0], /^2 error: <a_b:c> is no IRI/);
  t.regex(check('a.ttl', '<http://e/a> <http://e/q> <_:b> .')[0], /^1 error: <_:b> is no IRI/);
  t.regex(check('a.ttl', '<http://e/5%> <http://e/q> 1 .')[0], /^1 warning: .* write %25/);
  t.regex(
    check('a.rdf', xml('<e:T rdf:about="http://e/a b"/>'))[0],
    /^2 error: <http:\/\/e\/a b> is no IRI/,
  );
});

test('a triple of JSON-LD has the line of its value', (t) => {
  const content = `{ "@context": { "@vocab": "http://e/", "id": "@id", "e": "http://e/" }, "@graph": [
    { "id": "e:a", "p": [ "ok",
      "one" ], "q": [ { "p": "ok" },
      { "p": { "@value": "two", "@language": "en" } } ] },
    { "r": { "@list": [ { "p": "ok" },
      { "p": "three" } ] } } ] }`;
  t.deepEqual(
    check('a.jsonld', content).map((line) => /^(\d+).*"(\w+)"/.exec(line).slice(1).join()),
    ['3,one', '4,two', '6,three'],
  );
});

test('what JSON-LD drops is reported', (t) => {
  const content = `{ "@context": { "p": "http://e/p", "note": null }, "@id": "http://e/a", "note": 1,
    "pp": { "@id": "http://e/b", "p": "not in the graph" },
    "p": [ { "@id": "http://e/a b" },
      { "@value": "x", "@language": "en_GB" } ] }`;
  t.deepEqual(
    check('a.jsonld', content).filter((line) => !line.includes('no check')),
    [
      '2 warning: no context defines "pp", so it is left out',
      '3 error: "http://e/a b" is no absolute IRI, so its triples are left out',
      '4 error: "en_GB" is no language tag, so its triples are left out',
    ],
  );
});

test('a type that JSON-LD does not define is reported', (t) => {
  const content = '{ "@context": { "Oak": "http://e/Oak" }, "@type": [ "Oak",\n "Elm" ] }';
  t.deepEqual(check('a.jsonld', content, {}), ['2 warning: no context defines the type "Elm"']);
});

test('JSON-LD that is too deep is refused, and the next is read', (t) => {
  const deep = `${'{"http://e/q":'.repeat(200)}1${'}'.repeat(200)}`;
  t.regex(check('a.jsonld', deep, {})[0], /^1 error: not read as RDF: Nested deeper than 128/);
  const deepest = `${'{"http://e/p":'.repeat(127)}1${'}'.repeat(127)}`;
  t.is(check('a.jsonld', deepest).length, 126);
});

const named = (context) => JSON.stringify({ '@context': context, '@id': 'http://e/a', p: 'long' });
const CONTEXT = '{ "@context": { "p": "http://e/p" } }';
const TOO_LONG = ['1 error: e:a e:p "long": must have at most 2 characters'];

test('a context may be a file, or stand in for a URL', (t) => {
  const folder = temporaryFolder({ 'c.json': CONTEXT, 'loop.json': '{ "@context": "loop.json" }' });
  t.deepEqual(
    check(`${folder}/a.jsonld`, named([{ '@version': 1.1, '@import': 'c.json' }])),
    TOO_LONG,
  );
  t.regex(check(`${folder}/a.jsonld`, named('loop.json')).join(), /loop\.json includes itself/);
  const prolog = new Prolog();
  prolog.consultText(`json_ld_context('http://e/c', '${folder}/c.json').`);
  t.deepEqual(check('a.jsonld', named('http://e/c'), { shapes, prolog }), TOO_LONG);
});

test('a context is fetched only with leave', async (t) => {
  const requests = [];
  const server = createServer(({ url }, reply) => {
    requests.push(url);
    const link = '</c.json>; rel="alternate"; type="application/ld+json"';
    if (url === '/') reply.writeHead(200, { 'content-type': 'text/html', link }).end('<p>');
    else reply.writeHead(200, { 'content-type': 'application/ld+json' }).end(CONTEXT);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.teardown(() => server.close());
  const input = { file: 'a.jsonld', content: named(`http://127.0.0.1:${server.address().port}/`) };

  const refused = lines(await new Validator({ shapes }).validateAsync(input)).join('\n');
  t.regex(refused, /error: the shapes were not applied/);
  t.regex(refused, /is not fetched without the network permission/);
  const cwd = temporaryFolder({ 's.ttl': SHAPES, [input.file]: input.content });
  const command = (...more) =>
    runCommand(['validate', '--shapes', 's.ttl', input.file, ...more], { cwd });
  t.regex((await command()).stdout, /is not fetched without --fetch-contexts/);
  t.deepEqual(requests, []);

  const prolog = new Prolog({ permissions: { network: ['127.0.0.1'] } });
  t.deepEqual(lines(await new Validator({ shapes, prolog }).validateAsync(input)), TOO_LONG);
  t.regex((await command('--fetch-contexts')).stdout, /must have at most 2 characters/);
});
