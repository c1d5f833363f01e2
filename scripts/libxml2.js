// libxml2-wasm awaits its WebAssembly as it loads, but a `Validator` is synchronous. The code is
// embedded, so nothing needs awaiting: this plugin bundles the package without those pauses.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = join(import.meta.dirname, '../node_modules/libxml2-wasm');

const sourceOf = (code, node) => code.slice(node.start, node.end);
const without = (keyword, { start }) => ({ start, end: start + keyword.length, text: '' });

/** What takes the place of a node, or of its first word. */
function editFor(code, node) {
  const replaced = (text) => ({ start: node.start, end: node.end, text, isWhole: true });
  const callee = node.type === 'CallExpression' ? sourceOf(code, node.callee) : undefined;
  if (node.type === 'AwaitExpression') return without('await', node);
  if (node.async === true) return without('async', node);
  if (callee === 'WebAssembly.instantiate') {
    const [bytes, imports] = node.arguments.map((each) => sourceOf(code, each));
    return replaced(
      `{ instance: new WebAssembly.Instance(new WebAssembly.Module(${bytes}), ${imports}) }`,
    );
  }
  // As in a browser, it then reaches no file but those that it is handed.
  if (
    node.type === 'ChainExpression' &&
    sourceOf(code, node) === 'globalThis.process?.versions?.node'
  )
    return replaced('false');
  if (callee === 'require' || node.type === 'ImportExpression') return replaced('({})');
  return node.type === 'MetaProperty' ? replaced('({ url: "" })') : undefined;
}

function* editsIn(code, node) {
  const edit = editFor(code, node);
  if (edit !== undefined) yield edit;
  if (edit?.isWhole) return;
  for (const part of Object.values(node).flat()) if (part?.type) yield* editsIn(code, part);
}

export const synchronousLibxml2 = {
  name: 'synchronous-libxml2',
  transform: {
    filter: { id: /libxml2-wasm[\\/]lib[\\/]libxml2(raw)?\.mjs$/ },
    handler(code) {
      const edits = [...editsIn(code, this.parse(code))].sort((a, b) => a.start - b.start);
      const pieces = edits.map(
        ({ start, text }, i) => code.slice(edits[i - 1]?.end ?? 0, start) + text,
      );
      return { code: pieces.join('') + code.slice(edits.at(-1).end), map: null };
    },
  },
};

export const libxml2Licences = ['LICENSE', 'LICENSE.libxml2']
  .map((name) => `/*!\n${readFileSync(join(folder, name), 'utf8')}*/`)
  .join('\n');
