// What the tests share: Prolog text in, Prolog text out, through the public API.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test from 'ava';
import { Prolog } from '../../dist/index.js';

export const COMMAND = join(import.meta.dirname, '../../dist/cli.cjs');

const HARNESS = `
:- module(test_harness, []).

answers(Text, Lines) :-
    catch(findall(Line, answer(Text, Line), Lines), Ball, ( raised(Ball, Line), Lines = [Line] )).

answer(Text, Line) :-
    term_string(Written, Text, [variable_names(Names)]),
    expand_goal(Written, Goal),
    user:Goal,
    visible(Names, Bindings),
    lettered(Bindings, Shown, Options),
    findall(Part, ( member(Name=Value, Shown), format(string(Part), '~w = ~W', [Name, Value, Options]) ), Parts),
    (   Parts == [] -> Line = "true" ; atomics_to_string(Parts, ', ', Line) ).

visible([], []).
visible([Name=Value|Names], Bindings) :-
    (   sub_atom(Name, 0, 1, _, '_') -> Bindings = Rest ; Bindings = [Name=Value|Rest] ),
    visible(Names, Rest).

raised(Ball, Line) :-
    (   Ball = error(Term, _) -> Verb = raises ; Term = Ball, Verb = throws ),
    lettered(Term, Shown, Options),
    format(string(Line), '~w ~W', [Verb, Shown, Options]).

lettered(Term, Copy, [quoted(true), numbervars(true), character_escapes_unicode(false), variable_names(Names)]) :-
    copy_term_nat(Term, Copy),
    term_variables(Copy, Variables),
    letters(Variables, 0, Names).

letters([], _, []).
letters([Variable|Variables], N, [Name=Variable|Names]) :-
    format(atom(Name), '_~p', ['$VAR'(N)]),
    Next is N+1,
    letters(Variables, Next, Names).
`;

const harnessed = new WeakSet();

/** An instance with every permission. What it prints is added to its `stdout` and `stderr`. */
export function createProlog({ program, ...options } = {}) {
  const prolog = new Prolog({
    stdin: '',
    stdout: (text) => (prolog.stdout += text),
    stderr: (text) => (prolog.stderr += text),
    permissions: { read: true, write: true, network: true, listen: true, process: true },
    ...options,
  });
  Object.assign(prolog, { stdout: '', stderr: '' });
  if (program !== undefined) prolog.consultText(program);
  return prolog;
}

/**
 * A line for each solution, such as `X = f(_A), Y = 1` or `true`; or the one line `raises Formal`
 * or `throws Ball`. Variables that start with `_` are hidden.
 */
export async function answers(query, { prolog, ...options } = {}) {
  const instance = prolog ?? createProlog(options);
  if (!harnessed.has(instance)) instance.consultText(HARNESS);
  harnessed.add(instance);
  const { Lines } = await instance.onceAsync('test_harness:answers(Text, Lines)', { Text: query });
  return Lines.map(String);
}

/** Declares a test for each `[about, query, expected]`. They run in order, on one instance. */
export function cases(title, rows, options = {}) {
  let prolog;
  for (const [about, query, expected] of rows) {
    test.serial(`${title} ${about}`, async (t) => {
      prolog ??= options.prolog ?? createProlog(options);
      t.deepEqual(await answers(query, { prolog }), expected);
    });
  }
}

/** What the goal writes to its current output. */
export async function output(goal, { prolog, ...options } = {}) {
  const answer = await (prolog ?? createProlog(options)).onceAsync(
    `with_output_to(string(Output__), (${goal}))`,
    {},
    { exact: true },
  );
  return answer?.Output__.text;
}

/** Runs the command, and gives `{ stdout, stderr, status }`. */
export function runCommand(args, { input = '', env, nodeOptions = [], ...options } = {}) {
  const child = spawn(process.execPath, [...nodeOptions, COMMAND, ...args], {
    env: { ...process.env, ...env },
    ...options,
  });
  const result = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (result[name] += text));
  child.stdin.on('error', () => {}).end(input);
  return new Promise((resolve) => child.on('close', (status) => resolve({ ...result, status })));
}

const folders = [];
test.after.always(() =>
  folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })),
);

/** A folder with these files, by relative name. It is removed when the test file ends. */
export function temporaryFolder(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'hornbeam-')));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
