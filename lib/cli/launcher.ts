/** Starts the command from V8's cached byte code, which spares compiling it on every run. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

const filename = `${__dirname}/command.cjs`;

function runFromCache(): void {
  const cache = `${__dirname}/command.cache`;
  // Another version of V8 rejects the cache, and compiles the source as usual.
  const script = new Script(
    `(function (require, __filename, __dirname) {${readFileSync(filename, 'latin1')}\n})`,
    {
      filename,
      ...(existsSync(cache) && { cachedData: readFileSync(cache) }),
    },
  );
  if (process.env.HORNBEAM_WRITE_CACHE)
    process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  (script.runInThisContext() as (...scope: unknown[]) => void)(require, __filename, __dirname);
}

// Node maps the places of a stack trace or of coverage only in a module that it has loaded itself.
if (process.sourceMapsEnabled) require(filename);
else runFromCache();
