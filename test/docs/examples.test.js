import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';

const root = join(import.meta.dirname, '../..');

for (const page of [
  'api.md',
  'browser.md',
  'limits.md',
  'projects.md',
  'saving.md',
  'tau.md',
  'threads.md',
  'tutorials/port-a-script.md',
]) {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  for (const { 1: code, index } of text.matchAll(/^```js\n(.*?)^```/gms)) {
    const line = text.slice(0, index).split('\n').length;
    test.serial(`the example at ${page}:${line} runs`, async (t) => {
      const args = ['--input-type=module', '-e', code];
      t.is((await promisify(execFile)(process.execPath, args, { cwd: root })).stderr, '');
    });
  }
}
