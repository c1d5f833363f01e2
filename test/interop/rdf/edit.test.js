import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { answers, cases, temporaryFolder } from '../../support/prolog.js';

const program = `
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_edit)).
quads(Quads) :- findall(q(S, P, O, G), rdf(S, P, O, G), All), msort(All, Quads).
`;

cases(
  'rdf_edit',
  [
    ['needs a transaction', 'rdfe_assert(a, p, b)', ['raises existence_error(rdf_transaction,_A)']],
    [
      'undoes and redoes whole transactions',
      `rdfe_transaction(rdfe_assert(a, p, b), first),
       rdfe_transaction((rdfe_update(a, p, b, object(c)), rdfe_register_ns(zz, 'urn:zz'))),
       rdfe_undo, quads(A), \\+ rdf_current_prefix(zz, _), rdfe_can_undo(_Id), rdfe_transaction_name(_Id, N),
       rdfe_undo, \\+ rdfe_undo, rdfe_redo, rdfe_redo, \\+ rdfe_redo, quads(B), rdf_current_prefix(zz, U)`,
      ["A = [q(a,p,b,user)], N = first, B = [q(a,p,c,user)], U = 'urn:zz'"],
    ],
    [
      'keeps nothing of a transaction that fails',
      'rdfe_reset, \\+ rdfe_transaction((rdfe_assert(a, p, b), fail)), \\+ rdfe_can_undo(_), quads(Q)',
      ['Q = []'],
    ],
    [
      'undoes only what a transaction changed',
      `rdf_assert(a, p, literal(lang(en, x)), g:3), rdf_assert(a, p, b),
       rdfe_transaction((rdfe_assert(a, p, b), rdfe_assert(a, p, literal(x), g:3))), rdfe_undo, quads(A),
       rdfe_transaction(rdfe_retractall(_, _, literal(x))), rdfe_undo, quads(A)`,
      ['A = [q(a,p,b,user),q(a,p,literal(lang(en,x)),g:3)]'],
    ],
    [
      'refuses to change a graph that is read-only',
      'rdfe_set_file_property(g, access(ro)), rdfe_delete(a)',
      ['raises permission_error(modify,source,g)'],
    ],
  ],
  { program },
);

test('a journal gives back the committed transactions, loads included', async (t) => {
  const folder = temporaryFolder({ 'a.ttl': '<urn:a> <urn:p> <urn:b> .' });
  const journal = join(folder, 'edits');
  const edit = (goal) =>
    answers(`rdfe_open_journal('${journal}', append), ${goal}, rdfe_close_journal, quads(Q)`, {
      program,
    });
  await edit(
    `rdfe_load('${folder}/a.ttl', [graph(g), silent(true)]), rdfe_delete('urn:b'), rdfe_undo`,
  );
  // As swipl writes them, and then a transaction that was cut short.
  appendFileSync(
    journal,
    `assert([5],c,p,d,user).\nassert([5,1],x,p,y,user).\nrollback([5,1]).\nupdate([5],c,p,d,object(e)).
commit([5], 1.5).\nassert([6],lost,p,o,user).\nassert([6],lo`,
  );
  const expected = ["Q = [q(c,p,e,user),q(f,p,o,user),q('urn:a','urn:p','urn:b',g:1)]"];
  t.deepEqual(await edit('rdfe_transaction(rdfe_assert(f, p, o))'), expected);
  t.deepEqual(await edit('true'), expected);
});
