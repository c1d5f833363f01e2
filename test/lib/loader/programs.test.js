// What public programs ask of the loader. The expected values are those of swipl.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { answers, cases, createProlog, runCommand, temporaryFolder } from '../../support/prolog.js';

const folder = temporaryFolder({
  'parts/one.pl': 'one.',
  'parts/two.pl': 'two.',
  'parts/three.pl': 'three.',
  'odd[1].pl': 'odd.',
  'real/shapes.pl': ':- module(shapes, []). :- flag(shapes, N, N+1).',
  'piece.pl': ':- module(piece, []). piece.',
  'plain.pl': 'plain.',
  'script.pl': ':- prolog_load_context(script, Flag), writeln(Flag).',
  'lax.pl': ':- style_check(-singleton).',
  'single.pl': 'single(X).',
});
symlinkSync(join(folder, 'real'), join(folder, 'link'), 'junction');

const program = `
text(Id, Text) :- text(Id, Text, []).
text(Id, Text, Options) :-
    setup_call_cleanup(open_string(Text, In), load_files(Id, [stream(In)|Options]), close(In)).
:- working_directory(_, ${JSON.stringify(folder)}).
`;

// prettier-ignore
cases('load_files/2', [
  ['module(M) replaces the declared name', 'text(a, ":- module(declared, []). in(1).", [module(chosen)]), chosen:in(X), \\+ current_module(declared)', ['X = 1']],
  ['module(M) leaves a plain file alone', 'text(b, "flat(1).", [module(elsewhere)]), flat(X)', ['X = 1']],
  ['refuses a module of another file', 'text(c, ":- module(taken, []). old."), text(d, ":- module(taken, []). new.")', ['raises permission_error(redefine,module,taken)']],
  ['loads nothing of the refused file', 'current_predicate(_:new/0)', []],
  ['redefine_module(true) unloads the other file', 'text(d, ":- module(taken, []). new.", [redefine_module(true)]), findall(_P, current_predicate(taken:_P), Ps)', ['Ps = [new/0]']],
  ['must_be_module(true) stops at the first term', 'use_module(plain)', ['raises domain_error(module_header,plain)']],
  ['optimise(true) lasts for the file', 'text(e, ":- current_prolog_flag(optimise, X), assertz(inside(X)).", [optimise(true)]), inside(X), current_prolog_flag(optimise, Y)', ['X = true, Y = false']],
  ['dialect(D) lasts for the file', 'text(f, ":- prolog_load_context(dialect, X), assertz(spoken(X)).", [dialect(mine)]), spoken(X), prolog_load_context(dialect, Y)', ['X = mine, Y = swi']],
  ['modified(T) lets a stream be skipped', 'text(g, "v(1).", [modified(5.0)]), text(g, "v(2).", [modified(5.0), if(changed)]), v(X)', ['X = 1']],
  ['derived_from(F) is noted', 'text(h, "w.", [derived_from(\'plain.pl\')]), source_file_property(h, derived_from(_F, _)), file_base_name(_F, X)', ["X = 'plain.pl'"]],
  ['register(false) notes no context', 'text(i, "x.", [register(false)]), source_file_property(i, load_context(_, _, _))', []],
  ['check_script(false) reads the first line', 'text(j, "# .\\n", [check_script(false)]), current_predicate(# / N)', ['N = 0']],
], { program });

// prettier-ignore
cases('a file name', [
  ['may have a variable', "setenv('PARTS', parts), consult('$PARTS/one'), one", ['true']],
  ['may have a wildcard', "consult('parts/t*.pl'), two, three", ['true']],
  ['may only look like a pattern', "consult('odd[1].pl'), odd", ['true']],
  ['has variables everywhere under the flag', "set_prolog_flag(file_name_variables, true), exists_file('$PARTS/one.pl'), exists_source('$PARTS/two'), set_prolog_flag(file_name_variables, false), \\+ exists_file('$PARTS/one.pl')", ['true']],
  ['through a link means the same source', 'use_module(real/shapes), use_module(link/shapes), flag(shapes, N, N)', ['N = 1']],
], { program });

