// Bundles the library and the command into dist/.
import { execFile, execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import { bundle, root } from './bundle.js';
import { imageModules, textModules } from './embed.js';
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

function writeModules(modules) {
  for (const [name, text] of modules) {
    mkdirSync(dirname(join(dist, name)), { recursive: true });
    writeFileSync(join(dist, name), text);
  }
}

/** With HORNBEAM_IMAGES=off, or an engine that cannot make them, the libraries load from source. */
async function libraryImages() {
  if (process.env.HORNBEAM_IMAGES === 'off') return [];
  try {
    const { stdout, stderr } = await promisify(execFile)(
      process.execPath,
      [join(dist, 'command.cjs')],
      { env: { ...process.env, HORNBEAM_IMAGES: 'print' }, maxBuffer: Infinity, timeout: 120_000 },
    );
    process.stderr.write(stderr);
    return JSON.parse(stdout);
  } catch (error) {
    console.warn(`The libraries have no images: ${error.message}`);
    return [];
  }
}

const stamp = sourceStamp();
rmSync(STAMP_FILE, { force: true });
for (const folder of ['prolog', 'images'])
  rmSync(join(dist, folder), { recursive: true, force: true });
writeModules([...textModules(), ...imageModules([])]);
await Promise.all([
  forNode({ command: './lib/cli/main.ts' }, asCommonJs),
  forNode({ packages: './interop/packages.cts' }, asCommonJs),
  forNode(
    { libxml2: './node_modules/libxml2-wasm/lib/index.mjs' },
    { ...asCommonJs, postBanner: libxml2Licences, sourcemap: false, minify: false },
  ),
]);
await Promise.all([
  libraryImages().then((images) => writeModules(imageModules(images))),
  forNode({ index: './lib/index.ts' }, { codeSplitting: false }),
  forNode({ tau: './lib/tau/index.ts' }, { codeSplitting: false }),
  forNode({ cli: './lib/cli/launcher.ts' }, { ...asCommonJs, postBanner: '#!/usr/bin/env node' }),
  forNode({ 'sparql-worker': './interop/rdf/sparql/worker.ts' }, asCommonJs),
  forNode({ 'rdf-worker': './interop/rdf/turtle/worker.ts' }, asCommonJs, {
    treeshake: { moduleSideEffects: false },
  }),
]);
chmodSync(join(dist, 'cli.cjs'), 0o755);

// A first run leaves the byte code of the functions that start-up uses. Later runs begin with that.
rmSync(join(dist, 'command.cache'), { force: true });
const warmUp = join(root, 'scripts/warm-up.pl');
execFileSync(process.execPath, [join(dist, 'cli.cjs'), '-g', 'true', '-t', 'halt', warmUp], {
  env: { ...process.env, HORNBEAM_WRITE_CACHE: '1' },
});
writeFileSync(STAMP_FILE, stamp);
