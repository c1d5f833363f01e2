// What the builds for Node and for browsers share.
import { join } from 'node:path';
import { build } from 'rolldown';
import { libraryModule } from './embed.js';
import { kernelModule } from './kernel.js';
import { synchronousLibxml2 } from './libxml2.js';

export const root = join(import.meta.dirname, '..');

/** A plugin for modules that are made, not read: `generate` gives the text of a matching name. */
export function generated(names, generate) {
  return {
    name: `generated ${names.source}`,
    resolveId: { filter: { id: names }, handler: (id) => id },
    load: { filter: { id: names }, handler: generate },
  };
}

/**
 * V8 folds only true constants into optimised code, and the bundler declares classes with `var`.
 * Left so, `instanceof` alone makes the engine take about twice as long.
 */
const constantClasses = {
  name: 'constant-classes',
  renderChunk(code) {
    const starts = this.parse(code)
      .body.filter(({ kind }) => kind === 'var')
      .filter(({ declarations }) => declarations[0].init?.type === 'ClassExpression')
      .map(({ start }) => start);
    const pieces = [-'var'.length, ...starts].map((start, i) =>
      code.slice(start + 'var'.length, starts[i]),
    );
    // Every line stays where it was, so the source map holds.
    return { code: pieces.join('const'), map: null };
  },
};

export function bundle(platform, { plugins, alias, ...options }, output) {
  const platformFile = join(root, 'lib/platform', platform, 'index.ts');
  return build({
    cwd: root,
    platform,
    resolve: { alias: { '#platform': platformFile, ...alias } },
    plugins: [
      ...plugins,
      generated(/^#kernel$/, kernelModule),
      generated(/^#library$/, () => libraryModule(platform)),
      synchronousLibxml2,
      constantClasses,
    ],
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
    checks: { pluginTimings: false },
    // The addresses of the kernel's registers then cost nothing in code that V8 has yet to optimise.
    optimization: { inlineConst: { mode: 'all', pass: 3 } },
    ...options,
    output,
  });
}
