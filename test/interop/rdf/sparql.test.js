// Expected values come from the text of SPARQL 1.1.
import test from 'ava';
import { Prolog, sparql, sparqlAsync } from '../../../dist/index.js';
import { cases, runCommand, temporaryFolder } from '../../support/prolog.js';

const program = String.raw`
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_sparql)).
:- rdf_register_prefix(e, 'e:').
given(Text) :-
    rdf_reset_db,
    atom_concat('@prefix : <e:> . @prefix x: <http://www.w3.org/2001/XMLSchema#> . ', Text, All),
    rdf_load(atom(All), [format(trig), graph(g), silent(true)]).
all(Query, Rows) :- findall(Row, rdf_sparql(Query, Row), Found), msort(Found, Rows).
texts(Query, Texts) :-
    findall(Text, ( rdf_sparql(Query, row(literal(L))), ( L = type(_, Text) -> true ; Text = L ) ), Texts).
fault(Query, Message) :- catch(rdf_sparql(Query, _), error(syntax_error(Message), _), true).
`;
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const NUMBERS = `given(':a :p "010"^^x:int, 1.50, 9, 2.0e0 .')`;

cases(
  'rdf_sparql/3:',
  [
    [
      'a row has its variables in order, and marks the unbound',
      "given(':a :p :b .'), rdf_sparql('SELECT * { ?z e:p ?a OPTIONAL { ?a e:p ?m } }', R, [variable_names(N)])",
      ["R = row('e:a','e:b','$null$'), N = [z,a,m]"],
    ],
    [
      'ASK',
      "given(':a :p 1 .'), rdf_sparql('ASK { ?s ?p 1 }', A), rdf_sparql('ask { ?s ?p 2 }', B)",
      ['A = true, B = false'],
    ],
    [
      'CONSTRUCT gives each triple once',
      "given(':a :p 1, 2 .'), all('CONSTRUCT { ?s e:q e:c } { ?s e:p ?o }', R)",
      ["R = [rdf('e:a','e:q','e:c')]"],
    ],
    [
      'a literal comes back as the store has it',
      `given(':a :p "01"^^x:int, "a"@en-GB, "b"^^x:string, "2020-01-01T00:00:00.000+00:00"^^x:dateTime, [] .'), all('SELECT ?o { ?s ?p ?o }', _R), forall(member(row(_O), _R), rdf(_, _, _O)), length(_R, N)`,
      ['N = 5'],
    ],
    [
      'such literals still have their values',
      `${NUMBERS}, texts('SELECT ?o { ?s e:p ?o FILTER (?o<10&&?o>1) } ORDER BY ?o', A), texts('SELECT (SUM(?o) AS ?n) { ?s e:p ?o }', B)`,
      ["A = ['1.50','2.0e0','9'], B = ['22.5']"],
    ],
    [
      'and their datatypes and texts',
      `${NUMBERS}, texts('SELECT (CONCAT (STR(?o), "!") AS ?t) { ?s e:p ?o FILTER (DATATYPE(?o) = xsd:int) }', T)`,
      ["T = ['010!']"],
    ],
    [
      'a pattern matches a term, not a value',
      `${NUMBERS}, rdf_sparql('ASK { ?s ?p 1.50 }', A), rdf_sparql('ASK { ?s ?p 1.5 }', B), rdf_sparql('ASK { ?s ?p 10 }', C)`,
      ['A = true, B = false, C = false'],
    ],
    [
      'the default graph has each triple of every graph once',
      "given(':g { :a :p 1 } :h { :a :p 1 } :a :p 2 .'), texts('SELECT (COUNT(*) AS ?n) { ?s e:p ?o }', N), all('SELECT ?g { GRAPH ?g { ?s ?p ?o } }', G), texts('SELECT ?o FROM <g> { ?s ?p ?o }', O)",
      ["N = ['2'], G = [row('e:g'),row('e:h'),row(g)], O = ['2']"],
    ],
    [
      'names need not be IRIs',
      "rdf_reset_db, rdf_assert(ann, likes, 'a b/%'), rdf_assert(ann, age, literal(7)), rdf_assert(ann, says, literal(lang(en_GB, x))), all('SELECT ?o { <ann> <likes>|<age>|<says> ?o }', R)",
      ["R = [row('a b/%'),row(literal(7)),row(literal(lang(en_GB,x)))]"],
    ],
    [
      'changes are seen',
      "given(':g { :a :p 1, 2 } :h { :a :p 2 }'), _Q = 'SELECT ?o { ?s e:p ?o } ORDER BY ?o', texts(_Q, A), rdf_unload_graph('e:g'), rdf_assert('e:a', 'e:p', literal(z)), texts(_Q, B)",
      ["A = ['1','2'], B = ['2',z]"],
    ],
    [
      'a transaction sees its own changes, and they go with it',
      "given(''), _Q = 'ASK { ?s ?p ?o }', rdf_transaction(( rdf_assert(a, b, c), rdf_sparql(_Q, A) ), t, [snapshot(true)]), rdf_sparql(_Q, B)",
      ['A = true, B = false'],
    ],
    [
      'a later query gets the predicates that it needs',
      "given(':a :p :b ; :q ( :c ) .'), all('SELECT ?o { ?s e:p ?o }', A), all('SELECT ?o { ?s e:q ( ?o ) }', B), all('SELECT ?o { e:a !e:q ?o }', C), all('SELECT ?p { [] ?p e:b }', D)",
      ["A = [row('e:b')], B = [row('e:c')], C = [row('e:b')], D = [row('e:p')]"],
    ],
    [
      'a binding is a value, never text of the query',
      `given(':a :p "x" .'), findall(_R, rdf_sparql('SELECT ?s { ?s e:p ?v }', _R, [bindings([v=literal('x" } #')])]), A), rdf_sparql('ASK { { FILTER (?s = e:a) } }', B, [bindings([s=e:a])])`,
      ['A = [], B = true'],
    ],
    [
      'a blank node can be bound',
      "given('[ :p 1 ] . [ :p 2 ] .'), rdf_sparql('SELECT ?s { ?s e:p 2 }', row(_S)), rdf_sparql('SELECT ?o { ?s e:p ?o }', R, [bindings([s=_S])])",
      [`R = row(literal(type('${XSD}integer','2')))`],
    ],
    [
      'a fault has its place',
      "fault('SELECT *\\n{ ?s e:p }', A), fault('ASK { ?s f:p 1 }', B), fault('DELETE WHERE { ?s ?p ?o }', C)",
      [
        "A = 'SPARQL, line 2, column 10: } is not expected here', B = 'SPARQL, line 1, column 10: the prefix f: is not declared', C = 'SPARQL, line 1, column 1: DELETE changes the store, which a query may not do'",
      ],
    ],
    [
      'SERVICE is refused',
      "fault('SELECT * { SERVICE <http://127.0.0.1:9/> { ?s ?p ?o } }', _M), sub_atom(_M, _, _, _, 'not supported')",
      ['true'],
    ],
  ],
  { program },
);

