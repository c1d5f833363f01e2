import test from 'ava';
import {
  answers,
  cases,
  createProlog,
  output,
  runCommand,
  temporaryFolder,
} from '../../support/prolog.js';
import { randomTexts } from './_random.js';

const program = String.raw`
changed(Texts, Writer, Text) :-
    member(Text, Texts),
    term_string(Term, Text),
    with_output_to(string(Written), call(Writer, Term)),
    \+ ( catch(term_string(Back, Written), _, fail), Back =@= Term ).

spaced(Term) :- write_term(Term, [quoted(true), spacing(next_argument)]).

deep(Leaf, Term) :- nested(1000000, Leaf, Term).

nested(0, Term, Term) :- !.
nested(N, Inner, Term) :- M is N-1, nested(M, Inner+1, Term).
`;

for (const writer of ['writeq', 'write_canonical', 'spaced', 'portray_clause']) {
  test(`reading what ${writer} wrote gives the term back`, (t) => {
    const Texts = randomTexts('term', 7, writer === 'portray_clause' ? 1000 : 4000);
    const query = 'changed(Texts, Writer, Text)';
    t.deepEqual(createProlog({ program }).all(query, { Texts, Writer: writer }), []);
  });
}

cases(
  'a million-deep term',
  [
    [
      'is written and read',
      'deep(a, _T), term_to_atom(_T, _A), term_to_atom(_U, _A), _U == _T',
      ['true'],
    ],
    ['is evaluated', 'deep(0, _T), N is _T', ['N = 1000000']],
    [
      'is copied and compared',
      'deep(_, _T), copy_term(_T, _U), _U =@= _T, msort([_U, _T], [_V, _]), _V == _T',
      ['true'],
    ],
    [
      'is searched for variables',
      'deep(_, _T), term_variables(_T, [_]), numbervars(_T, 0, N)',
      ['N = 1'],
    ],
    ['is hashed', 'deep(0, _T), term_hash(_T, _H), integer(_H)', ['true']],
  ],
  { program },
);

cases('a cyclic argument is an error of', [
  [
    'dynamic/1',
    '_X = [a/0|_X], catch(dynamic(_X), error(type_error(T, _), _), true)',
    ['T = acyclic_term'],
  ],
  [
    'bagof/3',
    '_X = a^_X, catch(bagof(_, _X, _), error(type_error(T, _), _), true)',
    ['T = acyclic_term'],
  ],
  [
    'when/2',
    '_X = (nonvar(_), _X), catch(when(_X, true), error(type_error(T, _), _), true)',
    ['T = expression'],
  ],
]);

const WARNINGS = [
  ['p(X, _y, _Z, _1).', 'Singleton variables: [X,_y]'],
  ['p(_X) :- q(_X).', 'Singleton-marked variable appears more than once: _X'],
  ['p :- ( q(X) ; r(X) ).', 'Singleton variable in branch: X'],
  ['p :- \\+ q(X), r(X).', 'Singleton variable in \\+: X'],
  ['p :- var(X), q(X).', 'Test is always true: var(X)'],
  ['p :- X == Y, q(X, Y).', 'Test is always false: X==Y'],
  [
    ':- style_check(+var_branches). p :- ( q(X) ; true ), r(X).',
    'Variable not introduced in all branches: X',
  ],
  ['p(X) --> integer(N), { X = N }.', undefined],
  ['p(X) --> { integer(N), X = N }.', 'Test is always false: integer(N)'],
  ['p --> ( q(X) | r(X) ).', 'Singleton variable in branch: X'],
  ['p :- ( q(X) ; true ), r(X).', undefined],
  ['p :- ( q(_X) ; r(_X) ).', undefined],
  [':- style_check(-no_effect). p :- var(X), q(X).', undefined],
];
for (const [text, warning] of WARNINGS) {
  test(`loading ${text} warns of ${warning ?? 'nothing'}`, (t) => {
    const { stderr } = createProlog({ program: text });
    t.is(/^Warning: {4}(.*)/m.exec(stderr)?.[1], warning);
  });
}

test('a goal expansion can ask for the name of a variable', async (t) => {
  const naming = `goal_expansion(name_of(V, N), N = Name) :- var_property(V, name(Name)).
                  p(N) :- name_of(Some, N), Some = 1.`;
  t.deepEqual(await answers('p(N)', { program: naming }), ["N = 'Some'"]);
});

test('a locale is made from the name of a language', async (t) => {
  const goal = `locale_create(L, "de_DE.UTF-8", []), set_locale(L), format("~2:f", [1234567.5])`;
  t.is(await output(goal), '1.234.567,50');
});

test('library(shell) lists, moves and removes files', async (t) => {
  const folder = temporaryFolder({ 'a.txt': '', 'b.txt': '', 'sub/c.txt': '' });
  const goal = `use_module(library(shell)), pushd('${folder}'), mv('a.*', 'z.txt'), rm('b.txt'), ls, cd(sub), ls, popd`;
  t.is(await output(goal), 'sub/\nz.txt\nc.txt\n');
});

test('a handler of on_signal/3 runs while the program waits or computes', async (t) => {
  const folder = temporaryFolder({
    'signals.pl': `note(Signal) :- writeln(Signal).
      :- on_signal(usr2, _, note), on_signal(hup, _, throw).
      main :- current_prolog_flag(pid, Self), process_kill(Self, usr2), sleep(0.2),
              catch((process_kill(Self, hup), repeat, fail), error(Error, _), print(Error)).`,
  });
  const { stdout } = await runCommand(['-g', 'main', '-t', 'halt', 'signals.pl'], { cwd: folder });
  t.is(stdout, 'usr2\nsignal(hup,1)');
});

cases(
  'on_signal/3',
  [
    [
      'needs permission',
      'catch(on_signal(usr2, _, ignore), error(_E, _), functor(_E, N, _))',
      ['N = permission_error'],
    ],
  ],
  { permissions: { process: false } },
);

cases(
  'library(tables)',
  [
    [
      'lists the returns of a call',
      'p(_), get_call(p(_), _T, _), get_returns_and_tvs(_T, R, V)',
      ['R = ret(1), V = t'],
    ],
    ['gives the delays of an answer', 'q, get_residual(q, R)', ['R = [tnot r]']],
    [
      'gives the delay lists of a table',
      'get_call(q, _T, _), get_returns_and_dls(_T, R, L)',
      ['R = ret, L = [[tnot r]]'],
    ],
    [
      'explains delays',
      'call_delays(q, _D), delays_residual_program(_D, P)',
      ['P = [(q:-tnot r),(r:-tnot q)]'],
    ],
    ['abolishes by indicator', 'abolish_table_pred(p/1), get_calls(p(_), _, _)', []],
  ],
  {
    program: `:- use_module(library(tables)). :- use_module(library(wfs)).
              :- table p/1, q/0, r/0. p(1). q :- tnot(r). r :- tnot(q).`,
  },
);
