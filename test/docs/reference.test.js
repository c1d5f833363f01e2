import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { Prolog } from '../../dist/index.js';
import { FOLDER, pages, undescribed } from '../../scripts/reference.js';

test('every built-in, function and export has a description', (t) => {
  t.deepEqual(undescribed(), [], 'give each a PlDoc comment, or a line in prolog/help');
});

test('docs/reference says what the comments and help texts say', (t) => {
  const written = readdirSync(FOLDER, { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => [name.replaceAll('\\', '/'), readFileSync(join(FOLDER, name), 'utf8')]);
  t.deepEqual(Object.fromEntries(written), Object.fromEntries(pages()), 'run npm run reference');
});

for (const [subject, expected] of [
  ['rb_lookup/3', /Look up, add or replace.*library\(rbtrees\)/s],
  ['rdf_nth0/3', /members of an RDF list.*use_module\(library\(semweb\/rdf11\)\)/s],
  ['blanks//0', /use_module\(library\(dcg\/basics\)\)/],
  ['copysign', /X with the sign of Y/],
])
  test(`help/1 describes ${subject}`, (t) =>
    t.regex(new Prolog().once(`with_output_to(string(Text), help(${subject}))`).Text, expected));
