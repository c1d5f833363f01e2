// Bundles the library and the command into dist/.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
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

await Promise.all([
  build({ ...common, entryPoints: ['lib/index.ts'], outfile: 'dist/index.js', format: 'esm' }),
  build({
    ...common,
    entryPoints: ['lib/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    format: 'cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...common,
    entryPoints: ['./interop/packages.cts'],
    outfile: 'dist/packages.cjs',
    format: 'cjs',
  }),
]);
chmodSync(join(root, 'dist/cli.cjs'), 0o755);
