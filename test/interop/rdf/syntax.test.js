// Reading and writing RDF. Rows marked "unlike SWI" mend a fault of SWI-Prolog's.
import { join } from 'node:path';
import test from 'ava';
import { parseTurtle, RdfSyntaxError } from '../../../dist/index.js';
import { cases, runCommand, temporaryFolder } from '../../support/prolog.js';

const program = String.raw`
:- use_module(library(rdf)).
:- use_module(library(rdf_triple)).
:- use_module(library(rdf_write)).
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_ntriples)).
:- use_module(library(semweb/turtle)).
ttl(Text, Triples, Options) :-
    atom_concat('@prefix : <u:> .\n', Text, Document),
    rdf_read_turtle(atom(Document), Triples, Options).
objects(Text, Objects, Options) :- ttl(Text, Triples, Options), findall(O, member(rdf(_, _, O), Triples), Objects).
nested(Depth, Text) :-
    format(atom(Text), ':s :p ~*c~*c .', [Depth, 0'(, Depth, 0')]).
xml(Body, Triples, Options) :-
    format(atom(Text), '<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="e:">~n~w</r:RDF>', [Body]),
    rdf_reset_ids,
    load_rdf(atom(Text), Triples, Options).
given(Text) :- rdf_reset_db, atom_concat('@prefix : <http://e/> . ', Text, All), rdf_load(atom(All), [format(trig), graph(g)]).
saved(Writer, Options, Text) :-
    with_output_to(string(Text), ( current_output(Out), call(Writer, stream(Out), [silent(true), comment(false)|Options]) )).
keep(Triples, Place) :- assertz(kept(Place-Triples)).
`;
const XSD = 'http://www.w3.org/2001/XMLSchema#';

cases('library(uri)', [
  ['resolves against a base without a path', "uri_resolve(a, 'http://x', U)", ["U = 'http://x/a'"]],
  ['resolves against a URN', "uri_resolve(a, 'urn:doc', U)", ["U = 'urn:a'"]],
  [
    'encodes each byte of a character',
    "uri_encoded(path, 'a b\\té🌳', U)",
    ["U = 'a%20b%09%C3%A9%F0%9F%8C%B3'"],
  ],
  [
    'decodes bytes that are not UTF-8 as Latin-1',
    "uri_encoded(path, T, 'a+b%zz%E9%C3%A9')",
    ["T = 'a+b%zzéé'"],
  ],
  [
    'keeps an escaped slash when it normalises',
    "uri_normalized('HTTP://X/a%2fb/./%7e', U)",
    ["U = 'http://x/a%2Fb/~'"],
  ],
  [
    'splits an IPv6 authority',
    "uri_authority_components('u@[::1]:80', A)",
    ["A = uri_authority(u,_A,'::1',80)"],
  ],
  [
    'refuses a parameter without a value',
    "uri_query_components('a=1&b', _)",
    ['raises syntax_error(illegal_uri_query)'],
  ],
  [
    'edits parts',
    "uri_edit([path(c), port(81), search([y=3]), fragment(_)], 'http://h/a/b?x=1&y=2#f', U)",
    ["U = 'http://h:81/a/c?x=1&y=3'"],
  ],
]);

