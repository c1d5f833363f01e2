import { closeSync, constants, openSync, readSync, statSync, writeSync } from 'node:fs';
import type { Device, OpenMode, Platform } from './platform.ts';

const OPEN_FLAGS: Record<OpenMode, string | number> = {
  read: 'r',
  write: 'w',
  append: 'a',
  update: constants.O_WRONLY | constants.O_CREAT,
};

/** Repeats an operation that a non-blocking pipe or terminal is not ready for. */
function whenReady(operation: () => number): number {
  for (;;) {
    try {
      return operation();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function descriptorDevice(descriptor: number): Device {
  return {
    read: (buffer) => whenReady(() => readSync(descriptor, buffer, 0, buffer.length, null)),
    write(bytes) {
      for (let done = 0; done < bytes.length;)
        done += whenReady(() => writeSync(descriptor, bytes, done));
    },
  };
}

let collector: (() => void) | undefined;

export const nodePlatform: Platform = {
  files: {
    open(path, mode) {
      const descriptor = openSync(path, OPEN_FLAGS[mode]);
      return { ...descriptorDevice(descriptor), close: () => closeSync(descriptor) };
    },
    status(path) {
      try {
        const status = statSync(path, { throwIfNoEntry: false });
        return (
          status && {
            isDirectory: status.isDirectory(),
            size: status.size,
            modified: status.mtimeMs / 1000,
          }
        );
      } catch {
        return undefined;
      }
    },
  },
  stdin: descriptorDevice(0),
  stdout: descriptorDevice(1),
  stderr: descriptorDevice(2),
  workingDirectory: () => process.cwd(),
  now: () => process.uptime() * 1000,
  cpuTime() {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  },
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
