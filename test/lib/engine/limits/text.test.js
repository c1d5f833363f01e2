// Text stays text, whatever it holds and however its file was saved.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { createProlog, temporaryFolder } from '../../../support/prolog.js';

const program = String.raw`
:- use_module(library(semweb/rdf_db)), use_module(library(semweb/turtle)).
:- use_module(library(semweb/rdf_ntriples)), use_module(library(http/json)).
:- use_module(library(prolog_stream)), use_module(library(yaml)).

through(prolog, Text, Back) :- format(atom(A), '~q', [f(Text)]), term_to_atom(f(Back), A).
through(xml, Text, Back) :-
    with_output_to(string(S), xml_write(current_output, element(a, [k=Text], [Text]), [])),
    load_xml(string(S), [element(a, [k=Back], [Back])], [space(preserve)]).
through(json, Text, Back) :-
    atom_json_term(A, json([Text=Text]), [as(atom)]), atom_json_term(A, json([Back=Back]), []).
through(csv, Text, Back) :-
    phrase(csv([row(Text, Text)]), Codes), phrase(csv([row(Back, Back)], [convert(false)]), Codes).
through(turtle, Text, Back) :- through_store(rdf_save_turtle, turtle, Text, Back).
through(ntriples, Text, Back) :- through_store(rdf_save_ntriples, ntriples, Text, Back).
through(rdfxml, Text, Back) :- through_store(rdf_save, xml, Text, Back).
through(process, Text, Back) :-
    process_create(path(printf), ['%s', Text], [stdout(pipe(Out))]),
    set_stream(Out, encoding(utf8)), read_string(Out, _, Back), close(Out).

through_store(Save, Format, Text, Back) :-
    rdf_reset_db, rdf_assert('http://e/a', 'http://e/p', literal(Text)),
    with_output_to(string(S), ( current_output(Out), call(Save, stream(Out), [silent(true)]) )),
    rdf_reset_db, open_string(S, In), rdf_load(stream(In), [format(Format), graph(g)]), close(In),
    findall(O, rdf(_, _, O), [literal(Value)]), ( Value = type(_, Back) -> true ; Back = Value ).

% The terms of Chunks, read from a stream that gives them one at a time.
chunked(Format, Chunks, Result) :-
    nb_setval(chunks, Chunks),
    setup_call_cleanup(open_prolog_stream(user, read, In, []), parsed(Format, In, Term), close(In)),
    numbervars(Term, 0, _), term_to_atom(Term, Result).
stream_read(_, Text) :- ( nb_getval(chunks, [Text|Rest]) -> nb_setval(chunks, Rest) ; Text = '' ).
stream_close(_).

parsed(pl, In, Terms) :- read(In, T), ( T == end_of_file -> Terms = [] ; Terms = [T|Ts], parsed(pl, In, Ts) ).
parsed(json, In, Term) :- json_read(In, Term).
parsed(csv, In, Rows) :- csv_read_stream(In, Rows, []).

loaded(pl, File, Text) :- load_files(File, []), word(Text), unload_file(File).
loaded(xml, File, Text) :- load_xml(File, [element(a, _, [Text])], [space(remove)]).
loaded(json, File, Text) :- setup_call_cleanup(open(File, read, In), json_read(In, [Text]), close(In)).
loaded(csv, File, Text) :- csv_read_file(File, [row(a), row(Text)]).
loaded(ttl, File, Text) :- rdf_reset_db, rdf_load(File), rdf(_, _, literal(Text)).
loaded(yaml, File, Text) :- yaml_read(File, [Text]).
`;
const prolog = createProlog({ program });
const SEEDED = { seed: 12, numRuns: 100 };

const TRICKY = [
  '");globalThis.injected=1;("',
  "');globalThis.injected=1;('",
  '`${globalThis.injected=1}`',
  '*/globalThis.injected=1/*',
  '\n\u2028globalThis.injected=1//\\',
  '__proto__',
  'constructor',
  ']]></a><b c="&amp;">',
  '""" . <a> <b> "\\u0041',
  'a,"b"\n$(echo c) * -n; ~',
];
const texts = fc.string({
  minLength: 1,
  unit: fc.constantFrom(...TRICKY, ...Array.from('ab \t\n"\'\\<>&%é\u0085🌳')),
});

for (const route of ['prolog', 'xml', 'json', 'csv', 'turtle', 'ntriples', 'rdfxml', 'process']) {
  test(`any text comes back the same through ${route}`, (t) => {
    const property = fc.property(texts, (Text) => {
      t.is(prolog.once('through(Route, Text, Back)', { Route: route, Text })?.Back, Text);
    });
    fc.assert(property, { ...SEEDED, numRuns: route === 'process' ? 10 : 100 });
  });
}

test('names and constants do not become code when they are compiled', (t) => {
  const compiled = createProlog({ tier: 'compiled' });
  for (const Text of TRICKY) {
    const goal = `atom_string(Text, _S), _Head =.. [Text, Text, _S, _Out], _Term =.. [Text, _S],
      assertz(Text:(_Head :- Text \\== _S, _Out = _Term)), compile_predicates([Text:Text/3]),
      forall(between(1, 5, _), call(Text:Text, Text, _S, _Term))`;
    t.truthy(compiled.once(goal, { Text }), Text);
  }
  t.is(globalThis.injected, undefined);
});

