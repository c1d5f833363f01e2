import test from 'ava';
import { answers, cases, createProlog, output, temporaryFolder } from '../support/prolog.js';
import { randomTexts } from './_random.js';

const program = String.raw`
changed(Texts, Writer, Text) :-
    member(Text, Texts),
    term_string(Term, Text),
    with_output_to(string(Written), call(Writer, Term)),
    \+ ( catch(term_string(Back, Written), _, fail), Back =@= Term ).

spaced(Term) :- write_term(Term, [quoted(true), spacing(next_argument)]).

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
    ['is written and read', 'term_to_atom(_T, _A), term_to_atom(_U, _A), _U == _T', ['true']],
    ['is evaluated', '_X = 0, N is _T', ['N = 1000000']],
    [
      'is copied and compared',
      'copy_term(_T, _U), _U =@= _T, msort([_U, _T], [_V, _]), _V == _T',
      ['true'],
    ],
    ['is searched for variables', 'term_variables(_T, [_]), numbervars(_T, 0, N)', ['N = 1']],
    ['is hashed', '_X = 0, term_hash(_T, _H), integer(_H)', ['true']],
  ].map(([about, goal, expected]) => [
    about,
    `nested(1000000, ${about.includes('read') ? 'a' : '_X'}, _T), ${goal}`,
    expected,
  ]),
  { program },
);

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
