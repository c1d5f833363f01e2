import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import test from 'ava';
import { answers, COMMAND, runCommand, temporaryFolder } from '../../support/prolog.js';

const file = `${temporaryFolder({ data: 'kept' })}/data`;
const opens = (mode, options) => `open('${file}', ${mode}, _S, [${options}]), close(_S)`;
const REFUSED = [`raises permission_error(lock,source_sink,'${file}')`];

/** Another process, which holds a lock until its input ends, and then writes. */
async function holder(mode, lock) {
  const goal = `open('${file}', ${mode}, S, [lock(${lock})]), writeln(held), flush_output,
    read(_), ( ${mode} == append -> write(S, ' first') ; true ), close(S)`;
  const child = spawn(process.execPath, [COMMAND, '-g', goal, '-t', 'halt']);
  await once(child.stdout, 'data');
  return child;
}

test.serial('readers share a lock, and a killed process holds none', async (t) => {
  const child = await holder('read', 'shared');
  t.deepEqual(await answers(opens('read', 'lock(read), wait(false)')), ['true']);
  t.deepEqual(await answers(opens('write', 'lock(write), wait(false)')), REFUSED);
  t.is(readFileSync(file, 'utf8'), 'kept');
  child.kill('SIGKILL');
  await once(child, 'exit');
  t.deepEqual(await answers(opens('append', 'lock(exclusive), wait(false)')), ['true']);
});

test.serial('a writer is waited for', async (t) => {
  const child = await holder('append', 'write');
  t.deepEqual(await answers(opens('read', 'lock(read), wait(false)')), REFUSED);
  t.deepEqual(await answers(opens('read', 'lock(none)')), ['true']);
  t.deepEqual(await answers(`call_with_time_limit(0.1, (${opens('read', 'lock(read)')}))`), [
    'throws time_limit_exceeded',
  ]);
  await new Promise((resolve) => child.stdin.end('go.\n', resolve));
  await answers(`open('${file}', append, _S, [lock(write)]), write(_S, ' second'), close(_S)`);
  t.is(readFileSync(file, 'utf8'), 'kept first second');
});

test('a lock that cannot be made is an error', async (t) => {
  const goal = opens('append', 'lock(write)');
  const { stderr } = await runCommand(['-g', goal, '-t', 'halt'], { env: { TMPDIR: file } });
  t.regex(stderr, /no lock can be made/);
});
