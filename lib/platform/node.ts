import { startExchange } from './fetch.ts';
import { block, nodeFiles, standardDevice, withSlashes } from './node-files.ts';
import { nodeProcesses } from './node-processes.ts';
import { openSecurely } from './node-tls.ts';
import { fetchInWorker } from './node-worker.ts';
import type { Platform } from './platform.ts';

let collector: (() => void) | undefined;

export const nodePlatform: Platform = {
  files: nodeFiles,
  processes: nodeProcesses,
  fetch: (request, mayPark) =>
    mayPark ? startExchange(request, openSecurely) : fetchInWorker(request),
  stdin: standardDevice(0),
  stdout: standardDevice(1),
  stderr: standardDevice(2),
  workingDirectory: () => withSlashes(process.cwd()),
  now: () => process.uptime() * 1000,
  cpuTime() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  },
  systemTime: () => process.cpuUsage().system / 1e6,
  block,
  nextTurn: () => new Promise((resolve) => setImmediate(resolve)),
  heap() {
    const statistics = process.getBuiltinModule('node:v8').getHeapStatistics();
    return { used: statistics.used_heap_size, limit: statistics.heap_size_limit };
  },
  collectGarbage() {
    if (collector === undefined) {
      process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
      collector = process.getBuiltinModule('node:vm').runInNewContext('gc') as () => void;
    }
    collector();
  },
};

export { nodePlatform as platform };