function numbers(count) {
  const prolog = new Prolog();
  prolog.consultText(program);
  prolog.once("forall(between(1, Count, _N), rdf_assert('e:a', 'e:p', literal(_N)))", {
    Count: count,
  });
  return prolog;
}

const ENDLESS = 'SELECT (COUNT(*) AS ?n) { ?s e:p ?a, ?b, ?c, ?d, ?e }';
const COUNT = 'SELECT (COUNT(*) AS ?n) { ?s e:p ?o }';

test('the host gets RDF/JS terms', (t) => {
  const prolog = numbers(2);
  const o = {
    termType: 'Literal',
    value: '2',
    datatype: { termType: 'NamedNode', value: `${XSD}integer` },
  };
  t.like(sparql(prolog, 'SELECT ?s { ?s ?p ?o }', { bindings: { o } }), [
    { s: { termType: 'NamedNode', value: 'e:a' } },
  ]);
  t.true(sparql(prolog, 'ASK {}'));
  t.like(sparql(prolog, 'CONSTRUCT WHERE { ?s e:p ?o }', { bindings: { o } }), [{ object: o }]);
  t.throws(() => sparql(prolog, COUNT, { bindings: { o: 2 } }), { instanceOf: TypeError });
  t.throws(() => sparql(prolog, COUNT, { bindings: { typo: o } }), { message: /typo/ });
});

test('a time limit ends a query, and the next one runs', (t) => {
  const prolog = numbers(300);
  t.throws(() => sparql(prolog, ENDLESS, { timeout: 500 }), { message: /Time limit/ });
  t.is(sparql(prolog, COUNT)[0].n.value, '300');
});

test('an abort ends a query, and not the one behind it', async (t) => {
  const prolog = numbers(300);
  const endless = sparqlAsync(prolog, ENDLESS, { signal: AbortSignal.timeout(500) });
  const counting = sparqlAsync(prolog, COUNT);
  await t.throwsAsync(endless, { any: true });
  t.is((await counting)[0].n.value, '300');
});

test('a query that is too deep is an error, and the next one runs', (t) => {
  const prolog = numbers(1);
  const deep = `ASK ${'{'.repeat(3000)}${'}'.repeat(3000)}`;
  t.throws(() => sparql(prolog, deep), { message: /the SPARQL engine gave up/ });
  t.is(sparql(prolog, COUNT)[0].n.value, '1');
});

test('the command takes a query from a file, and keeps numbers apart from text', async (t) => {
  const cwd = temporaryFolder({
    'a.ttl': '<e:a> <e:p> -2, 1.50, "=A1" .',
    'q.rq': 'SELECT ?o ?none { ?s ?p ?o } ORDER BY STR(?o)',
  });
  const run = (...words) => runCommand(['--data', 'a.ttl', '--sparql', ...words], { cwd });
  t.like(await run('q.rq', '--format', 'csv'), {
    stdout: "o,none\n-2,\n1.50,\n'=A1,\n",
    status: 0,
  });
  const { stderr, status } = await run('SELECT * {');
  t.is(status, 2);
  t.regex(stderr, /SPARQL, line 1, column 11: the query ends too soon/);
});

test('a fork has a store of its own', (t) => {
  const prolog = numbers(1);
  sparql(prolog, COUNT);
  const fork = prolog.fork();
  fork.once("rdf_assert('e:a', 'e:p', 'e:b')");
  t.deepEqual(
    [fork, prolog].map((each) => sparql(each, COUNT)[0].n.value),
    ['2', '1'],
  );
});

test('a fork neither waits for the queries of its original nor ends with it', async (t) => {
  const prolog = numbers(300);
  sparql(prolog, COUNT);
  const stop = new AbortController();
  const endless = sparqlAsync(prolog, ENDLESS, { signal: stop.signal });
  await new Promise((resolve) => setTimeout(resolve, 50));
  const fork = prolog.fork();
  t.is(sparql(fork, COUNT)[0].n.value, '300');
  stop.abort();
  await t.throwsAsync(endless, { any: true });
  prolog.close();
  t.is(sparql(fork, COUNT)[0].n.value, '300');
});
