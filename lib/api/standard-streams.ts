/** The host's `stdin`, `stdout` and `stderr` options as devices. */
import { bytesDevice } from '../platform/devices.ts';
import type { Device } from '../platform/platform.ts';
import type { Output, PrologOptions } from './types.ts';

export function outputDevice(output: Output): Device {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  return {
    write(bytes) {
      const text = decoder.decode(bytes, { stream: true });
      if (typeof output === 'function') output(text);
      else output.write(text);
    },
  };
}

export function inputDevice(input: NonNullable<PrologOptions['stdin']>): Device {
  const pieceOf = (text: string): Device => bytesDevice(new TextEncoder().encode(text));
  let piece = pieceOf(typeof input === 'string' ? input : '');
  return {
    read: (buffer) =>
      piece.read!(buffer) ||
      (typeof input === 'string' ? 0 : (piece = pieceOf(input())).read!(buffer)),
  };
}
