// What is released must keep working. After a deliberate addition: npx ava -u on this file.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { temporaryFolder } from '../../support/prolog.js';

const root = join(import.meta.dirname, '../../..');
const folder = temporaryFolder();
const compiler = join(root, 'node_modules/typescript/bin/tsc');
execFileSync(process.execPath, [compiler, '--noCheck', '--removeComments', '--outDir', folder], {
  cwd: root,
});

/** The declarations that a file exports, or those of them that are `wanted`. */
function declarations(file, wanted) {
  const text = readFileSync(file.replace(/\.ts$/, '.d.ts'), 'utf8').replace(
    /^ +(private .*|#private;)\n/gm,
    '',
  );
  return text.split(/^(?=[a-z])/m).flatMap((statement) => {
    const [, names, path] = /^export (?:type )?(?:\*|\{(.*)\}) from '(.*)';/.exec(statement) ?? [];
    const passed = names?.match(/\w+/g).filter((name) => wanted?.includes(name) ?? true);
    if (path !== undefined) return declarations(join(dirname(file), path), passed ?? wanted);
    const name = /^export (?:declare )?(?:abstract )?\w+ (\w+)/.exec(statement)?.[1];
    return name !== undefined && (wanted?.includes(name) ?? true) ? [statement] : [];
  });
}

for (const [name, entry] of Object.entries({
  hornbeam: 'lib/index.ts',
  'hornbeam/tau': 'lib/tau/index.ts',
}))
  test(`the public types of ${name}`, (t) =>
    t.snapshot(declarations(join(folder, entry)).sort().join('')));
