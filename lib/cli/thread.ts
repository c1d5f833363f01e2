/**
 * Runs the command in a thread of its own. That is the only way to a larger young generation once
 * Node has started, and it takes less time than starting Node again.
 */
import { writeSync } from 'node:fs';
import { openLine } from '../platform/node/control.ts';
import { hasLaterSizing, LARGEST_SEMI_SPACE, SEMI_SPACES } from '../platform/node/heap.ts';

const LEAST_MEMORY = 3 * 2 ** 30;

/** Whether the words name a Prolog program, and nothing speaks against a thread for it. */
export function deservesThread(words: readonly string[]): boolean {
  const isTool = /^\w+$/.test(words[0] ?? '') || words.includes('--engine=tau');
  if (isTool || !words.some((word) => /\.(pl|prolog)$/.test(word))) return false;
  // Whoever gives Node options has decided how it runs.
  if (process.execArgv.length > 0 || process.env.NODE_OPTIONS) return false;
  const { totalmem } = process.getBuiltinModule('node:os');
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return memory >= LEAST_MEMORY && !hasLaterSizing();
}

/** Runs `file` again in the thread, where `workerData.hornbeam` is set, and exits as that does. */
export function runInThread(file: string): void {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const line = openLine();
  const worker = new Worker(file, {
    argv: process.argv.slice(2),
    workerData: { hornbeam: { line, executable: process.argv[1] } },
    transferList: [line.port, line.signals],
    resourceLimits: { maxYoungGenerationSizeMb: (SEMI_SPACES * LARGEST_SEMI_SPACE) / 2 ** 20 },
    trackUnmanagedFds: false,
    // The program writes to the descriptors itself. Node's streams would change their modes.
    stdout: true,
    stderr: true,
  });
  worker.stderr.on('data', (warning: Uint8Array) => writeSync(2, warning));
  worker.on('error', ({ message }) => {
    writeSync(2, `hornbeam: ${message}\n`);
    process.exit(2);
  });
  worker.on('exit', (status) => process.exit(status));
}
