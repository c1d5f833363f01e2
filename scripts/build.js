// Bundles the library and the command into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { withConstants } from './constants.js';
import { embed } from './embed.js';

const root = join(import.meta.dirname, '..');

/** Keeps the `require` calls for npm packages in one CommonJS file beside the bundles. */
const sharedPackages = {
  name: 'shared-packages',
  setup(bundler) {
    bundler.onResolve({ filter: /\/packages\.cts$/ }, ({ kind }) =>
      kind === 'entry-point' ? undefined : { path: './packages.cjs', external: true },
    );
  },
};

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [embed, sharedPackages],
  logLevel: 'warning',
};

/** esbuild leaves regular expressions as they are, and one wide character doubles what V8 must hold. */
function inAscii(code) {
  return code.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

async function bundle(entry, name, options) {
  const { outputFiles, metafile } = await build({
    ...common,
    entryPoints: [entry],
    write: false,
    metafile: true,
    ...options,
  });
  const code = withConstants(outputFiles[0].text, Object.keys(metafile.inputs), root);
  writeFileSync(join(root, 'dist', name), inAscii(code));
}

mkdirSync(join(root, 'dist'), { recursive: true });
await Promise.all([
  bundle('lib/index.ts', 'index.js', { format: 'esm' }),
  bundle('lib/tau/index.ts', 'tau.js', { format: 'esm' }),
  bundle('lib/cli/main.ts', 'command.cjs', { format: 'cjs' }),
  bundle('lib/cli/launcher.ts', 'cli.cjs', {
    format: 'cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  bundle('./interop/packages.cts', 'packages.cjs', { format: 'cjs' }),
  bundle('interop/rdf/turtle/worker.ts', 'rdf-worker.cjs', { format: 'cjs' }),
]);
chmodSync(join(root, 'dist/cli.cjs'), 0o755);

// A first run leaves the byte code of the functions that start-up uses. Later runs begin with that.
rmSync(join(root, 'dist/command.cache'), { force: true });
const warmUp =
  'numlist(1, 2000, L), sum_list(L, S), member(X, [a]), atom_length(X, N), S > N, format(atom(_), "~q", [f(X)])';
execFileSync(process.execPath, [join(root, 'dist/cli.cjs'), '-g', warmUp, '-t', 'halt'], {
  env: { ...process.env, HORNBEAM_WRITE_CACHE: '1' },
});