// prettier-ignore
cases('a source', [
  ['replaces asserted clauses', 'assertz(depth(10)), text(a, "depth(3)."), depth(X)', ['X = 3']],
  ['adds to what it has declared itself', 'text(b, ":- dynamic h/1. :- assertz(h(0)). h(1)."), h(X)', ['X = 0', 'X = 1']],
  ['keeps asserted clauses when it is loaded again', 'text(b, ":- dynamic h/1. h(2)."), findall(_X, h(_X), _L), msort(_L, L)', ['L = [0,2]']],
  ['overrides an imported dynamic predicate', 'text(c, ":- module(c, [p/1]). :- dynamic p/1. p(1)."), text(d, "p(2)."), p(X), c:p(Y)', ['X = 2, Y = 1']],
  ['exports for another module', 'text(e, ":- module(e, [hooks:on/1]). :- dynamic hooks:on/1."), module_property(hooks, exports(X))', ['X = [on/1]']],
  ['exports a block operator', 'text(f, ":- module(f, [op(200, yf, [])]). cell(row[3])."), f:cell(_T), _T =.. X', ['X = [[],[3],row]']],
  ['says where a clause came from', 'text(g, "\'$source_location\'(\'/a.src\', 7):at(1)."), clause(at(_), _, _R), clause_property(_R, file(F)), clause_property(_R, line_count(L))', ["F = '/a.src', L = 7"]],
  ['defines a dict function of another module', 'text(h, "square:_.sides() := 4."), X = square{}.sides()', ['X = 4']],
  ['has a grammar rule without arguments', 'text(i, ":- use_module(library(semweb/rdf_prefixes)). bang() --> `!`."), bang(`!`, X)', ['X = []']],
  ['may export maplist/6', 'text(j, ":- module(j, [maplist/6]). maplist(_, _, _, _, _, mine)."), text(k, ":- module(k, []). :- use_module(library(apply)). :- import(j:maplist/6)."), k:maplist(_, _, _, _, _, X)', ['X = mine']],
  ['may be a part of the module that loads it', 'whole:load_files(piece, [module(whole)]), whole:piece', ['true']],
  ['may have its own table/1', 'text(m, ":- module(m, []). table(oak). :- table p/0. p :- p."), m:p', []],
  ['shows its comments to a hook', 'assertz((prolog:comment_hook([_-_C], _, _T) :- assertz(user:said(_C, _T)))), text(n, "% why\\nbecause."), said(C, T)', ['C = "% why", T = because']],
  ['adds to prolog:message//1 without a declaration', 'text(o, "prolog:message(one) --> [a]."), text(p, "prolog:message(two) --> [b]."), message_to_string(one, X)', ['X = "a"']],
  ['with apply_macros keeps a closure in its module', 'text(q, ":- module(q, [t/1]). :- use_module(library(apply_macros)). :- module_transparent t/1. t(X) :- maplist(own, [X]). own(1)."), call(t(X))', ['X = 1']],
  ['gets the operators that a library declares for it', 'text(r, ":- module(r, [declare/0]). declare :- op(700, xfx, likes)."), text(s, ":- module(s, []). :- declare. a likes b."), s:likes(X, _)', ['X = a']],
  ['has been read when its initialization runs', 'text(t, ":- module(t, []). :- initialization((prolog_load_context(module, M), \\\\+ prolog_load_context(file, _), assertz(user:during(M))))."), during(X)', ['X = user']],
  ['marks its grammar rules', 'text(u, "rule --> []."), predicate_property(rule(_, _), non_terminal)', ['true']],
  ['takes a clause from PlDoc', 'text(v, ":- \'$store_clause\'(\'$source_location\'(a, 1):stored(1), a)."), stored(X)', ['X = 1']],
  ['goes on after an initialization throws', 'text(l, ":- initialization(throw(a)). :- initialization(assertz(later))."), later', ['true']],
], { program });

