// Expected values are swipl's, but for the wording of library(check).
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { cases, createProlog, runCommand, temporaryFolder } from '../../support/prolog.js';

const folder = temporaryFolder({
  'shop.pl': `:- module(shop, [a/1, g//0, op(700, xfx, ===>)]).
/** <module> A title

Some text.
*/
:- use_module(library(lists), [member/2 as in_list]).
:- use_module(tools).
:- dynamic d/1. :- public entry/0.
:- include(part).
%!  a(?X:atom) is nondet.
%!  a(+X, -Y) is det.
%
%   First sentence. Second one.
a(X) :- d(X), \\+ b, maplist(lost, [X]), X ===> 1, twice(gone), setof(A, B^h(A, B), _).
g --> [x], n.
b. b :- b, c(2), format("~w ~w", [1]).
c(1) :- 1 <> 2.
_ ===> _.
:- if(fail).
z :- y.
:- endif.
`,
  'tools.pl': `:- module(tools, [twice/1, (<>)/2, op(700, xfx, <>)]).
:- meta_predicate twice(0).
twice(G) :- G, G.
_ <> _.
`,
  'part.pl': 'inc :- b ===> c.\n',
  'broken.pl': 'one.\ntwo three.\n:- use_module(nowhere).\nfour.\n',
});

function inFolder(goal = 'true') {
  const prolog = createProlog();
  prolog.once(`working_directory(_, Folder), ${goal}`, { Folder: folder });
  return prolog;
}

// prettier-ignore
cases('prolog_xref', [
  ['finds calls, also in closures', 'xref_source(shop), findall(_G, xref_called(shop, _G, a(_)), L)', ['L = [d(_A),b,maplist(_B,_C),lost(_D),===>(_E,_F),twice(_G),gone,h(_H,_I)]']],
  ['loads nothing', 'xref_source(shop), \\+ current_predicate(shop:a/1), \\+ current_op(_, _, ===>)', ['true']],
  ['knows the condition and line of a call', 'xref_called(shop, y, By, If, Line)', ['By = z, If = fail, Line = 20']],
  ['tells how a goal is defined', 'member(_G, [d(_), g(_, _)]), xref_defined(shop, _G, How), How =.. L', ['How = dynamic 8, L = [dynamic,8]', 'How = local(15), L = [local,15]', 'How = dcg, L = [dcg]']],
  ['follows imports and includes', 'xref_defined(shop, in_list(_, _), imported(_)), xref_defined(shop, inc, local(_:Line))', ['Line = 1']],
  ['lists exports and operators', 'findall(_G, xref_exported(shop, _G), L), findall(_N, xref_op(shop, op(_, _, _N)), Ops)', ['L = [a(_A),g(_B,_C)], Ops = [===>,<>]']],
  ['collects comments', 'xref_comment(shop, Title, _), xref_comment(shop, a(_), Summary, _), xref_mode(shop, a(X), Det)', [`Title = 'A title', Summary = "First sentence.", X = ?(atom), Det = nondet`]],
  ['reads on after a syntax error', 'xref_source(broken, [silent(true)]), findall(_G, xref_defined(broken, _G, _), L), xref_uses_file(broken, nowhere, P)', ["L = [one,four], P = '<not_found>'"]],
  ['reads the head of a module', 'xref_public_list(tools, [], [module(M), meta(L)])', ['M = tools, L = [twice(0)]']],
  ['knows the meta-predicates', 'member(_G, [maplist(f, _), phrase(g, _), setof(_, _^a, _)]), xref_meta(_G, L)', ['L = [f+1]', 'L = [//(g)]', 'L = [a]']],
  ['forgets a source', 'xref_clean(shop), xref_module(shop, _)', []],
], { prolog: inFolder() });

// prettier-ignore
cases('prolog_source', [
  ['reads terms with their operators', "prolog_open_source('tools.pl', _S), findall(_T, (between(1, 4, _), prolog_read_source_term(_S, _T, _, [])), [_, _, _, T]), prolog_close_source(_S)", ['T = <>(_A,_B)']],
  ['reads the term at a line', "open('broken.pl', read, _S), read_source_term_at_location(_S, T, [line(4)]), close(_S)", ['T = four']],
  ['converts paths', "path_segments_atom(a/b/c, A), path_segments_atom(S, 'a/b')", ["A = 'a/b/c', S = a/b"]],
  ['names a file by its alias', "absolute_file_name(library('lists.pl'), _F, [access(read)]), file_name_on_path(_F, S)", ['S = library(lists)']],
  ['lists the sources of a folder', "directory_source_files('.', _L, [if(true)]), length(_L, N), directory_source_files('.', Loaded, [])", ['N = 4, Loaded = []']],
  ['checks a layout', 'term_string(_T, "f([a|B], {c}, (d), \\"e\\")", [subterm_positions(_P)]), valid_term_position(_T, _P), \\+ valid_term_position(f(x), _P)', ['true']],
], { prolog: inFolder() });

