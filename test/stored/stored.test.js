// What users stored with a release opens whole. Each folder here was written by the release it is named after.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { answers, createProlog, temporaryFolder } from '../support/prolog.js';

const QUADS = `setof(q(_S, _P, _O, _G), quad(_S, _P, _O, _G), _Wanted),
  setof(q(_S, _P, _O, _G), rdf(_S, _P, _O, _G), _Found), _Found == _Wanted,
  setof(_Graph, rdf_graph(_Graph), [empty, 'urn:g', user, values])`;

const goals = {
  'the RDF store': `rdf_attach_db('%/store', [silent(true)]), ${QUADS}, rdf_detach_db`,
  'saved graphs': `rdf_load_db('%/graphs.trp'), ${QUADS}`,
  'the journal of persistent facts': `db_attach('%/facts.db', []), findall(_T, term(_T), _Wanted),
    findall(_T, sample(_, _T), _Found), _Found =@= _Wanted, db_detach`,
  'terms from fast_write/2': `open('%/terms.bin', read, _In, [type(binary)]),
    forall(term(_T), (fast_read(_In, _Found), _Found =@= _T)),
    fast_read(_In, _Cycle), _Cycle == f(_Cycle), fast_read(_In, end_of_file), close(_In)`,
  'password hashes': `read_file_to_terms('%/passwords.txt', _Hashes, []),
    findall(_P, password(_P, _), _Passwords), maplist(crypto_password_hash, _Passwords, _Hashes),
    \\+ (member(_Hash, _Hashes), crypto_password_hash(wrong, _Hash))`,
  'term hashes': `read_file_to_terms('%/hashes.txt', _Stored, []), findall(_H, hashes(_H), _Stored)`,
};

for (const entry of readdirSync(import.meta.dirname, { withFileTypes: true })) {
  if (!entry.isDirectory()) continue;
  for (const [about, goal] of Object.entries(goals)) {
    test(`${about} of ${entry.name}`, async (t) => {
      const folder = temporaryFolder();
      cpSync(join(import.meta.dirname, entry.name), folder, { recursive: true });
      const prolog = createProlog();
      prolog.consult(join(import.meta.dirname, 'samples.pl'));
      t.deepEqual(await answers(goal.replaceAll('%', folder), { prolog }), ['true']);
      t.is(prolog.stderr, '');
    });
  }
}
