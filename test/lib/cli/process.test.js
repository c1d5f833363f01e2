// The command as a process: its arguments, streams, status and signals.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import test from 'ava';
import { temporaryFolder } from '../../support/prolog.js';

const COMMAND = join(import.meta.dirname, '../../../dist/cli.cjs');
const WAIT = 'main :- writeln(ready), flush_output, sleep(60).';

/** Sends the signal once the program has printed something. */
async function run(program, { signal, input = '' } = {}) {
  const file = `${temporaryFolder({ 'main.pl': `:- initialization(main, main).\n${program}` })}/main.pl`;
  const child = spawn(process.execPath, [COMMAND, file, 'word']);
  const result = { stdout: '', stderr: '' };
  child.stdin.end(input);
  child.stdout.on('data', (data) => (result.stdout += data));
  child.stderr.on('data', (data) => (result.stderr += data));
  if (signal) child.stdout.once('data', () => child.kill(signal));
  const [status, endedBy] = await once(child, 'close');
  return { ...result, status, endedBy };
}

test('arguments, input, both outputs and the status pass through', async (t) => {
  const program = `main :- current_prolog_flag(argv, [Word]), read(Term),
    write(Word), write(user_error, Term), halt(7).`;
  t.like(await run(program, { input: 'given.' }), { stdout: 'word', stderr: 'given', status: 7 });
});

test('a signal reaches its handler', async (t) => {
  const program = `:- on_signal(term, _, leave).\nleave(Name) :- write(Name), halt(3).\n${WAIT}`;
  t.like(await run(program, { signal: 'SIGTERM' }), { stdout: 'ready\nterm', status: 3 });
});

test('a signal whose handler was removed ends the process', async (t) => {
  const program = `:- on_signal(term, _, ignore), on_signal(term, _, default).\n${WAIT}`;
  t.like(await run(program, { signal: 'SIGTERM' }), { status: null, endedBy: 'SIGTERM' });
});
