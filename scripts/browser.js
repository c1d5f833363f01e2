// Bundles the library for browsers into dist/browser/. Each npm package is a chunk of its own.
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { bundle, generated, root } from './bundle.js';
import { prologSources } from './embed.js';

const outdir = join(root, 'dist/browser');
const prolog = prologSources();
const read = (path) => readFileSync(join(root, path), 'utf8');
const captured = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

/** They serve only what needs Node's own modules in any case. */
const NODE_ONLY = [
  'chokidar',
  'forge',
  'md5Crypt',
  'n3',
  'oxigraph',
  'picomatch',
  'tinyglobby',
  'ws',
  'tarHeader',
  'tarParse',
  'tarPax',
  'xpath',
  'zip',
  'zlib',
];

/** The `require` expression of each npm package, and `undefined` for the optional parts of Node. */
const packages = new Map(
  [...read('interop/packages.cts').matchAll(/^ {2}(\w+): \(\).*?=>\s+(.*?),$/gms)].map(
    ([, name, source]) => [name, source.startsWith('require') ? source : undefined],
  ),
);
const isChunk = (name) => packages.get(name) !== undefined && !NODE_ONLY.includes(name);

function reachable(start, successorsOf) {
  const found = new Set([start]);
  for (const item of found) for (const next of successorsOf(item)) found.add(next);
  return [...found];
}

const STATEMENT = /^(?:import|export) \{([^}]*)\} from '(\..*\.ts)';$/gm;

/** The files of interop/ that a file takes values from, each with the names that it takes. */
function sourcesOf(file) {
  return [...read(file).matchAll(STATEMENT)]
    .map(([, names, path]) => ({
      names: names.split(',').map((name) => name.trim()),
      path: posix.join(posix.dirname(file), path),
    }))
    .filter(({ path }) => path.startsWith('interop/'));
}

/** Looks through a family's index, so that using one name does not fetch all the family's packages. */
function importsOf(file) {
  return sourcesOf(file).flatMap(({ names, path }) =>
    path.split('/').length > 3
      ? path
      : sourcesOf(path)
          .filter((source) => source.names.some((name) => names.includes(name)))
          .map((source) => source.path),
  );
}

const packagesOfLibrary = new Map(
  sourcesOf('lib/libraries/table.ts').map(({ names: [name], path }) => [
    name.replace('predicates as ', '').replaceAll("'", ''),
    reachable(path, importsOf)
      .flatMap((file) => captured(read(file), /\bpackages\s*\.(\w+)\(/g))
      .filter(isChunk),
  ]),
);

/** The chunks that loading a Prolog file calls for, those of the files that it loads included. */
function chunksOf(file) {
  const LOAD = /^:- (?:use_module|reexport|include|ensure_loaded)\(((?:library\()?[\w/.']+)/gm;
  const loadsOf = (path) =>
    captured(prolog.get(path), LOAD)
      .map((name) => name.replaceAll("'", '').replace(/\.pl$/, ''))
      .map((name) =>
        name.includes('(') ? name.replace('(', '/') : posix.join(dirname(path), name),
      )
      .map((name) => `${name}.pl`)
      .filter((name) => prolog.has(name));
  const chunks = reachable(file, loadsOf)
    .flatMap((path) => captured(prolog.get(path), /use_foreign_library\(foreign\('?([\w-]+)/g))
    .flatMap((name) => packagesOfLibrary.get(name) ?? []);
  // The class `Validator` is synchronous, and goes on to load these.
  if (file === 'library/validate.pl')
    chunks.push(...chunksOf('library/xpath.pl'), 'ajv7', 'ajv2019', 'ajv2020', 'ajvFormats');
  return [...new Set(chunks)];
}

function chunksModule() {
  const names = [...packages.keys()].filter(isChunk);
  const needs = [...prolog.keys()]
    .filter((path) => path.endsWith('.pl'))
    .map((path) => [path, chunksOf(path)])
    .filter(([, chunks]) => chunks.length > 0);
  return `export const importers = new Map([${names.map((name) => `['${name}', () => import('#package-${name}')]`).join()}]);
    export const needs = new Map(${JSON.stringify(needs)});`;
}

const CHUNKS = `import { chunk, needsNode } from ${JSON.stringify(join(root, 'lib/platform/browser/chunks.ts'))};`;

function packagesModule() {
  const getter = (name) => {
    if (NODE_ONLY.includes(name)) return `needsNode('${name}')`;
    return isChunk(name) ? `chunk('${name}')` : 'undefined';
  };
  return `${CHUNKS} export default { ${[...packages.keys()].map((name) => `${name}: () => ${getter(name)}`).join()} };`;
}

/** Stands in for the table of packages, whose `require` calls would put them all in the main chunk. */
const packageTable = {
  name: 'package-table',
  resolveId: { filter: { id: /\/packages\.cts$/ }, handler: () => '#packages' },
};

rmSync(outdir, { recursive: true, force: true });
await bundle(
  'browser',
  {
    input: './lib/index.ts',
    // bcryptjs asks for it, and uses the browser's own where it is empty.
    alias: { crypto: false },
    plugins: [
      packageTable,
      generated(/^#packages$/, packagesModule),
      generated(/^#chunks$/, chunksModule),
      generated(
        /^#package-/,
        (id) => `export default () => ${packages.get(id.replace('#package-', ''))};`,
      ),
    ],
  },
  {
    dir: outdir,
    chunkFileNames: 'chunks/[name]-[hash].js',
    // Names stay, since users see those of the classes.
    minify: { mangle: false, compress: false },
    comments: { legal: true, annotation: false, jsdoc: false },
  },
);
