// A library that loads from its image is the one that its source gives.
import { createRequire } from 'node:module';
import test from 'ava';
import { prologSources } from '../../../../scripts/embed.js';
import { cases, createProlog } from '../../../support/prolog.js';

const paths = [...prologSources()]
  .filter(([, text]) => /^:- module\(/m.test(text))
  .map(([path]) => path);

const DESCRIBE = `
described(File, Lines) :-
    use_module(File, []),
    set_prolog_flag(access_level, user),
    findall(Line, ( fact(File, Fact), numbervars(Fact, 0, _), format(atom(Line), '~q', [Fact]) ), All),
    msort(All, Lines).

fact(File, Property) :-
    source_file_property(File, Property).
fact(File, Property) :-
    module_property(Module, file(File)),
    module_property(Module, Property).
fact(File, Module:Head-Fact) :-
    source_file(Module:Head, File),
    (   member(Fact, [dynamic, multifile, non_terminal, ssu, transparent, meta_predicate(_)]),
        predicate_property(Module:Head, Fact)
    ;   findall(Rule-In-Line,
                ( rule(Module:Head, Rule, Reference),
                  clause_property(Reference, source(File)),
                  clause_property(Reference, file(In)),
                  clause_property(Reference, line_count(Line))
                ),
                Fact)
    ).
`;

function described(path, level) {
  const prolog = createProlog({ program: DESCRIBE });
  const goal = 'set_prolog_flag(access_level, Level), described(File, Lines)';
  return [...prolog.once(goal, { Level: level, File: `/$hornbeam/${path}` }).Lines, prolog.stderr];
}

test('the build has made an image of every library', (t) => {
  const { image } = createRequire(import.meta.url)('../../../../dist/prolog.cjs');
  t.deepEqual(
    paths.filter((path) => image(path) === undefined),
    [],
  );
});

// At the access level system, libraries are read from their sources.
for (const name of [
  'lists',
  'clpfd',
  'plunit',
  'dcg/basics',
  'strings',
  'semweb/rdf11',
  'http/http_session',
  'http/html_write',
])
  test(`library(${name}) has the clauses, places and declarations of its source`, (t) => {
    const fromSource = described(`library/${name}.pl`, 'system');
    t.true(fromSource.length > 10);
    t.deepEqual(described(`library/${name}.pl`, 'user'), fromSource);
  });

// prettier-ignore
cases('a library from an image', [
  ['outlasts the transaction that first calls it', 'use_module(library(pairs)), snapshot(pairs_keys([a-1], _)), pairs_keys([b-1], X)', ['X = [b]']],
  ['is seen by a transaction that began before it loaded', 'transaction(list_to_ord_set([b,a], X))', ['X = [a,b]']],
  ['is static before its first call', 'use_module(library(ugraphs)), assertz(ugraphs:vertices(a, b))', ['raises permission_error(modify,static_procedure,ugraphs:vertices/2)']],
  ['adds to a hook after the program', 'assertz(system:goal_expansion(mine, true)), use_module(library(apply_macros)), once(clause(system:goal_expansion(X, _), _))', ['X = mine']],
]);

test('a failed load does not take away a library predicate that it was the first to call', (t) => {
  const prolog = createProlog();
  t.throws(() => prolog.consultText(':- last([a], _). broken('));
  t.deepEqual(prolog.once('last([a, b], X)'), { X: 'b' });
});
