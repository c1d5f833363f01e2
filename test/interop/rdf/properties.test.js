import test from 'ava';
import fc from 'fast-check';
import { Parser } from 'n3';
import { parseTurtle } from '../../../dist/index.js';
import { createProlog } from '../../support/prolog.js';

const SETTINGS = { seed: 6, numRuns: 150 };

const prolog = createProlog({
  program: String.raw`
:- use_module([ library(prolog_stream), library(semweb/rdf_compare), library(semweb/rdf_db), library(semweb/turtle) ]).
:- dynamic chunk/1, fault/1.

triple([S, P, O], rdf(S, P, O)) :- atom(O).
triple([S, P, [Text]], rdf(S, P, literal(Text))).
triple([S, P, [Kind, Qualifier, Text]], rdf(S, P, literal(Value))) :- Value =.. [Kind, Qualifier, Text].
listed(Triples, S, P, O, _) :- member(rdf(S, P, O), Triples).
round_trip(Rows, Writer) :-
    maplist(triple, Rows, Triples),
    with_output_to(atom(Text), call(Writer, stream(current_output), [expand(listed(Triples)), silent(true)])),
    rdf_read_turtle(atom(Text), Read, [on_error(error)]),
    rdf_equal_graphs(Triples, Read, _).

stream_read(_, Text) :- ( retract(chunk(Text)) -> true ; Text = '' ).
stream_close(_).
user:message_hook(error(Formal, stream(_, Line, Column, _)), _, _) :- assertz(fault(Line:Column:Formal)).
parsed(Chunks, Text) :-
    forall(member(Chunk, Chunks), assertz(chunk(Chunk))),
    setup_call_cleanup(open_prolog_stream(user, read, In, []), rdf_read_turtle(stream(In), Triples, []), close(In)),
    findall(Fault, retract(fault(Fault)), Faults),
    format(atom(Text), '~q', [Triples-Faults]).

perform([add, S, P, O, G]) :- rdf_assert(S, P, O, G).
perform([remove|Pattern]) :- maplist(loose, Pattern, [S, P, O, G]), rdf_retractall(S, P, O, G).
perform([commit, Steps]) :- rdf_transaction(maplist(perform, Steps)).
perform([abort, Steps]) :- \+ rdf_transaction(( maplist(perform, Steps), fail )).
perform([compact]) :- rdf_gc.
loose(Name, Term) :- ( Name == * -> true ; Term = Name ).
found(Pattern, Quads, Triples) :-
    maplist(loose, Pattern, [S, P, O, G]),
    findall(Q, ( rdf(S, P, O, G), atomic_list_concat([S, P, O, G], ' ', Q) ), Quads),
    findall(T, ( rdf(S, P, O), atomic_list_concat([S, P, O], ' ', T) ), Triples).
`,
});

test('written Turtle reads back as the same graph', (t) => {
  const XSD = 'http://www.w3.org/2001/XMLSchema#';
  const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...Array.from('"\'\\\n.e1-')) }),
  );
  const local = fc.string({ unit: fc.constantFrom(...Array.from('a1.-_/#é%:')), maxLength: 4 });
  const iri = local.map((name) => `http://e/${name}`);
  const resource = fc.oneof(iri, fc.constantFrom('_:a', '_:b', '_:c', `${RDF}nil`));
  const datatype = fc.oneof(
    iri,
    fc.constantFrom(...['integer', 'decimal', 'double'].map((name) => XSD + name)),
  );
  const object = fc.oneof(
    resource,
    resource,
    fc.tuple(text),
    fc.tuple(fc.constant('lang'), fc.constantFrom('en', 'de-CH'), text),
    fc.tuple(fc.constant('type'), datatype, text),
  );
  const predicate = fc.oneof(iri, fc.constantFrom(`${RDF}first`, `${RDF}rest`, `${RDF}type`));
  const graph = fc.array(fc.tuple(resource, predicate, object), { maxLength: 8 });
  const writer = fc.constantFrom('rdf_save_turtle', 'rdf_save_canonical_turtle');
  t.notThrows(() =>
    fc.assert(
      fc.property(graph, writer, (R, W) => prolog.once('round_trip(R, W)', { R, W }) !== undefined),
      SETTINGS,
    ),
  );
});

