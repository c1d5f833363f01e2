import { existsSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createProlog, temporaryFolder } from '../../support/prolog.js';

const program = `
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_cache)).
:- rdf_set_cache_options([create_local_directory(true)]).
`;

function source(text) {
  const folder = temporaryFolder({ 'a.ttl': text });
  const File = join(folder, 'a.ttl');
  const objects = (options = '') => {
    const prolog = createProlog({ program });
    const goal = `rdf_load(File, [silent(true)${options}]), rdf(_, _, O)`;
    return prolog.all(goal, { File }).map(({ O }) => O);
  };
  return { File, cache: join(folder, '.cache/a.ttl.jsonl'), objects };
}

test('a cache is used while its source, and the way to read it, stay the same', (t) => {
  const { File, cache, objects } = source('<urn:a> <urn:p> <urn:b> .');
  t.deepEqual(objects(), ['urn:b']);
  writeFileSync(cache, readFileSync(cache, 'utf8').replace('urn:b', 'urn:cached'));
  t.deepEqual(objects(), ['urn:cached']);
  t.deepEqual(objects(', cache(false)'), ['urn:b']);
  t.deepEqual(objects(', anon_prefix(x)'), ['urn:b']);
  utimesSync(File, 1, 1);
  t.deepEqual(objects(), ['urn:b']);
});

test('a damaged cache is replaced', (t) => {
  const { cache, objects } = source('<urn:a> <urn:p> <urn:b> .');
  objects();
  writeFileSync(cache, readFileSync(cache, 'utf8').slice(0, -9));
  t.deepEqual(objects(), ['urn:b']);
  t.regex(readFileSync(cache, 'utf8'), /"commit":true}\n$/);
});

for (const [about, text] of Object.entries({
  'a fault': '<urn:a> <urn:p> <urn:b> . oops .',
  'another graph': '<urn:g> { <urn:a> <urn:p> <urn:b> }',
})) {
  test(`a document with ${about} is not cached`, (t) => {
    const { cache, objects } = source(text);
    t.deepEqual(objects(), ['urn:b']);
    t.false(existsSync(cache));
  });
}