cases(
  'Turtle',
  [
    [
      'puts nested triples first',
      "ttl(':s :p [ :q 1.5 ] .', T, [])",
      [`T = [rdf(node(1),'u:q',literal(type('${XSD}decimal','1.5'))),rdf('u:s','u:p',node(1))]`],
    ],
    [
      'numbers blank nodes under any other anon_prefix, unlike SWI',
      "objects(':s :p [] .', O, [anon_prefix(7)])",
      ['O = [node(1)]'],
    ],
    [
      'decodes under resources(uri), unlike SWI',
      "objects(':s :p <http://e/caf%C3%A9> .', O, [resources(uri)])",
      ["O = ['http://e/café']"],
    ],
    ['counts an error once, unlike SWI', "ttl(':a ? :b .\\n', _, [error_count(N)])", ['N = 1']],
    [
      'keeps the statement after an undefined prefix, unlike SWI',
      "objects(':a :p no:b .\\n:c :p :d .', O, [error_count(N)])",
      ["O = ['u:d'], N = 1"],
    ],
    [
      'takes a full stop before < and }, unlike SWI',
      "ttl('{ :a :p :b.<u:c> :p :d.}', _T, [on_error(error)]), length(_T, N)",
      ['N = 2'],
    ],
    [
      'takes a graph without a full stop, unlike SWI',
      "objects('{ :a :p :b }', O, [on_error(error)])",
      ["O = ['u:b']"],
    ],
    [
      'takes a blank graph name, unlike SWI',
      "ttl('[] { :a :p :b }', T, [])",
      ["T = [rdf('u:a','u:p','u:b',node(1):2)]"],
    ],
    [
      'resolves as RFC 3986 says, unlike SWI',
      "objects(':s :p <//h/x>, <?q> .', O, [base_uri('http://e/a/b?k')])",
      ["O = ['http://h/x','http://e/a/b?q']"],
    ],
    [
      'takes two dots in a name',
      "objects('_:a..b :p _:a..b .', O, [on_error(error)])",
      ['O = [node(1)]'],
    ],
    [
      'streams under the default base, unlike SWI',
      "rdf_process_turtle(atom('<a> <p> <b> .'), keep, []), retract(kept(P-[rdf(S,_,_)]))",
      ["P = 'http://www.example.com/':1, S = 'http://www.example.com/a'"],
    ],
    [
      'nests 50,000 deep',
      'nested(50000, _X), ttl(_X, _T, [on_error(error)]), length(_T, N)',
      ['N = 99999'],
    ],
    [
      'names its nesting limit',
      'nested(9, _X), ttl(_X, _, [on_error(error), max_depth(5)])',
      ["raises syntax_error('Nested deeper than 5 levels (max_depth)')"],
    ],
    [
      'obeys a time limit',
      'nested(90000, _X), catch(call_with_time_limit(0.01, forall(repeat, ttl(_X, _, []))), E, true)',
      ['E = time_limit_exceeded'],
    ],
    [
      'loses only the faulty line of N-Triples',
      "rdf_read_ntriples(atom('<u:a> <u:p> <u:b>\\n<u:a> <u:p> x .\\n<u:c> <u:p> <u:d> .\\n'), T, [error_count(N)])",
      ["T = [rdf('u:c','u:p','u:d')], N = 2"],
    ],
  ],
  { program },
);

cases(
  'RDF/XML',
  [
    [
      'goes on after a fault',
      `xml('<e:T r:about="a"><e:p>x<e:b/></e:p><e:q>y</e:q></e:T>', _T, []), last(_T, L)`,
      ["L = rdf(a,'e:q',literal(y))"],
    ],
    [
      'throws with the line under on_error(error)',
      `catch(xml('<e:T r:ID="1x"/>', _, [on_error(error)]), error(E, file(_, L, _, _)), true)`,
      ["E = syntax_error('\\'1x\\' is not an XML name'), L = 2"],
    ],
    [
      'expands aboutEach on request',
      `xml('<r:Bag r:about="b"><r:li r:resource="m"/></r:Bag><r:Description r:aboutEach="b" e:k="v"/>', _T, [expand_foreach(true)]), last(_T, L)`,
      ["L = rdf(m,'e:k',literal(v))"],
    ],
    [
      'lets an option override an entity',
      `load_rdf(atom('<!DOCTYPE r:RDF [<!ENTITY n "old">]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Bag r:about="&n;"/></r:RDF>'), [rdf(S,_,_)], [entity(n, new)])`,
      ['S = new'],
    ],
    [
      'writes a list of triples that reads back',
      "_T = [rdf('u:a','http://e/p',literal(' <&> ')), rdf('u:a','http://e/q',literal(lang(en,'\\n')))], with_output_to(atom(_X), rdf_write_xml(current_output, _T)), load_rdf(atom(_X), _B), _B == _T",
      ['true'],
    ],
    [
      'writes in parts',
      "given(':a :p [ :q :b ] . :c :p :d .'), with_output_to(atom(_X), (current_output(_O), rdf_save_header(_O, []), rdf_save_subject(_O, 'http://e/a', []), rdf_save_footer(_O))), load_rdf(atom(_X), _T), length(_T, N)",
      ['N = 2'],
    ],
    [
      'refuses a predicate that XML cannot name',
      "given(':a <http://e/1> :b .'), saved(rdf_save, [], _)",
      ["raises domain_error(xml_name,'http://e/1')"],
    ],
  ],
  { program },
);