const OBJECTS = [
  ':a',
  ':',
  ':a.b',
  'e:c-1',
  'e:é',
  '<http://e/x>',
  '<\\u0061>',
  '"x"',
  '""',
  "'y'",
  '"a\\"b"',
  '"""l\n."""',
  '"x"@en',
  '"x"@en-gb',
  '"1"^^e:t',
  '"1"^^<u:t>',
  '1',
  '1.5',
  '-2e3',
  'true',
  '()',
];
const gap = fc.constantFrom(' ', '\n', '\r\n', ' # c .\n', '\t');
const words = (word) =>
  fc.array(fc.tuple(word, gap), { maxLength: 40 }).map((pairs) => pairs.flat().join(''));
const PREFIXES = '@prefix : <u:> . @prefix e: <http://e/> .\n';

test('sound Turtle gives the triples that n3 gives', (t) => {
  const clause = fc
    .tuple(
      fc.constantFrom(...OBJECTS),
      fc.constantFrom(',', ' ; a', ';e:p', ' .\n:s :p', '.\n<s> :p'),
    )
    .map((parts) => parts.join(''));
  const show = ({ subject, predicate, object }) => [
    subject.value,
    predicate.value,
    object.value,
    object.language,
    object.datatype?.value,
  ];
  fc.assert(
    fc.property(words(clause), (body) => {
      const text = `${PREFIXES}:s :p ${body}:end .\n`;
      t.deepEqual(
        parseTurtle(text, 'http://b/').triples.map(show),
        new Parser({ baseIRI: 'http://b/' }).parse(text).map(show),
      );
    }),
    SETTINGS,
  );
});

test('any split into chunks gives the same triples and errors', (t) => {
  const word = fc.constantFrom(
    ...OBJECTS,
    ...Array(8).fill(':s :p'),
    ...Array(6).fill('.'),
    ',',
    ';',
    '[',
    ']',
    '(',
    ')',
    '{',
    '}',
    '?',
    '"open',
    'no:x',
    '_:b',
  );
  fc.assert(
    fc.property(words(word), fc.array(fc.nat(300)), (body, cuts) => {
      const text = PREFIXES + body;
      const ends = [...cuts.toSorted((a, b) => a - b), Infinity];
      const chunks = ends.map((end, i) => text.slice(ends[i - 1] ?? 0, end)).filter(Boolean);
      t.is(
        prolog.once('parsed(C, T)', { C: chunks }).T,
        prolog.once('parsed(C, T)', { C: [text] }).T,
      );
    }),
    SETTINGS,
  );
});

const fits = (pattern, quad) =>
  quad.split(' ').every((name, i) => [name, '*'].includes(pattern[i]));

function performed(quads, [action, ...rest]) {
  if (action === 'add') return [...new Set([...quads, rest.join(' ')])];
  if (action === 'remove') return quads.filter((quad) => !fits(rest, quad));
  return action === 'commit' ? rest[0].reduce(performed, quads) : quads;
}

test('the store answers as a plain list of quads does', (t) => {
  const name = fc.constantFrom('a', 'b', 'c');
  const loose = fc.constantFrom('a', 'b', '*');
  const { step } = fc.letrec((tie) => ({
    step: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: fc.tuple(fc.constant('add'), name, name, name, name), weight: 6 },
      fc.tuple(fc.constant('remove'), loose, loose, loose, loose),
      fc.constant(['compact']),
      fc.tuple(fc.constantFrom('commit', 'abort'), fc.array(tie('step'))),
    ),
  }));
  // Enough triples on one node for the index by predicate to be used.
  const crowd = Array.from({ length: 60 }, (_, i) => [
    'add',
    i % 2 ? 'a' : `n${i}`,
    'a',
    i % 2 ? `n${i}` : 'a',
    'a',
  ]);
  const busy = [...crowd, ...crowd.map(([add, s, , o, g]) => [add, s, 'b', o, g])];
  fc.assert(
    fc.property(
      fc.array(step, { maxLength: 40, size: 'max' }),
      fc.tuple(loose, loose, loose, loose),
      (steps, pattern) => {
        const all = [...busy, ...steps];
        const model = all.reduce(performed, []);
        const { Q, T } = prolog.once(
          'rdf_reset_db, maplist(perform, Steps), found(Pattern, Q, T)',
          { Steps: all, Pattern: pattern },
        );
        const triples = new Set(model.map((quad) => quad.replace(/ \w+$/, '')));
        t.deepEqual(
          Q,
          model.filter((quad) => fits(pattern, quad)),
        );
        t.deepEqual(
          T,
          [...triples].filter((triple) => fits(pattern, triple)),
        );
      },
    ),
    SETTINGS,
  );
});
