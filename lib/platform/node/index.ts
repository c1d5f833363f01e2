import { cpuTime, now } from './clock.ts';
import { block, nodeFiles, standardDevice } from './files.ts';
import { withSlashes } from '../paths.ts';
import { collectGarbage, heap } from './heap.ts';
import { nodeNetwork } from './network.ts';
import { nodeProcesses } from './processes.ts';
import { standardInput } from './standard-input.ts';
import type { Platform } from '../platform.ts';

export const nodePlatform: Platform = {
  files: nodeFiles,
  processes: nodeProcesses,
  network: nodeNetwork,
  stdin: standardInput(),
  stdout: standardDevice(1),
  stderr: standardDevice(2),
  workingDirectory: () => withSlashes(process.cwd()),
  now,
  cpuTime,
  systemTime: () => process.cpuUsage().system / 1e6,
  block,
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
  heap,
  collectGarbage,
};

/** Writes at once, from any thread. */
export function writeTo(stream: 'stdout' | 'stderr', text: string): void {
  nodePlatform[stream].write!(new TextEncoder().encode(text));
}

export { nodePlatform as platform };
