// Makes both forms of the kernel from its one source: WebAssembly, and JavaScript for hosts that refuse that.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rolldown } from 'rolldown';
import { withBranchTrees } from './branch-trees.js';

const root = join(import.meta.dirname, '..');
const source = join(root, 'lib/kernel');
const cache = join(root, 'node_modules/.cache/hornbeam');

/** Each function of primitives.ts in WebAssembly's own instructions. */
const PRIMITIVES = [
  'word(address: i32): i32 { return load<i32>(address); }',
  'setWord(address: i32, value: i32): void { store<i32>(address, value); }',
  'double(address: i32): f64 { return load<f64>(address); }',
  'setDouble(address: i32, value: f64): void { store<f64>(address, value); }',
  'copyBytes(to: i32, from: i32, size: i32): void { memory.copy(to, from, size); }',
  'clearBytes(address: i32, size: i32): void { memory.fill(address, 0, size); }',
  'product(a: i32, b: i32): i32 { return a * b; }',
  'quotient(a: i32, b: i32): i32 { return a / b; }',
  `productModulo(a: f64, b: f64, m: f64): f64 {
    const rest = ((a as i64) * (b as i64) - ((a * b / m) as i64) * (m as i64)) % (m as i64);
    return (rest < 0 ? rest + (m as i64) : rest) as f64;
  }`,
  'leadingZeros(bits: i32): i32 { return clz(bits); }',
  'trailingZeros(bits: i32): i32 { return ctz(bits); }',
  'countOnes(bits: i32): i32 { return popcnt(bits); }',
  'callEmitted(slot: i32, heap: i32, frame: i32): i32 { return call_indirect<i32>(slot, heap, frame); }',
  'toDouble(value: i32): f64 { return value as f64; }',
  'toWord(value: f64): i32 { return value as i32; }',
]
  .map((text) => `@inline export function ${text}`)
  .join('\n');

/** AssemblyScript has the types built in, wants no extensions, and takes `@inline` as a decorator. */
function forAssemblyScript(name) {
  if (name === 'primitives.ts') return PRIMITIVES;
  if (!existsSync(join(source, name))) return null;
  return readFileSync(join(source, name), 'utf8')
    .replaceAll(/^import type .*$/gm, '')
    .replaceAll(".ts';", "';")
    .replaceAll('// @inline', '@inline');
}

async function asWebAssembly() {
  const { default: asc } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let text;
  const flags = '-O3 --runtime stub --importMemory --importTable --noExportMemory --noAssert';
  const named = process.env.HORNBEAM_KERNEL_NAMES ? ['--debug'] : [];
  const { error, stderr } = await asc.main(
    ['index.ts', '-t', 'kernel.wat', ...flags.split(' '), ...named],
    {
      readFile: forAssemblyScript,
      writeFile: (_, contents) => void (text = contents),
      listFiles: () => [],
    },
  );
  // oxlint-disable-next-line no-base-to-string -- the compiler's stream has a toString of its own
  if (error) throw new Error(`The kernel does not compile:\n${stderr.toString()}`);
  const module = binaryen.parseText(withBranchTrees(text));
  module.setFeatures(binaryen.Features.All);
  binaryen.setDebugInfo(named.length > 0);
  return Buffer.from(module.emitBinary()).toString('base64');
}

async function asJavaScript() {
  const entry = `export * from '${source}/index.ts'; export { useBuffer } from '${source}/primitives.ts';`;
  const plugin = {
    name: 'kernel',
    resolveId: (id) =>
      id === 'entry' ? id : id.endsWith('/host.ts') ? { id: 'host', external: true } : null,
    load: (id) => (id === 'entry' ? entry : null),
  };
  const bundle = await rolldown({
    input: 'entry',
    plugins: [plugin],
    optimization: { inlineConst: true },
  });
  const { output } = await bundle.generate({
    format: 'iife',
    name: 'kernel',
    globals: { host: 'host' },
    comments: false,
  });
  return `export function portableKernel(host) {\n${output[0].code}\nreturn kernel;\n}`;
}

async function make() {
  const names = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const hash = createHash('sha1').update(String(process.env.HORNBEAM_KERNEL_NAMES));
  for (const file of [
    import.meta.filename,
    join(import.meta.dirname, 'branch-trees.js'),
    ...names.sort((a, b) => (a < b ? -1 : 1)).map((name) => join(source, name)),
  ])
    hash.update(readFileSync(file));
  const cached = join(cache, `kernel-${hash.digest('hex')}.js`);
  if (existsSync(cached)) return readFileSync(cached, 'utf8');
  const text = `export const binary = '${await asWebAssembly()}';\n${await asJavaScript()}\n`;
  mkdirSync(cache, { recursive: true });
  writeFileSync(cached, text);
  return text;
}

let made;

/** The text of the module `#kernel`. */
export function kernelModule() {
  return (made ??= make());
}
