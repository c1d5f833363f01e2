import test from 'ava';
import { outcomes } from '../../support/run.js';

const files = {
  'main.pl': `:- dynamic seen/1.
:- multifile file_search_path/2.
file_search_path(app, sub).
text(Id, Text) :- open_string(Text, In), load_files(Id, [stream(In)]), close(In).
save(File, Text) :- open(File, write, Out), write(Out, Text), close(Out).
`,
  'ab.pl': `:- module(ab, [a/1, b/1, op(200, xfy, ^^)]).
a(1). b(2).
`,
  'again.pl': `:- module(again, []).
:- reexport(ab, [a/1 as first]).
`,
  'ping.pl': `:- module(ping, [ping/1]).
:- use_module(pong).
ping(X) :- pong(X).
`,
  'pong.pl': `:- module(pong, [pong/1]).
:- use_module(ping).
pong(done).
`,
  'lazy.pl': `:- module(lazy, [lazy/1]).
:- assertz(user:seen(lazy)).
lazy(1).
`,
  'macros.pl': `:- module(macros, []).
term_expansion(pair(X), [v(X), v(s(X))]).
term_expansion(end_of_file, [v(last)]).
goal_expansion(old(X), new(X)).
goal_expansion(new(X), (new(X), true)).
pair(1).
new(1).
p(L) :- \\+ old(2), findall(Y, old(Y), L).
`,
  'sub/part.pl': `i(2).
:- prolog_load_context(file, F), source_location(F, L), assertz(seen(line(L))).
`,
  'packs/one/pack.pl': 'name(one).',
  'packs/one/prolog/packed.pl': `:- module(packed, [packed/1]).
packed(yes).
`,
  'marked.pl': '﻿marked(1).',
};

const cases = [
  [
    'an import list limits the import',
    'u1:use_module(ab, [a/1]), u1:a(_), u1:b(X)',
    'existence_error(procedure,u1:b/1)',
  ],
  ['an import may be renamed', 'u2:use_module(ab, [a/1 as other]), u2:other(X)', '[1]'],
  [
    'except/1 leaves out and renames',
    'u3:use_module(ab, except([a/1 as c, b/1])), \\+ catch(u3:b(_), _, fail), u3:c(X)',
    '[1]',
  ],
  [
    'operators are imported',
    'text(ops, ":- module(ops, []). :- use_module(ab). t(a^^b)."), ops:t(X)',
    '[^^(a,b)]',
  ],
  ['reexport/2 passes a name on', 'u4:use_module(again), u4:first(X)', '[1]'],
  ['modules may use each other', 'use_module(ping), ping(X)', '[done]'],
  ['autoload/2 waits for the call', 'autoload(lazy, [lazy/1]), \\+ seen(lazy), lazy(X)', '[1]'],
  ['term expansion may give several clauses', 'use_module(macros), macros:v(X)', '[1,s(1),last]'],
  ['goal expansion reaches meta-arguments, and ends', 'macros:p(X)', '[[1]]'],
  [
    'conditions nest',
    'text(c, ":- if(fail). :- if(true). c(1). :- else. c(2). :- endif. :- elif(true). c(3). :- else. c(4). :- endif."), c(X)',
    '[3]',
  ],
  ['include/1 reads in place', 'text(inc, "i(1). :- include(app(part)). i(3)."), i(X)', '[1,2,3]'],
  ['an included file has its own lines', 'seen(line(X))', '[2]'],
  [
    'initialization/1 waits for the end',
    'text(ini, ":- initialization(assertz(o(2))). :- assertz(o(1))."), o(X)',
    '[1,2]',
  ],
  ['reloading replaces clauses', 'text(r, "r(1). s(1)."), text(r, "r(2)."), r(X)', '[2]'],
  [
    "reloading spares other files' clauses",
    'text(h1, ":- multifile h/1. h(1)."), text(h2, ":- multifile h/1. h(2)."), text(h2, ":- multifile h/1. h(3)."), member(X, [1,2,3]), h(X)',
    '[1,3]',
  ],
  [
    'unload_file/1 removes clauses',
    "save('u.pl', 'u(1).'), consult(u), unload_file(u), catch(u(X), _, fail)",
    '[]',
  ],
  [
    'make/0 reloads a changed file',
    "save('k.pl', 'k(1).'), consult(k), sleep(0.05), save('k.pl', 'k(2).'), make, k(X)",
    '[2]',
  ],
  [
    "a program's append/3 does not break a library",
    'text(own, "append(mine, mine, mine)."), lists:append([[1],[2]], X)',
    '[[1,2]]',
  ],
  ['a byte order mark is skipped', 'consult(marked), marked(X)', '[1]'],
  [
    'absolute_file_name/3 follows an alias',
    'absolute_file_name(app(part), X, [file_type(prolog), access(read)])',
    "['sub/part.pl']",
  ],
  [
    'absolute_file_name/3 may fail',
    'absolute_file_name(app(none), X, [access(read), file_errors(fail)])',
    '[]',
  ],
  ['a missing file is an error', 'consult(nowhere), X = 1', 'existence_error(source_sink,nowhere)'],
  ['source_file/2 finds the file', 'source_file(marked(_), X)', "['marked.pl']"],
  ['module_property/2 lists exports', 'module_property(again, exports(X))', '[[first/1]]'],
  [
    'a base module is searched',
    'assertz(base:z(1)), add_import_module(derived, base, start), derived:z(X)',
    '[1]',
  ],
  [
    'attach_packs/1 extends the library',
    'attach_packs(packs), use_module(library(packed)), packed(X)',
    '[yes]',
  ],
  ['the flag unknown is per module', 'set_prolog_flag(quiet:unknown, fail), quiet:absent(X)', '[]'],
];

const found = outcomes(
  files,
  cases.map(([, goal]) => goal),
);
for (const [index, [about, , expected]] of cases.entries()) {
  test(about, (t) => t.is(found[index], expected));
}
