import type { InputStream, Machine } from '../../../lib/foreign.ts';

const QUIET_MILLISECONDS = 2000;
const REFRESH_MILLISECONDS = 250;
const ERASE_LINE = '\r\u001b[K';

/** A line on the terminal that follows a long parse, and is gone afterwards. */
export class Progress {
  private readonly m: Machine;
  private readonly input: InputStream;
  private dueAt = Infinity;
  private isShown = false;

  constructor(m: Machine, input: InputStream) {
    this.m = m;
    this.input = input;
    const { streams, flags } = m.runtime;
    if (streams.userError.device?.isTerminal === true && flags.get('verbose') !== 'silent')
      this.dueAt = performance.now() + QUIET_MILLISECONDS;
  }

  update(): void {
    if (this.dueAt === Infinity || performance.now() < this.dueAt) return;
    this.dueAt = performance.now() + REFRESH_MILLISECONDS;
    const { fileName = 'RDF', device, byteCount, line } = this.input;
    const size = device?.size?.();
    const share = size ? `${Math.floor((100 * byteCount) / size)}%, ` : '';
    this.isShown = true;
    this.show(`% Reading ${fileName.split('/').at(-1)}: ${share}line ${line.toLocaleString('en')}`);
  }

  clear(): void {
    if (this.isShown) this.show('');
    this.isShown = false;
  }

  private show(text: string): void {
    const { userError } = this.m.runtime.streams;
    userError.write(ERASE_LINE + text);
    userError.flush();
    userError.column = 0;
  }
}