test('a key or variable called __proto__ is an ordinary property', (t) => {
  const { Dict } = prolog.once('atom_json_dict(Text, Dict, [])', {
    Text: '{"__proto__": {"polluted": 1}}',
  });
  t.deepEqual(Object.keys(Dict), ['__proto__']);
  t.is(Dict.polluted, undefined);
  t.deepEqual(prolog.once("get_dict('__proto__', Dict, X)", { Dict }), { X: { polluted: 1 } });
  t.is(prolog.once('var(__proto__), X = 1', {}).X, 1);
});

const OPERATORS = [
  '-',
  '+',
  '\\+',
  ':-',
  ',',
  '|',
  ';',
  '^',
  '=',
  'is',
  'dynamic',
  '{}',
  '[]',
  '$',
];
const names = fc.oneof(fc.constantFrom(...OPERATORS, 'a', '', 'A'), texts);
const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 5 },
    names,
    fc.integer({ min: -3, max: 3 }),
    fc.bigInt(),
    fc.double({ noNaN: true }),
    tie('structure'),
    tie('structure'),
  ),
  structure: fc.tuple(names, fc.array(tie('term'), { minLength: 1, maxLength: 2 })),
}));

test('any term that is written quoted reads back the same', (t) => {
  prolog.consultText(`
    built([Name, Parts], Term) :- !, maplist(built, Parts, Args), Term =.. [Name|Args].
    built(Term, Term).`);
  const goal = prolog.prepare(`built(Plan, _T), format(atom(Text), Format, [_T]),
    (term_to_atom(_Back, Text), _Back == _T -> Same = true ; Same = false)`);
  const property = fc.property(term, fc.constantFrom('~q', '~k'), (Plan, Format) => {
    const { Same, Text } = goal.once({ Plan, Format });
    t.true(Same, Text);
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

for (const [Format, text] of Object.entries({
  pl: "a('b. c', 0'., \"🌳\") :- /* . */ X = 1.5e3, % d.\r\n X =.. [e].\nf.",
  json: '{"a\\u00e9": [-1.5e3, true, null, "🌳\\n"]}',
  csv: 'a,"b""\r\nc"\r\n1.5,🌳\n',
})) {
  test(`any split of ${Format} text into chunks parses the same`, (t) => {
    const parse = (Chunks) => prolog.once('chunked(Format, Chunks, R)', { Format, Chunks }).R;
    const characters = Array.from(text);
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: characters.length - 1 }));
    const whole = parse([text]);
    t.is(parse(characters), whole);
    const property = fc.property(cuts, (places) => {
      const starts = [0, ...places.toSorted((a, b) => a - b)];
      t.is(parse(starts.map((at, i) => characters.slice(at, starts[i + 1]).join(''))), whole);
    });
    fc.assert(property, SEEDED);
  });
}

test('a lone CR ends a line of YAML', (t) => {
  const goal = 'open_string(Text, _In), yaml_read(_In, X)';
  t.deepEqual(prolog.once(goal, { Text: 'a: 1\rb: 2\r' }), { X: { a: 1, b: 2 } });
});

const FORMS = {
  'a byte order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'no final line end': (text) => text.trimEnd(),
};
const folder = temporaryFolder();

for (const [Format, text] of Object.entries({
  pl: "% words\nword('café 🌳').\n",
  xml: '<a>\ncafé 🌳\n</a>\n',
  json: '[\n"café 🌳"\n]\n',
  csv: 'a\ncafé 🌳\n',
  ttl: '# words\n<a> <b> "café 🌳" .\n',
  yaml: '# words\n- café 🌳\n',
})) {
  test(`a .${Format} file loads in every usual form, under an awkward name`, (t) => {
    for (const [form, save] of Object.entries(FORMS)) {
      const File = join(folder, `Zoë's 100% #1 (${form}).${Format}`);
      writeFileSync(File, save(text));
      t.is(prolog.once('loaded(Format, File, Text)', { Format, File })?.Text, 'café 🌳', form);
    }
  });
}

test('a source whose lines end in CR has its errors on the right line', (t) => {
  const file = join(folder, 'returns.pl');
  writeFileSync(file, "% one\r\rgood('a\rb'). % three\rbad(a b).\r");
  const instance = createProlog();
  instance.once('consult(File)', { File: file });
  t.regex(instance.stderr, /returns.pl:5:\d+: Syntax error.*\n.*5 \| bad\(a b\)\.\n/);
  t.is(instance.once('good(X)').X, 'a\nb');
  instance.consultText('% one\rfine(1). % two\rfine(2).\r');
  t.is(instance.all('fine(_)').length, 2);
});

test('a quoted text may span many chunks', (t) => {
  const File = join(folder, 'long.pl');
  writeFileSync(File, `long('${String.raw`. \'\x41\''"\\`.repeat(30_000)}'). next.`);
  const { Long } = prolog.once('read_file_to_terms(File, [long(Long), next], [])', { File });
  t.true(Long === `. 'A'"\\`.repeat(30_000));
});
