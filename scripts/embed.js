// The module that the build generates from the Prolog sources.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';

const root = join(import.meta.dirname, '..');

/** Boot files and top-level libraries autoload, unless a line `% autoload: false` says otherwise. */
function autoloads(path, text) {
  const choice = /^% autoload: (true|false)$/m.exec(text)?.[1];
  return choice === undefined ? path.split('/').length === 2 : choice === 'true';
}

function exportsOf(text) {
  const header = /^:- module\([^,]+,\s*\[(.*?)\]\s*\)\./ms.exec(text)?.[1] ?? '';
  const items = header
    .replace(/%.*/g, '')
    .matchAll(/(?:^|,)\s*(?:\(([^\s()]+)\)|([^\s,()]+?))\s*(\/\/?)(\d+)(?=\s*(?:,|$))/g);
  return [...items].map(([, bracketed, bare, slashes, arity]) => {
    const name = (bracketed ?? bare).replace(/^'(.*)'$/, '$1');
    return `${name}/${Number(arity) + (slashes === '//' ? 2 : 0)}`;
  });
}

function metaPredicatesOf(text) {
  const declarations = [...text.matchAll(/^:- meta_predicate\b(.*?)\.$/gms)]
    .map(([, heads]) => heads)
    .join();
  return [...declarations.matchAll(/('[^']+'|[^\s,()]+)\(([^()]+)\)/g)].map(([, name, list]) => {
    const specifiers = list
      .split(',')
      .map((word) => (/\d/.test(word) ? Number(word) : word.trim()));
    return [`${name.replace(/^'(.*)'$/, '$1')}/${specifiers.length}`, specifiers];
  });
}

function filesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** The text of each file under prolog/, by its path there. A module beside a foreign library joins them. */
export function prologSources() {
  const placed = [
    ...filesIn('prolog').map((file) => [relative(join(root, 'prolog'), file), file]),
    ...filesIn('interop')
      .filter((file) => file.endsWith('.pl'))
      .map((file) => [`library/${basename(file)}`, file]),
  ];
  return new Map(
    placed
      .map(([path, file]) => [path.replaceAll('\\', '/'), readFileSync(file, 'utf8')])
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

/** V8 reads JSON faster than the same data as code. */
const parsed = (value) => `JSON.parse(${JSON.stringify(JSON.stringify(value))})`;

/**
 * For Node, each text and image is a module of its own, so that a start reads only those that it uses.
 * They are reached by literal `require` calls, which are synchronous, and which bundlers follow.
 */
function modulesIn(folder, values) {
  const cases = values.map(([path]) => `case '${path}': return require('./${path}.json');\n`);
  return [
    [
      `${folder}/index.cjs`,
      `module.exports = (path) => {\nswitch (path) {\n${cases.join('')}}\n};\n`,
    ],
    ...values.map(([path, value]) => [`${folder}/${path}.json`, JSON.stringify(value)]),
  ];
}

export function textModules() {
  // Node scans a CommonJS file that a module imports, so that one is kept short.
  const entry = `module.exports = {
  text: (path) => require('./prolog/index.cjs')(path),
  image: (path) => require('./images/index.cjs')(path),
};\n`;
  return [['prolog.cjs', entry], ...modulesIn('prolog', [...prologSources()])];
}

export const imageModules = (images) => modulesIn('images', images);

export function libraryModule(platform) {
  const sources = [...prologSources()];
  const index = new Map();
  const meta = [];
  for (const [path, text] of sources.filter(
    ([path, text]) => path.endsWith('.pl') && autoloads(path, text),
  )) {
    for (const name of exportsOf(text)) if (!index.has(name)) index.set(name, path);
    meta.push(...metaPredicatesOf(text).filter(([name]) => index.get(name) === path));
  }
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const texts =
    platform === 'node'
      ? `import embedded from './prolog.cjs';
        export const imageOf = embedded.image;
        const paths = new Set(${JSON.stringify(sources.map(([path]) => path))});
        export const sources = { get: embedded.text, has: (path) => paths.has(path), keys: () => paths.keys() };`
      : `export const sources = new Map(${JSON.stringify(sources)});
        export const imageOf = () => undefined;`;
  return `${texts}
    export const autoloadIndex = new Map(${parsed([...index])});
    export const autoloadedMeta = new Map(${parsed(meta)});
    export const version = ${JSON.stringify(version)};`;
}
