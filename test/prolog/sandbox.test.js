import test from 'ava';
import { answers, cases, createProlog } from '../support/prolog.js';

const program = `
:- use_module(library(sandbox)).
:- meta_predicate twice(0), growing(0).
twice(G) :- G, G.
growing(G) :- growing((G, G)).
undeclared(G) :- G.
path(X, X).
path(X, Z) :- edge(X, Y), path(Y, Z).
edge(a, b).
remote :- local.
local :- halt.
trusted :- halt.
sandbox:safe_primitive(user:trusted).
verdict(Goal, Verdict) :-
    catch(( safe_goal(Goal), Verdict = safe ), error(Error, _), functor(Error, Verdict, _)).
`;

const verdicts = {
  safe: [
    'path(a, _)',
    'twice(member(_, [1]))',
    'trusted',
    'maplist([_X, _Y]>>(_Y is _X+1), [1], _)',
    'aggregate_all(count, edge(_, _), _)',
    'setof(_X, _Y^edge(_X, _Y), _)',
    'phrase(("a", [b]), _)',
    'format(atom(_), "~w~`@t~9|", [a])',
    'assertz(seen(1))',
  ],
  permission_error: [
    'remote',
    'twice(halt)',
    'growing(true)',
    'call(call, halt)',
    "call(',', true, halt)",
    'maplist([_]>>halt, [1])',
    'foldl(open, _, _, _)',
    'setof(_, _^halt, _)',
    'phrase({halt}, _)',
    'format("~@", [halt])',
    'format(_, "a", [])',
    'assertz((a :- halt))',
    'assertz(other:a)',
    'assertz(goal_expansion(a, halt))',
    'setarg(1, f(a), b)',
    ...'once ignore not tnot assertion'.split(' ').map((name) => `${name}(halt)`),
    ...'forall call_cleanup freeze when foreach limit distinct call_with_time_limit'
      .split(' ')
      .map((name) => `${name}(true, halt)`),
    ...'catch catch_with_backtrace setup_call_cleanup'
      .split(' ')
      .map((name) => `${name}(true, true, halt)`),
    ...'call_with_depth_limit call_with_inference_limit'
      .split(' ')
      .map((name) => `${name}(halt, 1, _)`),
    ...'findall bagof aggregate aggregate_all'.split(' ').map((name) => `${name}(_, halt, _)`),
    'findnsols(1, _, halt, _)',
    'call_residue_vars(halt, _)',
    'call_dcg({halt}, _, _)',
    'predsort(open, _, _)',
    'max_member(rename_file, _, _)',
    'map_assoc(halt, _)',
    'mapsubterms(rename_file, _, _)',
  ],
  instantiation_error: ['call(_)', 'undeclared(true)', '_:true', 'maplist(_, [1])'],
  existence_error: ['nowhere'],
};

cases(
  'safe_goal/1:',
  Object.entries(verdicts).flatMap(([verdict, goals]) =>
    goals.map((goal) => [`${goal} gives ${verdict}`, `verdict(${goal}, V)`, [`V = ${verdict}`]]),
  ),
  { program },
);

test('a sandboxed load leaves out what is not safe', async (t) => {
  const prolog = createProlog();
  const text = `:- module(guest, []). :- dynamic seen/1. :- assertz(seen(1)).
    :- nb_setval(touched, directive).
    :- if(nb_setval(touched, condition)). :- endif.
    :- initialization(late).
    late :- nb_setval(touched, initialization).
    term_expansion(_, _) :- nb_setval(touched, expansion).
    user:portray(_).
    seen(2).`;
  await prolog.onceAsync(
    'open_string(Text, _In), load_files(guest, [stream(_In), sandboxed(true)])',
    { Text: text },
  );
  t.deepEqual(await answers('guest:seen(X), \\+ nb_current(touched, _)', { prolog }), [
    'X = 1',
    'X = 2',
  ]);
  t.is(prolog.stderr.match(/No permission/g).length, 5);
});
