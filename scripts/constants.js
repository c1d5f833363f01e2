// esbuild declares everything at the top level with `var`, and V8 folds only true constants into
// optimised code. Without them, `instanceof` alone makes the engine take about twice as long.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Restores `const` in a bundle, except for the names that one of its inputs declares with `let`. */
export function withConstants(code, inputs, root) {
  if (code.includes('__esm('))
    throw new Error('A lazy import() or require() of our own modules leaves no constants');
  const variables = inputs
    .filter((path) => path.endsWith('ts'))
    .flatMap((path) => [
      ...readFileSync(join(root, path), 'utf8').matchAll(/^(?:export )?let (\w+)/gm),
    ])
    .map(([, name]) => name);
  // esbuild adds a number to a name that is taken.
  const isVariable = new RegExp(`^var (?:${variables.join('|')})\\d*\\b`);
  return code.replace(/^var (?:[\w$]+ = |[[{]).*/gm, (line) =>
    isVariable.test(line) ? line : `const${line.slice(3)}`,
  );
}
