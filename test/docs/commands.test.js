import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { follow, shellTest } from '../support/manual.js';
import { temporaryFolder } from '../support/prolog.js';

const root = join(import.meta.dirname, '../..');

function copyOf(...names) {
  const folder = temporaryFolder();
  for (const name of names) cpSync(join(root, name), join(folder, name), { recursive: true });
  return folder;
}

for (const name of readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' })) {
  const page = name.endsWith('.md') ? readFileSync(join(root, 'docs', name), 'utf8') : '';
  if (page.includes('```console'))
    shellTest(`the commands of docs/${name} print what it shows`, (t) =>
      follow(t, page, copyOf('examples')),
    );
}

shellTest('the foreign library of CONTRIBUTING.md builds and runs', (t) => {
  const folder = copyOf('lib', 'interop', 'prolog', 'scripts', 'package.json', 'tsconfig.json');
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  return follow(t, readFileSync(join(root, 'CONTRIBUTING.md'), 'utf8'), folder);
});
