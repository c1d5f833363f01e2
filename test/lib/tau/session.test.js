import { pbkdf2Sync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import pl from 'tau-prolog';
import addLists from 'tau-prolog/modules/lists.js';
import { install } from '../../../dist/tau.js';
import { runCommand, temporaryFolder } from '../../support/prolog.js';

const folder = temporaryFolder({
  'shelf.xml': '<shelf><book id="1">Émile</book><book id="2">Kim</book></shelf>',
  'broken.ttl': '<a> <b> .',
  'shelf.ttl': '@prefix : <http://e.org/> .\n:a :title "Émile" ; :next :b .',
  'kim.rdf': `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://e.org/">
    <rdf:Description rdf:about="http://e.org/a"><title>Kim</title></rdf:Description></rdf:RDF>`,
  'Manifest.ttl': `@prefix lib: <http://www.swi-prolog.org/rdf/library/> .
    @prefix dcterms: <http://purl.org/dc/terms/> .
    <shelf.ttl> a lib:Ontology ; dcterms:title "Shelf" .`,
  'main.pl': `:- use_module(library(sgml)).
    :- initialization(main).
    main :- current_prolog_flag(argv, [File]), load_xml(File, [element(Name, _, _)], []),
      current_prolog_flag(dialect, Dialect), write(Dialect-Name), nl.`,
});
addLists(pl);
install(pl, { permissions: { write: [folder] } });

const LIBRARIES = [
  'lists',
  'sgml',
  'sgml_write',
  'xpath',
  'semweb/turtle',
  'rdf',
  'semweb/rdf_db',
  'semweb/rdf_library',
  'crypto',
  'xmldsig',
  'prolog_stream',
];
const PROGRAM = `${LIBRARIES.map((name) => `:- use_module(library(${name})).`).join('\n')}
  :- rdf_register_prefix(e, 'http://e.org/').
  :- dynamic(piece/1).
  :- dynamic(seen/1).
  source(Pieces, S) :- forall(member(P, Pieces), assertz(piece(P))), open_prolog_stream(user, read, S, []).
  stream_read(_, Text) :- catch(retract(piece(Piece)), _, fail), !, ( Piece = throw(Ball) -> throw(Ball) ; Text = Piece ).
  stream_read(_, '').
  stream_write(_, Text) :- assertz(seen(Text)).
  stream_close(_) :- assertz(seen(closed)).
  on_begin(Tag, _, _) :- \\+ seen(Tag) -> assertz(seen(Tag)) ; true.
  all_seen(Xs) :- findall(X, seen(X), Xs).`;

/** The values of X, or the formal part of an error. */
async function valuesOf(goal) {
  const session = pl.create();
  await new Promise((success, error) => session.consult(PROGRAM, { file: false, success, error }));
  await new Promise((success, error) =>
    session.query(`${goal.replaceAll('DIR', folder)}.`, {
      success,
      error: (e) => error(new Error(e)),
    }),
  );
  const show = (term) => term.toString({ quoted: true });
  for (const values = []; ;) {
    const answer = await new Promise((resolve) => session.answer(resolve));
    if (answer === false) return values;
    if (pl.type.is_error(answer))
      return [...values, `raises ${show(answer.args[0].args[0] ?? answer.args[0])}`];
    values.push(show(answer.links.X));
  }
}

const salted = pbkdf2Sync('plum', Uint8Array.of(1, 2), 16, 64, 'sha512')
  .toString('base64')
  .replaceAll('=', '');

const rows = [
  [
    'load_structure/3 reads a file',
    "load_structure('DIR/shelf.xml', [element(_, _, [X|_])], [dialect(xml)])",
    ["element(book,[=(id,'1')],['Émile'])"],
  ],
  [
    'load_structure/3 reads a stream that Tau opened',
    "open('DIR/shelf.xml', read, S), load_structure(S, D, [dialect(xml)]), close(S), xpath_chk(D, //book(text), X)",
    ["'Émile'"],
  ],
  [
    'load_structure/3 raises an error that Tau catches',
    "catch(load_structure('DIR/none', _, []), error(existence_error(X, _), _), true)",
    ['source_sink'],
  ],
  [
    'sgml_parse/2 calls back',
    "open('DIR/shelf.xml', read, S), new_sgml_parser(P, []), sgml_parse(P, [source(S), call(begin, on_begin)]), all_seen(X)",
    ['[shelf,book]'],
  ],
  [
    'a parser is a handle',
    'new_sgml_parser(P, []), set_sgml_parser(P, dialect(xml)), assertz(seen(P)), seen(Q), P == Q, get_sgml_parser(Q, dialect(X))',
    ['xml'],
  ],
  [
    'xpath/3 backtracks',
    "load_xml('DIR/shelf.xml', D, []), xpath(D, //book(@id(number)), X)",
    ['1', '2'],
  ],
  [
    'a cut drops the other solutions',
    "load_xml('DIR/shelf.xml', D, []), xpath(D, //book(@id(number)), X), !",
    ['1'],
  ],
  [
    'rdf_read_turtle/3 gives triples',
    "rdf_read_turtle('DIR/shelf.ttl', Ts, []), member(rdf(_, _, X), Ts)",
    ["literal('Émile')", "'http://e.org/b'"],
  ],
  [
    'rdf_read_turtle/3 raises a syntax error',
    "catch(rdf_read_turtle('DIR/broken.ttl', _, [on_error(error)]), error(E, _), functor(E, X, _))",
    ['syntax_error'],
  ],
  [
    'rdf_read_turtle/3 reads an alias',
    "open('DIR/shelf.ttl', read, _, [alias(data)]), rdf_read_turtle(stream(data), Ts, [base_uri('http://e.org/')]), close(data), length(Ts, X)",
    ['2'],
  ],
  ['load_rdf/2 reads RDF/XML', "load_rdf('DIR/kim.rdf', [rdf(_, _, X)])", ["literal('Kim')"]],
  [
    'rdf_load_library/2 fills the store',
    "rdf_attach_library('DIR'), rdf_load_library(shelf, [silent(true)]), rdf(e:a, e:title, literal(X))",
    ["'Émile'"],
  ],
  [
    'rdf_load_library/1 raises for an unknown name',
    'catch(rdf_load_library(none), error(E, _), functor(E, X, _))',
    ['existence_error'],
  ],
  ['a session has its own store', 'rdf(X, _, _)', []],
  [
    'a transaction runs its goal in Tau',
    'rdf_transaction((member(X, [a, b]), rdf_assert(e:s, e:p, X), assertz(seen(X)))), seen(X), rdf(e:s, e:p, X)',
    ['a'],
  ],
  [
    'a failed transaction is undone',
    '\\+ rdf_transaction((rdf_assert(s, p, o), fail)), findall(S, rdf(S, _, _), X)',
    ['[]'],
  ],
  [
    'crypto_password_hash/3 agrees with Node',
    'crypto_password_hash(plum, X, [cost(4), salt([1, 2])])',
    [`'$pbkdf2-sha512$t=16$AQI$${salted}'`],
  ],
  [
    'crypto_password_hash/2 checks a password',
    'crypto_password_hash(plum, H, [cost(4)]), member(X, [pear, plum]), crypto_password_hash(X, H)',
    ['plum'],
  ],
  [
    'a big integer is an error',
    'crypto_generate_prime(128, X, [])',
    ['raises representation_error(big_integer)'],
  ],
  [
    'open_prolog_stream/4 serves Tau’s own input',
    "source(['f(', \"'é'). g. z\"], S), read(S, A), read(S, B), get_char(S, _), peek_char(S, C), get_char(S, C), get_char(S, D), close(S), all_seen(E), X = [A, B, C, D, E]",
    ["[f('é'),g,z,end_of_file,[closed]]"],
  ],
  [
    'open_prolog_stream/4 serves Tau and then a parser',
    "source(['#<a>', \"x</a>\"], S), get_char(S, '#'), load_xml(S, X, [])",
    ['[element(a,[],[x])]'],
  ],
  [
    'open_prolog_stream/4 takes output from both',
    'open_prolog_stream(user, write, S, []), write(S, 1), xml_write(S, element(a, [], []), [header(false), layout(false)]), close(S), all_seen(X)',
    ["['1<a/>',closed]"],
  ],
  [
    'a call-back’s ball reaches Tau through its own input',
    'source([throw(jam)], S), catch(get_char(S, _), X, true)',
    ['jam'],
  ],
  [
    'a call-back’s ball reaches Tau through a parser',
    "source(['<a>', throw(jam)], S), load_xml(S, X, [])",
    ['raises jam'],
  ],
  [
    'writing needs permission',
    "catch(rdf_save('DIR/../refused.rdf'), error(E, _), functor(E, X, _))",
    ['permission_error'],
  ],
];
for (const [about, goal, expected] of rows)
  test.serial(`in Tau, ${String(about)}`, async (t) => t.deepEqual(await valuesOf(goal), expected));

test.serial('in Tau, a library writes to a file that Tau opened', async (t) => {
  await valuesOf(`open('DIR/out', write, S), xml_write(S, element(a, [], ['é']), [header(false), layout(false)]),
    write(S, end), close(S), X = 1`);
  t.is(readFileSync(join(folder, 'out'), 'utf8'), '<a>é</a>end');
});

test('--engine=tau runs a script, and reports failure and errors', async (t) => {
  const run = (...args) => runCommand(['--engine=tau', ...args], { cwd: folder });
  t.deepEqual(await run('main.pl', 'shelf.xml'), { stdout: 'tau-shelf\n', stderr: '', status: 0 });
  t.like(await run('-g', 'fail'), { stderr: 'ERROR: fail: goal failed\n', status: 1 });
  const { stderr, status } = await run('main.pl', 'none.xml');
  t.regex(stderr, /^ERROR: main\.pl: .*existence_error/);
  t.is(status, 2);
});
