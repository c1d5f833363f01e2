/** npm packages, each loaded on first use. Literal `require` calls are synchronous, and bundlers follow them. */
const packages = {
  forge: (): typeof import('node-forge') => require('node-forge'),
  n3: (): typeof import('n3') => require('n3'),
  parse5: (): typeof import('parse5') => require('parse5'),
  zlib: (): typeof import('node:zlib') => require('node:zlib'),
};

// @ts-expect-error -- Not erasable, but the only typed export of a CommonJS file.
export = packages;
