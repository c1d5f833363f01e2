// Bundles the library and the command into dist/.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { bundle, root } from './bundle.js';
import { textModules } from './embed.js';
import { libxml2Licences } from './libxml2.js';
import { sourceStamp, STAMP_FILE } from './stamp.js';

const dist = join(root, 'dist');

/** Keeps the `require` calls for npm packages in one CommonJS file beside the bundles. */
const sharedPackages = {
  name: 'shared-packages',
  resolveId: {
    filter: { id: /\/packages\.cts$/ },
    handler: (_, importer) => importer && { id: './packages.cjs', external: 'absolute' },
  },
};

const prologTexts = {
  name: 'prolog-texts',
  resolveId: {
    filter: { id: /^\.\/prolog\.cjs$/ },
    handler: (id) => ({ id, external: 'absolute' }),
  },
};

/** The package is used in the form that `synchronousLibxml2` gives it. */
const ownLibxml2 = {
  name: 'own-libxml2',
  resolveId: {
    filter: { id: /^libxml2-wasm$/ },
    handler: () => ({ id: './libxml2.cjs', external: 'absolute' }),
  },
};

function forNode(input, output, options) {
  const isPackage = (id) => !/^([.#]|libxml2-wasm$)/.test(id) && !isAbsolute(id);
  // One wide character doubles what V8 must hold.
  const codegen = { removeWhitespace: false, asciiOnly: true };
  return bundle(
    'node',
    { input, external: isPackage, plugins: [sharedPackages, prologTexts, ownLibxml2], ...options },
    {
      dir: dist,
      sourcemap: true,
      sourcemapExcludeSources: true,
      comments: false,
      // Short names for variables make a start quicker. Those that a stack trace shows stay.
      minify: { compress: false, mangle: { keepNames: true }, codegen },
      ...output,
    },
  );
}

const asCommonJs = { format: 'cjs', entryFileNames: '[name].cjs', codeSplitting: false };

const stamp = sourceStamp();
rmSync(STAMP_FILE, { force: true });
rmSync(join(dist, 'prolog'), { recursive: true, force: true });
for (const [name, text] of textModules()) {
  mkdirSync(dirname(join(dist, name)), { recursive: true });
  writeFileSync(join(dist, name), text);
}
await Promise.all([
  forNode({ index: './lib/index.ts' }, { codeSplitting: false }),
  forNode({ tau: './lib/tau/index.ts' }, { codeSplitting: false }),
  forNode({ command: './lib/cli/main.ts' }, asCommonJs),
  forNode({ cli: './lib/cli/launcher.ts' }, { ...asCommonJs, postBanner: '#!/usr/bin/env node' }),
  forNode(
    { libxml2: './node_modules/libxml2-wasm/lib/index.mjs' },
    { ...asCommonJs, postBanner: libxml2Licences, sourcemap: false, minify: false },
  ),
  forNode({ packages: './interop/packages.cts' }, asCommonJs),
  forNode({ 'sparql-worker': './interop/rdf/sparql/worker.ts' }, asCommonJs),
  forNode({ 'rdf-worker': './interop/rdf/turtle/worker.ts' }, asCommonJs, {
    treeshake: { moduleSideEffects: false },
  }),
]);
chmodSync(join(dist, 'cli.cjs'), 0o755);

// A first run leaves the byte code of the functions that start-up uses. Later runs begin with that.
rmSync(join(dist, 'command.cache'), { force: true });
const warmUp =
  'numlist(1, 2000, L), sum_list(L, S), member(X, [a]), atom_length(X, N), S > N, format(atom(_), "~q", [f(X)])';
execFileSync(process.execPath, [join(dist, 'cli.cjs'), '-g', warmUp, '-t', 'halt'], {
  env: { ...process.env, HORNBEAM_WRITE_CACHE: '1' },
});
writeFileSync(STAMP_FILE, stamp);
