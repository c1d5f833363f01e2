// Every file of Prolog that we ship loads without a warning, and calls only what is defined.
import { join } from 'node:path';
import test from 'ava';
import { prologSources } from '../../scripts/embed.js';
import { createProlog } from '../support/prolog.js';

const modules = [...prologSources()]
  .filter(([, text]) => /^:- module\(/m.test(text))
  .map(([path]) => `/$hornbeam/${path}`);

function undefinedCalls(prolog, files) {
  prolog.consult(join(import.meta.dirname, 'lint.pl'));
  const goal = `member(_File, Files), module_property(Module, file(_File)),
    undefined_call(Module, _Caller, _Callee), format(atom(Call), '~q calls ~q', [_Caller, _Callee])`;
  const calls = prolog.all(goal, { Files: files });
  return [...new Set(calls.map(({ Module, Call }) => `${Module}:${Call}`))];
}

test('the libraries load without a warning, and call nothing that is undefined', (t) => {
  const prolog = createProlog();
  prolog.once('set_prolog_flag(access_level, system)');
  for (const File of modules) prolog.once('use_module(File, [])', { File });
  t.is(prolog.stderr, '');
  t.deepEqual(undefinedCalls(prolog, modules), []);
});

test('the lint finds a call inside a closure, a grammar or a guard', (t) => {
  const text = `:- module(sample, []).
    a :- maplist(lost, [1]). b :- phrase(([x], gone), _). c(X), absent(X) => true. d :- msort([], _).`;
  const prolog = createProlog();
  prolog.consultText(text, { name: 'sample' });
  const [{ File }] = prolog.all('module_property(sample, file(File))');
  t.deepEqual(
    new Set(undefinedCalls(prolog, [File])),
    new Set([
      'sample:a/0 calls sample:lost/1',
      'sample:b/0 calls sample:gone/2',
      'sample:c/1 calls sample:absent/1',
    ]),
  );
});
