/** Keys from the terminal. Reading blocks, so that read/1 and the debugger can use it too. */
import { openSync, readSync, constants } from 'node:fs';
import type { Device } from '../../platform/platform.ts';

export const CTRL_C = '\x03';
export const CTRL_D = '\x04';

// oxlint-disable-next-line no-control-regex -- Keys are control sequences.
const KEY = /^(?:\x1b(?:\[[\d;]*[^\d;]|O.|[^\x1b])?|\r\n?|.)/su;

export class Keyboard {
  /** Typed or pasted, and not yet used. */
  pending = '';
  readonly device: Device;
  private readonly decoder = new TextDecoder();
  private readonly buffer = new Uint8Array(1 << 16);
  private unblocked: number | undefined;

  constructor(device: Device) {
    this.device = device;
  }

  setRaw(isRaw: boolean): void {
    this.device.setRaw!(isRaw);
  }

  /** The next key or escape sequence, in raw mode. Undefined once the terminal has gone. */
  next(): string | undefined {
    while (this.pending === '') if (!this.accept(this.device.read!(this.buffer))) return undefined;
    const key = KEY.exec(this.pending)![0];
    this.pending = this.pending.slice(key.length);
    return key === '\n' || key === '\r\n' ? '\r' : key;
  }

  /** Whether Ctrl-C has been typed in raw mode. It does not block. */
  takeInterrupt(): boolean {
    try {
      this.unblocked ??= openSync('/dev/tty', constants.O_RDONLY | constants.O_NONBLOCK);
      this.setRaw(true);
      this.accept(readSync(this.unblocked, this.buffer));
    } catch {
      // Nothing has been typed, or there is no such device.
    }
    if (!this.pending.includes(CTRL_C)) return false;
    this.pending = '';
    return true;
  }

  private accept(count: number): boolean {
    this.pending += this.decoder.decode(this.buffer.subarray(0, count), { stream: true });
    return count > 0;
  }
}
