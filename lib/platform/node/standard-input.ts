/** Standard input, which can also tell whether a read would block. */
import { fs } from './modules.ts';
import { failureCode } from '../failures.ts';
import type { Device } from '../platform.ts';
import { block, standardDevice } from './files.ts';

const READ_AHEAD = 1 << 16;
const LONGEST_PAUSE_MS = 10;

/** Node makes a terminal, pipe or socket non-blocking when it opens a stream on it. */
function stopBlocking({ isTerminal }: Device): object {
  if (isTerminal) return new (process.getBuiltinModule('node:tty').ReadStream)(0);
  const status = fs.fstatSync(0);
  if (!status.isFIFO() && !status.isSocket()) return status;
  return new (process.getBuiltinModule('node:net').Socket)({ fd: 0, readable: false });
}

export function standardInput(): Device {
  const plain = standardDevice(0);
  let unblocked: object | undefined;
  /** Empty for the end of the input. */
  let ahead: Uint8Array | undefined;

  function mustWait(): boolean {
    if (ahead !== undefined) return false;
    try {
      unblocked ??= stopBlocking(plain);
      const bytes = Buffer.allocUnsafe(READ_AHEAD);
      ahead = bytes.subarray(0, fs.readSync(0, bytes));
      return false;
    } catch (error) {
      // The read that follows reports any other failure.
      return failureCode(error) === 'EAGAIN';
    }
  }

  return Object.assign(Object.create(plain) as Device, {
    isReady(milliseconds: number): boolean {
      for (const end = performance.now() + milliseconds; mustWait();) {
        const left = end - performance.now();
        if (left <= 0) return false;
        block(Math.min(left, LONGEST_PAUSE_MS));
      }
      return true;
    },
    read(buffer: Uint8Array): number {
      if (ahead === undefined) return plain.read!(buffer);
      const part = ahead.subarray(0, buffer.length);
      buffer.set(part);
      ahead = part.length < ahead.length ? ahead.subarray(part.length) : undefined;
      return part.length;
    },
  });
}
