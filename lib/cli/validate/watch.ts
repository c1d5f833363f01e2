/** `--watch`: runs again whenever the data or the set-up changes. */
import type { Stats } from 'node:fs';
import packages from '../../../interop/packages.cts';
import { syntaxByExtension } from '../../../interop/validate/index.ts';
import { writeTo } from '../../platform/node/index.ts';
import type { Request } from './arguments.ts';
import { configFileOf } from './project.ts';
import { fs, messageOf, pathFrom, paths } from './system.ts';

/** An editor saves in several steps, and a copy changes many files. */
const SETTLING_MILLISECONDS = 150;

/** `run` tells `use` of the files that it read. */
export async function watch(
  request: Request,
  run: (use: (files: string[]) => void) => Promise<unknown>,
): Promise<never> {
  const resolve = (file: string): string => paths().resolve(file);
  const config = configFileOf(request);
  const { rules, shapes, schemas } = request.options;
  const named = [...request.paths, ...rules, ...shapes, ...schemas, request.baseline ?? []].flat();
  const used = new Set(
    [...named, ...(config ? [config, paths().dirname(config)] : [])].map((each) => resolve(each)),
  );
  const roots = [...used];
  const isInside = (file: string): boolean =>
    roots.some((root) => !pathFrom(root, file).startsWith('..'));
  const watcher = packages.chokidar().watch(roots, {
    ignoreInitial: true,
    ignorePermissionErrors: true,
    ignored: (path) =>
      /^(\.|~\$|node_modules$)/.test(paths().basename(path)) && !used.has(resolve(path)),
  });
  // The report may be going to a file in a watched folder.
  const outputs = [1, 2].map((descriptor) => fs().fstatSync(descriptor));
  const isOutput = (stats: Stats | undefined): boolean =>
    outputs.some(({ ino, dev }) => ino === stats?.ino && dev === stats.dev);
  let wake: ((value?: unknown) => void) | undefined;
  let timer: NodeJS.Timeout | undefined;
  watcher.on('error', (error) => writeTo('stderr', `hornbeam validate: ${messageOf(error)}\n`));
  watcher.on('all', (_, path, stats) => {
    const matters =
      used.has(path) || syntaxByExtension(path) || /\.(pl|expected|txt|dat)$/.test(path);
    if (!matters || isOutput(stats)) return;
    clearTimeout(timer);
    timer = setTimeout(() => wake?.(), SETTLING_MILLISECONDS);
  });
  await new Promise<void>((ready) => watcher.once('ready', ready));
  for (;;) {
    const change = new Promise((changed) => (wake = changed));
    if (process.stdout.isTTY) writeTo('stdout', '\x1b[2J\x1b[H');
    await run((files) => {
      const added = files.map((file) => resolve(file)).filter((file) => !used.has(file));
      for (const file of added) used.add(file);
      watcher.add(added.filter((file) => !isInside(file) || /\/\./.test(file)));
    });
    writeTo('stderr', 'Watching for changes. Ctrl-C stops.\n');
    await change;
  }
}