cases(
  'The Turtle writer',
  [
    [
      'quotes an ill-typed number, unlike SWI',
      `given(':a :p "x"^^<${XSD}integer> .'), saved(rdf_save_turtle, [indent(0)], _T), sub_string(_T, _, _, 0, "\\"x\\"^^xsd:integer .\\n")`,
      ['true'],
    ],
    [
      'labels a cycle',
      "given('_:a :p _:b . _:b :p _:a .'), saved(rdf_save_canonical_turtle, [prefixes([e-'http://e/'])], T)",
      ['T = "@prefix e: <http://e/> .\\n\\n_:bn1 e:p [ e:p _:bn1 ] .\\n"'],
    ],
    [
      'is canonical whatever the blank nodes are called',
      "given(':s :p [ :a 1 ], [ :b 2 ] .'), saved(rdf_save_canonical_turtle, [], _A), given(':s :p [ :b 2 ], [ :a 1 ] .'), saved(rdf_save_canonical_turtle, [], _B), _A == _B",
      ['true'],
    ],
    [
      'keeps a blank node that two graphs share',
      "given(':g { :a :p _:x . _:x :q 1 } :h { :b :p _:x }'), saved(rdf_save_trig, [], _T), rdf_read_turtle(atom(_T), _Q, []), aggregate_all(count, member(rdf(_,_,node(1),_), _Q), N)",
      ['N = 2'],
    ],
    [
      'writes a chain of 5,000 blank nodes',
      "rdf_reset_db, forall((between(1, 5000, _I), succ(_I, _J), atom_concat('_:', _I, _S), atom_concat('_:', _J, _O)), rdf_assert(_S, 'u:p', _O)), saved(rdf_save_turtle, [], _T), rdf_read_turtle(atom(_T), _Q, []), length(_Q, N)",
      ['N = 5000'],
    ],
  ],
  { program },
);

test('a syntax error names its file and line', async (t) => {
  const folder = temporaryFolder({ 'bad.ttl': '<a> <b> <c> .\n<a> ? .\n' });
  for (const options of ['[]', '[on_error(error)]']) {
    const goal = `use_module(library(semweb/rdf_db)), rdf_load('bad.ttl', ${options})`;
    const { stderr } = await runCommand(['-g', goal, '-t', 'halt'], { cwd: folder });
    t.true(stderr.includes(`${join(folder, 'bad.ttl')}:2:`), stderr);
  }
});

test('parseTurtle gives triples with their lines, and prefixes', (t) => {
  const { triples, prefixes } = parseTurtle(
    '@prefix e: <v#> .\n<a> e:p "x"@en-GB,\n [] .',
    'http://e/',
  );
  t.deepEqual(prefixes, { e: 'http://e/v#' });
  t.deepEqual(
    triples.map(({ subject, predicate, object, line }) => [
      subject.value,
      predicate.value,
      object.termType,
      object.language,
      line,
    ]),
    [
      ['http://e/a', 'http://e/v#p', 'Literal', 'en-gb', 2],
      ['http://e/a', 'http://e/v#p', 'BlankNode', undefined, 3],
    ],
  );
});

test('parseTurtle throws an error with its line', (t) => {
  const error = t.throws(() => parseTurtle('<a> <b> <c> .\n\n<a> <b> .'), {
    instanceOf: RdfSyntaxError,
  });
  t.like(error, { line: 3, column: 8, message: 'Unexpected "." (missing object) on line 3' });
});

test('parseTurtle gives each document blank nodes of its own', (t) => {
  const [first, second] = [1, 2].map(() => parseTurtle('_:a <u:p> _:a .').triples[0]);
  t.deepEqual([first.subject.equals(first.object), first.equals(second)], [true, false]);
});