// prettier-ignore
cases('the loaded program', [
  ['has the layout of a clause', 'nth_clause(shop:b, 2, _R), clause_info(_R, _, term_position(_From, _To, _, _, _), _), N is _To-_From, clause_name(_R, Name)', ['N = 34, Name = "2-nd clause of shop:b/0"']],
  ['has the names of its variables', 'nth_clause(shop:a(_), 1, _R), clause_info(_R, _, _, V)', ["V = varnames('X','A','B')"]],
  ['names predicates', 'predicate_name(shop:b, A), predicate_name(append(_, _, _), B)', ['A = "shop:b/0", B = "append/3"']],
  ['is walked for references', 'prolog_walk_code([module(shop), trace_reference(_:b), on_trace([_, _By, _]>>assertz(user:by(_By)))]), findall(_N, (by(_:_G), functor(_G, _N, _)), _L), msort(_L, L)', ['L = [a,b]']],
  ['has its comments', 'doc_comment(shop:a/2, _:Line, Summary, _), pldoc_modes:mode(shop:a(X, Y), Det)', ['Line = 10, Summary = "First sentence.", X = +any, Y = -any, Det = det']],
], { prolog: inFolder('use_module(library(pldoc)), use_module(library(pldoc/doc_process)), use_module(shop)') });

// prettier-ignore
cases('prolog_format', [
  ['splits a template', 'format_spec("a~2f~`-t~*c~:d", L)', ['L = [text("a"),escape(number(2),no_colon,f),escape(character(45),no_colon,t),escape(star,no_colon,c),escape(nothing,colon,d)]']],
  ['gives the types of the arguments', 'format_types("~w~n~*c~s~W~i~a", L)', ['L = [any,number,integer,text,any,list,any,atom]']],
  ['rejects an unknown directive', 'format_types("~z", _)', ['raises existence_error(format_character,z)']],
]);

test('check/0 reports undefined calls, trivial failures and templates, with their places', (t) => {
  const { stderr } = inFolder('use_module(shop), check');
  for (const name of ['lost/1', 'gone/0', 'h/2', 'n/2']) t.true(stderr.includes(`shop:${name},`));
  t.regex(stderr, /shop:c\(2\), which is referenced by\n.*shop.pl:16: 2-nd clause of shop:b\/0/);
  t.regex(stderr, /"~w ~w" needs 2 arguments and gets 1/);
  t.regex(stderr, /shop:entry\/0 is declared as public, but has no clauses/);
  t.notRegex(stderr, /Warning: shop:(d\/1|twice|maplist)/);
});

test('check/0 has no warning for a sound program', (t) => {
  t.notRegex(inFolder('use_module(tools), check').stderr, /Warning/);
});

test('xref_source/1 warns of singletons and missing files', (t) => {
  const File = join(temporaryFolder({ 'a.pl': ':- use_module(nowhere).\np(X, _Y).\n' }), 'a.pl');
  const prolog = createProlog();
  prolog.once('xref_source(File)', { File });
  t.regex(prolog.stderr, /nowhere.*\n.*Singleton variables: \[X\]\n$/);
});

// prettier-ignore
cases('pldoc', [
  ['reads the head of a grammar rule', 'use_module(library(pldoc/doc_process)), parse_comment("%! word(-W)// is det.\\n%\\n% A word.", f:1, [M, predicate(I, S, _)])', ['M = mode(word(-any,?(list),?(list)),det), I = user:word//1, S = "A word."']],
  ['needs an operator to be postfix before an infix one', 'op(200, xf, //), member(_S, ["a// is det", "a// - 1", "a // is", "a // mod(1, 2)"]), term_string(_T, _S), _T =.. [Name|_]', ['Name = is', 'Name = //', 'Name = //', 'Name = //']],
]);

test('edit/1 runs the editor at the line of a predicate, and loads the change', async (t) => {
  const cwd = temporaryFolder({
    'a.pl': 'p.\nq(old).\n',
    editor: '#!/bin/sh\necho "q(\'$1\')." > "$2"; touch -t 209901010000 "$2"\n',
  });
  chmodSync(join(cwd, 'editor'), 0o755);
  const args = ['-g', 'edit(q), q(X), write(X)', '-t', 'halt', 'a.pl'];
  t.is((await runCommand(args, { cwd, env: { EDITOR: './editor' } })).stdout, '+2');
});

test('a unit of tests is a module of the file that holds it', (t) => {
  const text = ':- begin_tests(x). test(a) :- true. :- end_tests(x).';
  const File = join(temporaryFolder({ 'a.pl': text }), 'a.pl');
  const prolog = createProlog();
  prolog.consult(File);
  t.deepEqual(prolog.all('module_property(plunit_x, file(F))'), [{ F: File }]);
  t.truthy(prolog.once('consult(File), run_tests', { File }));
});

test('explain/1 tells what a term is, and where a predicate is defined and called', (t) => {
  const { stderr } = inFolder('use_module(shop), explain(f(x)), explain(c)');
  t.regex(stderr, /f\(x\) is a compound term of arity 1\n.*c is an atom\n/);
  t.regex(stderr, /shop:c\/1 is a static predicate, defined in .*shop.pl:17\n/);
  t.regex(stderr, /is called by the 2-nd clause of shop:b\/0/);
});
