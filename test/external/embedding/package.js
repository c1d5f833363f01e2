// Installs the package into empty folders, from a tarball and from git, and uses it as a client would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { CLIENT, CLIENT_OUTPUT, TYPED_CLIENT } from './clients.js';
import { check, summarise } from './checks.js';

const root = join(import.meta.dirname, '../../..');
const scratch = mkdtempSync(join(tmpdir(), 'hornbeam-package-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const EXAMPLE = 'examples/library-catalogue/main.pl';

/** A repository of the files as they are now, so that what is not committed yet is tested too. */
function repository() {
  const folder = join(scratch, 'repository');
  const files = run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files
    .split('\0')
    .filter((name) => name !== '' && existsSync(join(root, name))))
    cpSync(join(root, file), join(folder, file));
  run(folder, 'git', 'init');
  run(folder, 'git', 'add', '.');
  run(
    folder,
    'git',
    '-c',
    'user.name=check',
    '-c',
    'user.email=check@example.org',
    'commit',
    '-m',
    'Check',
  );
  return `git+${pathToFileURL(folder).href}`;
}

function tarball() {
  const name = run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch)
    .trim()
    .split('\n')
    .at(-1);
  return join(scratch, name);
}

async function checkInstalled(origin, locate) {
  const cwd = join(scratch, `from-${origin}`);
  const node = (...args) => run(cwd, process.execPath, ...args);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'client.mjs'), CLIENT);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  await check(`${origin}: it installs`, () =>
    run(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', locate()),
  );
  await check(`${origin}: the command runs the example`, () => {
    const output = run(cwd, 'node_modules/.bin/hornbeam', `node_modules/hornbeam/${EXAMPLE}`);
    assert.match(output, /\w/);
    assert.equal(output, node(join(root, 'dist/cli.cjs'), join(root, EXAMPLE)));
  });
  await check(`${origin}: import works`, () => assert.equal(node('client.mjs'), CLIENT_OUTPUT));
  await check(`${origin}: require works, and gives the same classes`, () => {
    const script = `const { Prolog } = require('hornbeam');
      require('hornbeam/tau').install(require('tau-prolog'));
      import('hornbeam').then((other) => console.log(new Prolog().once('X = a').X, other.Prolog === Prolog))`;
    assert.equal(node('-e', script), 'a true\n');
  });
  for (const [module, resolution] of [
    ['nodenext', 'nodenext'],
    ['preserve', 'bundler'],
  ]) {
    await check(`${origin}: a strict TypeScript client compiles for ${resolution}`, () => {
      const options = [
        '--strict',
        '--exactOptionalPropertyTypes',
        '--noEmit',
        '--target',
        'es2022',
      ];
      writeFileSync(join(cwd, 'typed.mts'), TYPED_CLIENT);
      writeFileSync(
        join(cwd, 'typed.cts'),
        `import { Prolog } from 'hornbeam'; new Prolog().once('true');`,
      );
      const modules = ['--module', module, '--moduleResolution', resolution];
      run(
        cwd,
        join(root, 'node_modules/.bin/tsc'),
        ...options,
        ...modules,
        'typed.mts',
        'typed.cts',
      );
    });
  }
  const bundle = (options) =>
    build({
      absWorkingDir: cwd,
      entryPoints: ['client.mjs'],
      bundle: true,
      logLevel: 'silent',
      ...options,
    });
  for (const [format, name] of [
    ['cjs', 'bundle.cjs'],
    ['esm', 'bundle.mjs'],
  ]) {
    await check(
      `${origin}: an esbuild bundle as ${format} runs away from node_modules`,
      async () => {
        const outfile = join(scratch, name);
        await bundle({ platform: 'node', format, outfile });
        assert.equal(node(outfile), CLIENT_OUTPUT);
      },
    );
  }
  await check(`${origin}: a bundler finds the browser build`, async () => {
    const outdir = join(scratch, `browser-${origin}`);
    const { metafile } = await bundle({
      platform: 'browser',
      format: 'esm',
      splitting: true,
      outdir,
      metafile: true,
    });
    assert.ok('node_modules/hornbeam/dist/browser/index.js' in metafile.inputs);
  });
}

await checkInstalled('tarball', tarball);
await checkInstalled('git', repository);
summarise();
