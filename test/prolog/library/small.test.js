import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { cases, createProlog, temporaryFolder } from '../../support/prolog.js';

// prettier-ignore
cases('library', [
  ['coinduction accepts a cyclic term', '_X = [0, 1|_X], once(stream(_X))', ['true']],
  ['coinduction rejects a cyclic term', '_X = [0, 2|_X], stream(_X)', []],
  ['coinduction generates cyclic terms', 'limit(2, stream(_X)), cyclic_term(_X), _X = [A|_]', ['A = 0', 'A = 0']],
  ['macros are replaced, also within macros', 'size(A, B, C)', ['A = 200, B = [point{x:0,y:100}], C = #_A']],
  ['atom splits names', "maplist(identifier_parts, [aBC, 'A_b', a__b, 'x.y', aBcD, getURLNow, fooBarXML, '', é_Àb], L)", ["L = [[a,'BC'],['A',b],[a,b],[x,y],[a,bc,'D'],[get,urlnow],[foo,bar,'XML'],[],[é,àb]]"]],
  ['atom restyles names', "member(_S, ['OneTwo', oneTwo, one_two, 'One_Two', style(false, true, '.')]), restyle_identifier(_S, ab_XML_cd, A)", ["A = 'AbXMLCd'", 'A = abXMLCd', 'A = ab_XML_cd', "A = 'Ab_XML_Cd'", "A = 'ab.XML.Cd'"]],
  ['term_to_json converts terms', 'maplist(term_to_json, [f(_X, _, _X), "s", [1|b], 0x7fffffffffffffff, @(true)], L)', ["L = [json{args:[\"A\",\"_\",\"A\"],functor:f},\"s\",json{args:[1,b],functor:'[|]'},'9223372036854775807',true]"]],
  ['term_to_json names variables', "term_to_json(f(_X), ['X'=_X], J)", ['J = json{args:["X"],functor:f}']],
  ['www_browser expands aliases', "maplist(expand_url_path, [docs('c.html'), site(.), 'http://localhost', site('#f')], L)", ["L = ['http://localhost/y/z/c.html','http://localhost/y','http://localhost','http://localhost/y#f']"]],
  ['www_browser needs the alias', 'expand_url_path(lost(a), _)', ['raises existence_error(url_path,lost)']],
  ['files tests access', "can_open_file('/', read)", ['true']],
  ['fastrw ends its bytes in a tail', 'fast_write_to_string(f(a), _L, []), string_codes(_S, _L), fast_term_serialized(T, _S)', ['T = f(a)']],
  ['http/dcg_basics is dcg/basics', 'phrase(integer(N), `12`)', ['N = 12']],
  ['tty has the sequence that clears', 'tty_get_capability(cl, string, _S), atom_codes(_S, L)', ['L = [27,91,72,27,91,50,74]']],
], { program: `
:- use_module(library(coinduction)).
:- use_module(library(macros)).
:- use_module(library(http/dcg_basics)).
:- multifile url_path/2.
url_path(site, 'http://localhost/y').
url_path(docs, site(z)).

:- coinductive stream/1.
stream([Bit|Bits]) :- bit(Bit), stream(Bits).
bit(0).
bit(1).

#define(width, 100).
#define(calc(Expression), Value) :- Value is Expression.
#define(point(X, Y), point{x:X, y:Y}).
size(#calc(#width*2), [#point(0, #width)], #(_)).
` });

// prettier-ignore
cases('bounds', [
  ['has its own arrows, and domains for lists', 'puzzle(L)', ['L = [3,1,0]']],
  ['joins constraints', 'either(X)', ['X = 1', 'X = 4']],
], { program: `
:- use_module(library(clp/bounds)).
:- use_module(library(bounds)).
puzzle([X, Y, Z]) :-
    X in 1..3, [Y, Z] in 0..1, Y #<=> (X #> 2), sum([X, Y], #=, 4), Z #=> (X #= 1), label([X, Y, Z]).
either(X) :- X in 1..2+2, (X #= 1) #\\/ (X #= 4), indomain(X).
` });

