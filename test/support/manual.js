// Follows a page of the manual. A block whose first line says `file=NAME` or `append=NAME` is saved. In a
// `console` block, `$` starts a command, `?-` a line typed at its prompt, and `...` stands for any lines.
import { execFile } from 'node:child_process';
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import test from 'ava';
import { COMMAND, temporaryFolder } from './prolog.js';

/** The pages' commands are for a POSIX shell. */
export const shellTest = process.platform === 'win32' ? test.serial.skip : test.serial;

const tools = temporaryFolder({
  hornbeam: `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n`,
});
chmodSync(join(tools, 'hornbeam'), 0o755);

const linesOf = (text) =>
  text
    .split('\n')
    .map((line) => line.trimEnd())
    .filter((line) => line !== '');

/** `status` is that of the command before, so that `echo $?` can show it. */
function run(command, input, cwd, status) {
  const env = { ...process.env, PATH: tools + delimiter + process.env.PATH, HORNBEAM_HISTORY: '' };
  return new Promise((resolve) => {
    const script = `exec 2>&1; (exit ${status}); ${command}`;
    const done = (error, stdout) => resolve({ stdout, status: error?.code ?? 0 });
    execFile('sh', ['-c', script], { cwd, env }, done)
      .stdin.on('error', () => {})
      .end(input);
  });
}

function patternFor(lines) {
  const literal = (line) => `${line.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')}\\n`;
  return new RegExp(
    `^${lines.map((line) => (line === '...' ? '(.*\\n)*' : literal(line))).join('')}$`,
  );
}

/** Does in the folder what the page says, and checks what each command prints. */
export async function follow(t, page, folder) {
  let [cwd, status] = [folder, 0];
  for (const [, info, text] of page.matchAll(/^```(.*)\n([^]*?)^```$/gm)) {
    const [, verb, name] = / (file|append)=(\S+)/.exec(info) ?? [];
    if (name !== undefined) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text, { flag: verb === 'file' ? 'w' : 'a' });
    }
    if (info !== 'console') continue;
    for (const step of text.split(/^\$ /m).slice(1)) {
      const [command, ...lines] = linesOf(step);
      if (command.startsWith('cd ')) {
        cwd = join(cwd, command.slice('cd '.length));
        continue;
      }
      const isTyped = (line) => line.startsWith('?- ');
      const input = lines.filter(isTyped).map((line) => `${line.slice('?- '.length)}\n`);
      const result = await run(command, input.join(''), cwd, status);
      const printed = linesOf(result.stdout.replaceAll(`${cwd}/`, '')).map((line) => `${line}\n`);
      t.regex(printed.join(''), patternFor(lines.filter((line) => !isTyped(line))), command);
      status = result.status;
    }
  }
}
