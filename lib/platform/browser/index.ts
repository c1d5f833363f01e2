import { missingCode } from './chunks.ts';
import { request } from './fetch.ts';
import type { Device, Platform } from '../platform.ts';

/** The console takes whole lines. */
function consoleDevice(print: (line: string) => void): Device {
  const decoder = new TextDecoder();
  let unfinished = '';
  return {
    write(bytes) {
      const lines = (unfinished + decoder.decode(bytes, { stream: true })).split('\n');
      unfinished = lines.pop()!;
      for (const line of lines) print(line);
    },
  };
}

/** It has no `files`: each instance gets its own, in memory. */
export const platform: Omit<Platform, 'files'> = {
  network: { request },
  stdin: { read: () => 0 },
  stdout: consoleDevice((line) => console.log(line)),
  stderr: consoleDevice((line) => console.error(line)),
  workingDirectory: () => '/',
  now: () => performance.now(),
  cpuTime: () => performance.now() / 1000,
  systemTime: () => 0,
  block(milliseconds) {
    const end = performance.now() + milliseconds;
    // A page has no way to sleep.
    while (performance.now() < end);
  },
  // A timer would be held back by 4 ms, and by a second in a hidden tab.
  nextTurn: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', () => {
        port1.close();
        resolve();
      });
      port1.start();
      port2.postMessage(undefined);
    }),
  heap: () => undefined,
  collectGarbage() {},
  missingCode,
};
