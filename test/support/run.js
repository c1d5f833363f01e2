// Runs the command on files in a folder of their own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const HORNBEAM = [process.execPath, join(import.meta.dirname, '../../dist/cli.cjs')];

/** `files` maps names to contents. The folder's path is taken out of the output. */
export function run(files, args = ['-q', '-t', 'halt', 'main.pl'], [program, ...first] = HORNBEAM) {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'hornbeam-')));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), content);
    }
    const result = spawnSync(program, [...first, ...args], { cwd, input: '', timeout: 60_000 });
    const text = (bytes) => bytes.toString().replaceAll(`${cwd}/`, '');
    return { status: result.status, stdout: text(result.stdout), stderr: text(result.stderr) };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** For each goal, the list of the values of `X`, or the formal error. The goals share one process. */
export function outcomes(files, goals, command) {
  const directives = goals.map(
    (goal) => `:- catch(findall(X, (${goal}), Found), error(Found, _), true), writeq(Found), nl.`,
  );
  const args = ['-q', '-t', 'halt', 'main.pl', 'goals.pl'];
  return run({ ...files, 'goals.pl': directives.join('\n') }, args, command).stdout.split('\n');
}