test('a macro without a definition is an error, and macros can be imported', (t) => {
  const start = ':- use_module(library(macros)).\n';
  const folder = temporaryFolder({
    'sizes.pl': `:- module(sizes, []). ${start} #define(width, 7).`,
    'main.pl': `${start} #import(sizes).\n good(#width).`,
    'bad.pl': `:- module(bad, []). ${start} #define(a, 1).\n bad(#lost).`,
  });
  const prolog = createProlog();
  prolog.once('working_directory(_, Folder), consult(main), consult(bad)', { Folder: folder });
  t.deepEqual(prolog.once('good(X)'), { X: 7 });
  t.regex(prolog.stderr, /No macro is defined for #lost/);
});

test('trace/1,2 print the ports that are asked for', (t) => {
  const prolog = createProlog({ program: 'p(0). p(1). q(X) :- p(X), X > 0.' });
  const { Ports } = prolog.once(
    `trace(p/1), q(1), \\+ q(2), trace(p, -all), trace(q(_Y), exit(_Y > 0)), q(_),
     tracing(q(_), Ports), notraceall, q(_)`,
  );
  const lines = ['Call: p(1)', 'Exit: p(1)', 'Call: p(2)', 'Fail: p(2)', 'Exit: q(1)'];
  t.is(prolog.stderr, lines.map((line) => ` T [1] ${line}\n`).join(''));
  t.deepEqual(Ports, ['exit']);
});

test('library(tty) moves the cursor and offers a menu', (t) => {
  const prolog = createProlog({ stdin: '9\nT\n' });
  const answer = prolog.once(
    'tty_clear, tty_goto(3, 4), menu(pick, [item(a, one), item(b, two)], X)',
  );
  t.is(answer.X, 'b');
  t.true(prolog.stdout.startsWith('\x1b[H\x1b[2J\x1b[5;4Hpick\n   1) one\n'));
});

test('www_open_url/1 starts the browser that the flag names', async (t) => {
  const folder = temporaryFolder({ browse: '#!/bin/sh\necho "$1" > "$0.log"\n' });
  const Program = join(folder, 'browse');
  chmodSync(Program, 0o755);
  await createProlog().onceAsync(
    "create_prolog_flag(browser, Program-fg, []), www_open_url('page.html')",
    { Program },
  );
  t.is(readFileSync(`${Program}.log`, 'utf8'), 'page.html\n');
});

test('make_reload_file/1 loads a file again', (t) => {
  const File = join(temporaryFolder({ 'a.pl': 'v(1).' }), 'a.pl');
  const prolog = createProlog();
  prolog.consult(File);
  writeFileSync(File, 'v(2).');
  t.deepEqual(prolog.all('use_module(library(make)), make_reload_file(File), v(X)', { File }), [
    { X: 2 },
  ]);
  t.is(prolog.stderr, '');
});

test('autoload_all/0 loads what the program calls, and no more after that', (t) => {
  const prolog = createProlog({ program: 'p(X) :- list_to_assoc([a-1], A), get_assoc(a, A, X).' });
  t.deepEqual(prolog.once('autoload_all, p(X), current_prolog_flag(autoload, B)'), {
    X: 1,
    B: false,
  });
});

test('http_sgml_plugin parses a reply by its type', (t) => {
  const File = join(temporaryFolder({ page: '<p>é' }), 'page');
  const { Text } = createProlog().once(
    `use_module(library(http/http_sgml_plugin)), open(File, read, _In, [type(binary)]),
     http_client:http_convert_data(_In, [content_type('text/html; charset=UTF-8')], _DOM, []),
     sub_term(element(p, _, [Text]), _DOM)`,
    { File },
  );
  t.is(Text, 'é');
});
