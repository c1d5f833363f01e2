// The expected texts are swipl's, for the same piped input.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { createProlog, runCommand, temporaryFolder } from '../../support/prolog.js';

const run = (program, input, ...args) =>
  runCommand(['-q', ...args, 'main.pl'], { cwd: temporaryFolder({ 'main.pl': program }), input });
const flag = (name, value) => `:- set_prolog_flag(${name}, ${value}).`;

// prettier-ignore
const sessions = [
  ['expand_query/4', 'expand_query(twice(N), X is 2*N, B, [\'X\'=X|B]).', 'twice(4).\n', 'X = 8.\n\n\n'],
  ['expand_answer/2', "expand_answer([N=V|_], [N=seen(V)]).", 'X = 1, Y = 2.\n', 'X = seen(1).\n\n\n'],
  ['toplevel_extra_white_line', flag('toplevel_extra_white_line', false), 'X = 1.\nfail.\n', 'X = 1.\nfalse.\n\n'],
  ['prompt_alternatives_on', flag('prompt_alternatives_on', 'groundness'), 'member(1, [1, 1]).\n', 'true.\n\n\n'],
  ['toplevel_residue_vars', `p :- dif(_, a). ${flag('toplevel_residue_vars', true)}`, 'p, dif(B, b).\n', 'dif(B, b),\n% with pending residual goals\ndif(_, a).\n\n\n'],
  ['toplevel_name_variables', `p(f(X, X)). ${flag('toplevel_name_variables', false)}`, 'p(T).\n', /^T = f\((_G?\d+), \1\)/],
  ['toplevel_goal', flag('toplevel_goal', 'writeln(bye)'), 'X = 1.\n', 'bye\n'],
  ['toplevel_goal after main', ':- initialization(main, main). main :- set_prolog_flag(toplevel_goal, prolog).', 'X = 1.\n', 'X = 1.\n\n\n'],
];
for (const [name, program, input, expected] of sessions)
  test(`the toplevel follows ${name}`, async (t) => {
    const { stdout } = await run(program, input);
    if (expected instanceof RegExp) t.regex(stdout, expected);
    else t.is(stdout, expected);
  });

test('toplevel_goal tells a program of -t', async (t) => {
  const program = ':- current_prolog_flag(toplevel_goal, G), print(G).';
  t.is((await run(program, '', '-t', 'halt')).stdout, 'halt');
});

test('protocol/1 copies input and output until noprotocol/0', (t) => {
  const File = join(temporaryFolder(), 'log');
  const prolog = createProlog({ stdin: 'in.\n' });
  const { Name } = prolog.once(
    `write(a), protocol(File), write(b), read(_), protocolling(Name), noprotocol, write(c),
     \\+ protocolling(_), protocola(File), write(user_error, d), noprotocol`,
    { File },
  );
  t.deepEqual([Name, prolog.stdout, readFileSync(File, 'utf8')], [File, 'abc', 'bin.\nd']);
});

test('a message follows message_context, and the hooks for its prefix and elements', (t) => {
  const prolog = createProlog({
    program: `:- multifile prolog:message_prefix_hook/2, prolog:message_line_element/2, message_property/2.
      prolog:message_prefix_hook(job, '[job]').
      prolog:message_line_element(Out, url(Place)) :- format(Out, '<~w>', [Place]).
      message_property(warning, tag('Note')).
      :- set_prolog_flag(message_context, [time('%%'), job, thread]).`,
  });
  prolog.once(
    "print_message(warning, format(a, [])), print_message_lines(user_error, 'P ', [a, url(b)])",
  );
  t.is(prolog.stderr, 'Note: % [job] a\nP a<b>\n');
});
