/** A line on the terminal that says how far a run has come, once it has taken a noticeable time. */
import { printableStart } from '../../../interop/validate/index.ts';
import { writeTo } from '../../platform/node/index.ts';

const MILLISECONDS = 200;

export class Progress {
  private readonly describe: () => string;
  private readonly start = performance.now();
  private readonly timer = setInterval(() => this.update(), MILLISECONDS / 2);
  private due = this.start + MILLISECONDS;

  static onTerminal(describe: () => string): Progress | undefined {
    return process.stderr.isTTY && process.env.TERM !== 'dumb' ? new Progress(describe) : undefined;
  }

  private constructor(describe: () => string) {
    this.describe = describe;
  }

  update(): void {
    const now = performance.now();
    if (now < this.due) return;
    this.due = now + MILLISECONDS;
    const text = printableStart(`${Math.round((now - this.start) / 1000)} s, ${this.describe()}`);
    writeTo('stderr', `\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}\r`);
  }

  end(): void {
    clearInterval(this.timer);
    writeTo('stderr', '\x1b[K');
  }
}
