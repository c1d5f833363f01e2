interface Snowball {
  newStemmer(algorithm: string): { stem(word: string): string };
}

/** npm packages, each loaded on first use. Literal `require` calls are synchronous, and bundlers follow them. */
const packages = {
  ajv7: (): typeof import('ajv') => require('ajv'),
  ajv2019: (): typeof import('ajv/dist/2019.js') => require('ajv/dist/2019.js'),
  ajv2020: (): typeof import('ajv/dist/2020.js') => require('ajv/dist/2020.js'),
  ajvFormats: (): typeof import('ajv-formats') => require('ajv-formats'),
  bcrypt: (): typeof import('bcryptjs') => require('bcryptjs'),
  blake2: (): typeof import('@noble/hashes/blake2.js') => require('@noble/hashes/blake2.js'),
  fflate: (): typeof import('fflate') => require('fflate'),
  charsets: (): typeof import('@exodus/bytes/encoding-browser.js') =>
    require('@exodus/bytes/encoding-browser.js'),
  chokidar: (): typeof import('chokidar') => require('chokidar'),
  desCrypt: (): ((password: number[], salt: string) => string) => require('unix-crypt-td-js'),
  forge: (): typeof import('node-forge') => require('node-forge'),
  hkdf: (): typeof import('@noble/hashes/hkdf.js') => require('@noble/hashes/hkdf.js'),
  legacyHashes: (): typeof import('@noble/hashes/legacy.js') => require('@noble/hashes/legacy.js'),
  md5Crypt: (): ((password: string, salt: string) => string) => require('apache-md5'),
  libxml2: (): typeof import('libxml2-wasm') => require('libxml2-wasm'),
  metaphone: (): typeof import('double-metaphone') => require('double-metaphone'),
  modular: (): typeof import('@noble/curves/abstract/modular.js') =>
    require('@noble/curves/abstract/modular.js'),
  n3: (): typeof import('n3') => require('n3'),
  n3Lexer: (): typeof import('n3').Lexer => require('n3/lib/N3Lexer.js').default,
  nistCurves: (): typeof import('@noble/curves/nist.js') => require('@noble/curves/nist.js'),
  nodeCrypto: (): typeof import('node:crypto') | undefined =>
    globalThis.process?.getBuiltinModule?.('node:crypto'),
  nodeTls: (): typeof import('node:tls') | undefined =>
    globalThis.process?.getBuiltinModule?.('node:tls'),
  nodeVm: (): typeof import('node:vm') | undefined =>
    globalThis.process?.getBuiltinModule?.('node:vm'),
  oxigraph: (): typeof import('oxigraph') => require('oxigraph'),
  parse5: (): typeof import('parse5') => require('parse5'),
  pbkdf2: (): typeof import('@noble/hashes/pbkdf2.js') => require('@noble/hashes/pbkdf2.js'),
  picomatch: (): typeof import('picomatch') => require('picomatch'),
  rdfWorkerFile: (): string | undefined => scriptBeside('rdf-worker.cjs'),
  secp256k1: (): typeof import('@noble/curves/secp256k1.js') =>
    require('@noble/curves/secp256k1.js'),
  sha2: (): typeof import('@noble/hashes/sha2.js') => require('@noble/hashes/sha2.js'),
  sha3: (): typeof import('@noble/hashes/sha3.js') => require('@noble/hashes/sha3.js'),
  snowball: (): Snowball => require('snowball-stemmers'),
  stemmer: (): typeof import('stemmer') => require('stemmer'),
  tarHeader: (): typeof import('tar/header') => require('tar/header'),
  tarParse: (): typeof import('tar/parse') => require('tar/parse'),
  tarPax: (): typeof import('tar/pax') => require('tar/pax'),
  tinyglobby: (): typeof import('tinyglobby') => require('tinyglobby'),
  toml: (): typeof import('toml-eslint-parser') => require('toml-eslint-parser'),
  sparqlWorkerFile: (): string | undefined => scriptBeside('sparql-worker.cjs'),
  weierstrass: (): typeof import('@noble/curves/abstract/weierstrass.js') =>
    require('@noble/curves/abstract/weierstrass.js'),
  workerThreads: (): typeof import('node:worker_threads') | undefined =>
    globalThis.process?.getBuiltinModule?.('node:worker_threads'),
  ws: (): typeof import('ws') => require('ws'),
  xpath: (): typeof import('xpath') => require('xpath'),
  zip: (): typeof import('adm-zip') => require('adm-zip'),
  zlib: (): typeof import('node:zlib') => require('node:zlib'),
  yaml: (): typeof import('yaml') => require('yaml'),
};

/** The script of a thread; undefined where a bundler has left it behind. */
function scriptBeside(name: string): string | undefined {
  const files = globalThis.process?.getBuiltinModule?.('node:fs');
  const file = typeof __dirname === 'string' ? `${__dirname}/${name}` : '';
  return files?.existsSync(file) ? file : undefined;
}

/**
 * In a user's ESM bundle there is no `require`, which some packages need for Node's own modules.
 * The bundler's stand-in looks for a global one, so one is lent while a package loads.
 */
function loadOnce(load: () => unknown): () => unknown {
  let loaded: unknown;
  return () => {
    if (loaded !== undefined) return loaded;
    const isLent = !('require' in globalThis);
    if (isLent)
      Object.assign(globalThis, { require: (id: string) => process.getBuiltinModule(id) });
    try {
      return (loaded = load());
    } finally {
      if (isLent) Reflect.deleteProperty(globalThis, 'require');
    }
  };
}

for (const [name, load] of Object.entries(packages))
  Object.assign(packages, { [name]: loadOnce(load) });

// @ts-expect-error -- Not erasable, but the only typed export of a CommonJS file.
export = packages;
