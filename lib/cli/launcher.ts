/** Starts the command from V8's cached byte code, which spares compiling it on every run. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type { Line } from '../platform/node/control.ts';
import { deservesThread, runInThread } from './thread.ts';

/** The bundle reads `mainThread`: see `main.ts`. */
function runCommand(mainThread: Line | undefined): void {
  const filename = `${__dirname}/command.cjs`;
  const cache = `${__dirname}/command.cache`;
  // Another version of V8 rejects the cache, and compiles the source as usual.
  const script = new Script(
    `(function (require, __filename, __dirname, mainThread) {${readFileSync(filename, 'latin1')}\n})`,
    {
      filename,
      ...(existsSync(cache) && { cachedData: readFileSync(cache) }),
    },
  );
  if (process.env.HORNBEAM_WRITE_CACHE)
    process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  (script.runInThisContext() as (...scope: unknown[]) => void)(
    require,
    __filename,
    __dirname,
    mainThread,
  );
}

// Node maps the places of a stack trace or of coverage only in a module that it has loaded itself.
if (process.sourceMapsEnabled) require(`${__dirname}/command.cjs`);
else if (!deservesThread(process.argv.slice(2))) runCommand(undefined);
else {
  const { workerData } = process.getBuiltinModule('node:worker_threads');
  const given = (workerData as { hornbeam?: { line: Line; executable: string } } | null)?.hornbeam;
  if (given === undefined) runInThread(__filename);
  else {
    process.argv[1] = given.executable;
    runCommand(given.line);
  }
}