// prettier-ignore
cases('expansion', [
  ['by a hook that is added or removed while the file loads', 'text(a, ":- module(a, []). :- dynamic term_expansion/2. term_expansion(none, []). p(1). :- assertz(term_expansion(p(X), p(s(X)))). p(2). :- retract(term_expansion(p(_), _)). p(3)."), findall(_X, a:p(_X), L)', ['L = [1,s(2),3]']],
  ['by a hook that an earlier goal of the body has added', 'text(a, ":- module(a, []). :- dynamic goal_expansion/2. goal_expansion(first, true) :- assertz(goal_expansion(second(X), X = 2)). p(X) :- first, second(X)."), a:p(X)', ['X = 2']],
  ['of atoms, numbers and lists', 'text(a, ":- module(a, []). term_expansion(x, p(atom)). term_expansion([X], p(X)). x. [list]. term_expansion(1, p(number)). 1."), findall(_X, a:p(_X), L)', ['L = [atom,list,number]']],
  ['of a qualified goal, by the hooks of its module alone', 'text(a, ":- module(a, []). goal_expansion(one(X), X = 1)."), text(b, ":- module(b, []). p(X) :- a:one(X). q(X) => a:one(X)."), b:p(X), b:q(Y)', ['X = 1, Y = 1']],
  ['to an if-then keeps the alternative', 'text(a, ":- module(a, []). goal_expansion(first(G), (G -> true)). p(X) :- ( first(member(X, [1, 2])) ; X = 3 )."), a:p(X)', ['X = 1', 'X = 3']],
  ['of a closure makes a predicate', 'text(b, ":- module(b, []). goal_expansion(add(N, A, B), B is A+N). p(N, X) :- call(add(N), 1, X)."), b:p(2, X)', ['X = 3']],
  ['sees the module of a qualified goal', 'text(c, ":- module(c, []). other:goal_expansion(here(X), X = M) :- prolog_load_context(module, M). p(X) :- other:here(X)."), c:p(X)', ['X = other']],
  ['may give nested lists, and end the file', 'text(d, ":- module(d, []). term_expansion(a, [p(1), [p(2)], end_of_file]). a. p(3)."), d:p(X)', ['X = 1', 'X = 2']],
  ['is given positions', 'text(e, ":- module(e, []). goal_expansion(at(X), P, X = F, _) :- arg(1, P, F). p(X) :- true, at(X)."), e:p(X)', ['X = 84']],
  ['under optimise leaves out assertions', 'text(g, ":- module(g, []). :- use_module(library(debug)). p :- assertion(fail).", [optimise(true)]), g:p', ['true']],
  ['under optimise calls a non-terminal directly', 'text(h, ":- module(h, []). :- use_module(library(apply_macros)). p(L) :- phrase(q, L).", [optimise(true)]), clause(h:p(l), X)', ['X = q(l,[])']],
  ['knows fresh variables', 'text(f, ":- module(f, []). goal_expansion(new(V, X), X = B) :- var_property(V, fresh(B)). p([A, B, C, D]) :- new(V, A), new(V, B), ( new(W, C) ; new(W, C) ), new(A, D)."), once(f:p(X))', ['X = [true,false,true,false]']],
], { program });

