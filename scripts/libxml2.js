// libxml2-wasm awaits its WebAssembly as it loads, but a `Validator` is synchronous. The code is
// embedded, so nothing needs awaiting: this plugin bundles the package without those pauses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '../node_modules/libxml2-wasm');

/** By file. Each must match, so that another version of the package fails the build. */
const EDITS = {
  'libxml2.mjs': [[/await moduleLoader/, 'moduleLoader']],
  'libxml2raw.mjs': [
    // As in a browser, it then reaches no file but those that it is handed.
    [/globalThis\.process\?\.versions\?\.node/, 'false'],
    [/await \(\(m\)=>import\(m\)\)\("node:module"\)/, '{}'],
    [/import\.meta\.url/g, '""'],
    [/require\("node:\w+"\)/g, '({})'],
    [
      /await WebAssembly\.instantiate\((\w+),(\w+)\)/,
      '{instance:new WebAssembly.Instance(new WebAssembly.Module($1),$2)}',
    ],
    [/\basync (?=function)|\bawait (?=[\w(])/g, ''],
  ],
};

export const synchronousLibxml2 = {
  name: 'synchronous-libxml2',
  transform: {
    filter: { id: /libxml2-wasm[\\/]lib[\\/]libxml2(raw)?\.mjs$/ },
    handler(code, id) {
      for (const [pattern, replacement] of EDITS[/\w+\.mjs$/.exec(id)[0]]) {
        if (code.search(pattern) < 0) throw new Error(`${id} no longer has ${pattern}`);
        code = code.replace(pattern, replacement);
      }
      return { code, map: null };
    },
  },
};

export const libxml2Licences = ['LICENSE', 'LICENSE.libxml2']
  .map((name) => `/*!\n${readFileSync(join(folder, name), 'utf8')}*/`)
  .join('\n');
