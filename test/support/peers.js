// Packages that only comparisons need. They are installed outside the project, on first use.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** Takes `name@version`, and gives a function that imports that package or one that it brought. */
export function installPeer(name) {
  const folder = join(tmpdir(), 'hornbeam-peers', name.replaceAll('/', '+'));
  const mark = join(folder, 'installed');
  if (!existsSync(mark)) {
    mkdirSync(folder, { recursive: true });
    const options = ['--silent', '--no-audit', '--ignore-scripts', '--prefix', folder];
    execFileSync('npm', ['install', ...options, name]);
    writeFileSync(mark, '');
  }
  return (id) => import(pathToFileURL(createRequire(mark).resolve(id)).href);
}