// prettier-ignore
cases('small differences:', [
  ['an operator that needs quotes reads back', "op(700, xfx, 'is a'), term_to_atom(_T, 'f(x)\\'is a\\'y'), _T =.. X", ["X = ['is a',f(x),y]"]],
  ['braces after a name are no dict', "op(150, xf, b:{}), _T =.. [{}, {go}, body], format(atom(X), '~W', [_T, [module(b)]])", ["X = 'body {go}'"]],
  ['~E has a capital', "format(atom(X), '~3E ~G', [1500.0, 1.0e-10])", ["X = '1.500E+03 1E-10'"]],
  ['erase/1 fails the second time', 'assertz(gone, _R), erase(_R), erase(_R)', []],
  ['retractall/1 takes an unbound module', 'retractall(_:gone)', ['true']],
  ['a forced close may come twice', 'open_string("", _S), close(_S), close(_S, [force(true)])', ['true']],
  ['current_output is an alias', 'current_output(_S), stream_property(_T, alias(current_output)), _S == _T', ['true']],
  ['string_lines/2 admits a last empty line', 'string_lines("one\\n", ["one", ""])', ['true']],
  ['normalize_space takes a no-break space', "use_module(library(xpath)), xpath(element(p, [], ['a\\xA0\\b\\xA0\\']), /(self(normalize_space)), X)", ["X = 'a b'"]],
  ['a far stamp has a date', 'stamp_date_time(1.0e17, date(Y, M, D, _, _, _, _, _, _), 0)', ['Y = 3168875820, M = 9, D = 6']],
  ['suspended goals are joined', "'$suspend'(_V, k, a), '$suspend'(_V, k, m:b), get_attr(_V, k, call((X, Y)))", ['X = user:a, Y = m:b']],
  ['a wrapper can be found', 'assertz(w(1)), wrap_predicate(w(_), log, _W, once(_W)), current_predicate_wrapper(w(_), Name, _V, once(_B)), _V == _B', ['Name = log']],
  ['a wrapper runs in the module of its predicate', 'assertz(home:w(_)), assertz(home:here(home)), away:wrap_predicate(home:w(_A), log, _, here(_A)), home:w(X)', ['X = home']],
  ['an index is listed', 'forall(between(1, 99, _N), assertz(j(a, _N))), once(j(_, 50)), with_output_to(string(_S), jiti_list(j/2)), normalize_space(atom(X), _S)', ["X = 'Predicate Indexed Clauses user:j/2 2 99'"]],
  ['a locked predicate is of the system', 'assertz(l), lock_predicate(l/0), predicate_property(l, system), unlock_predicate(l/0), \\+ predicate_property(l, system)', ['true']],
  ['a header tells its exports', 'source_exports(library(lists), append/3)', ['true']],
  ['length/2 ends with a lazy list', 'freeze(_L, ( _L = [a|_T], freeze(_T, _T = []) )), length(_L, N)', ['N = 1']],
  ['nb_linkarg/3 keeps the arguments of a new term', '_S = s(none), ( member(_X, [1]), _T =.. [f, _X], nb_linkarg(1, _S, _T), fail ; arg(1, _S, X) )', ['X = f(1)']],
  ['a dict is no arithmetic function', 'current_arithmetic_function(_{})', []],
  ['internal attributes can be set and read', "'$set_predicate_attribute'(i/1, dynamic, 1), '$get_predicate_attribute'(i(_), dynamic, X)", ['X = 1']],
  ['internal styles are bits', "'$style_check'(X, 136), '$style_check'(Y, X)", ['X = 202, Y = 136']],
  ['clause/2 shows a conjunction flat', 'assertz((flat :- (a, b), (c | d))), clause(flat, X)', ['X = a,b,(c;d)']],
  ['a new module has the usual quotes', 'set_prolog_flag(outer:double_quotes, chars), set_module(inner:base(outer)), current_prolog_flag(inner:double_quotes, X)', ['X = string']],
  ['float_parts/4 takes an infinity', '_X is inf, float_parts(_X, M, _, E)', ['M = 1.0Inf, E = 0']],
  ['dict_create/3 passes a dict on', 'dict_create(X, new, old{})', ['X = old{}']],
  ['an empty identifier has no other style', "restyle_identifier(one_two, '', _)", []],
  ['an infix operator may follow a postfix one that is infix too', 'op(200, xf, modes:(//)), term_string(_T, "row// is a // mod(b, c)", [module(modes)]), _T == is(//(row), //(a, mod(b, c)))', ['true']],
  ['there is no pengine', 'use_module(library(pengines)), \\+ pengine_self(_), pengine_rpc(a, b)', ['raises permission_error(use,pengine,pengine_rpc/2)']],
]);

test('text from the host adds to dynamic data', async (t) => {
  const prolog = createProlog({ program: ':- dynamic seen/1. seen(1).' });
  prolog.consultText('seen(2).');
  t.deepEqual(await answers('seen(X)', { prolog }), ['X = 1', 'X = 2']);
});

test('a source that is not UTF-8 gets a warning with its place', async (t) => {
  const cwd = temporaryFolder({ 'old.pl': Buffer.from("a.\ndrink('café').\n", 'latin1') });
  t.regex((await runCommand(['-t', 'halt', 'old.pl'], { cwd })).stderr, /old.pl:2.*\n.*UTF-8/);
});

test('only -s and -l load a script', async (t) => {
  const words = ['-s', 'script.pl', '-g', 'consult(script)', '-t', 'halt'];
  t.like(await runCommand(words, { cwd: folder }), { stdout: 'true\nfalse\n' });
});

test('the style of an initialisation file lasts', async (t) => {
  const words = ['-f', 'lax.pl', '-F', 'none', '--no-debug', '-t', 'halt', 'single.pl'];
  t.like(await runCommand(words, { cwd: folder }), { stderr: '', status: 0 });
});

test('the toplevel shows the goals of residual_goals/1', async (t) => {
  const input = 'assertz(store([kept|T], T)), residual_goals(store), fail ; true.\nX = 1.\n';
  t.regex((await runCommand(['-q'], { input })).stdout, /X = 1,\nkept\./);
});
