// Runs the command with text on its standard input, in a folder of its own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const COMMAND = join(import.meta.dirname, '../../../dist/cli.cjs');

/** The folder's path and the numbers of variables are taken out of the output. */
export function session(args, files, input = '') {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), 'hornbeam-')));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), content);
    }
    const result = spawnSync(process.execPath, [COMMAND, ...args], { cwd, input, timeout: 60_000 });
    const text = (bytes) =>
      String(bytes)
        .replaceAll(`${cwd}/`, '')
        .replace(/\b_G?\d+/g, '_');
    return { status: result.status, stdout: text(result.stdout), stderr: text(result.stderr) };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
