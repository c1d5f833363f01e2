/** The terminal of an interactive session: it takes over the device under `user_input`. */
import type { Machine, Poller } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { runTaskNow, type Task } from '../../engine/machine/task.ts';
import { waitForDevice } from '../../engine/scheduler/devices.ts';
import { outsideLoads } from '../../loader/sources.ts';
import { nodeProcesses } from '../../platform/node/processes.ts';
import type { Device } from '../../platform/platform.ts';
import { aborted, type Terminal } from '../../interactive/toplevel/console.ts';
import { completions } from './completion.ts';
import { History } from './history.ts';
import { CTRL_C, CTRL_D, Keyboard } from './keyboard.ts';
import { editLine, type Surroundings } from './line-editor.ts';

const HEARTBEAT_MS = 100;
const LONGEST_PROMPT = 500;

export class EditingTerminal implements Terminal {
  private readonly runtime: Runtime;
  private readonly keyboard: Keyboard;
  private readonly screen: Device;
  private readonly history = new History();
  /** The text to the left of the cursor, which the editor must redraw as its prompt. */
  private lineSoFar = '';
  /** Empty for the end of the input. */
  private unread: Uint8Array | undefined = undefined;
  private isEditing = false;
  private wantsKeys = false;
  /** When the terminal was last looked at, by the event loop or by reading. */
  private heardAt = 0;
  private isInterrupted = false;
  private isSettling = false;

  constructor(runtime: Runtime) {
    const [input, output, error] = runtime.streams.standard;
    this.runtime = runtime;
    this.keyboard = new Keyboard(input.device!);
    this.screen = output.device!;
    input.device = Object.assign(Object.create(input.device!) as Device, {
      read: (buffer: Uint8Array) => this.fill(buffer),
      // The editor waits for keys by itself.
      isReady: undefined,
      setRaw: (isRaw: boolean) => this.keyboard.setRaw((this.wantsKeys = isRaw)),
    });
    for (const stream of [output, error])
      if (stream.device!.isTerminal) stream.device = this.watched(stream.device!);
  }

  readKey(): string | undefined {
    const key = this.inRawMode(() => this.keyboard.next());
    if (key === CTRL_C) throw aborted();
    return key === CTRL_D ? undefined : key;
  }

  *awaitLine(m: Machine): Task<void> {
    const { keyboard } = this;
    if (this.unread !== undefined) return;
    const editing = editLine(this.surroundings(m), this.lineSoFar);
    this.lineSoFar = '';
    this.isEditing = true;
    keyboard.setRaw(true);
    try {
      let state = editing.next();
      for (; !state.done; state = editing.next(keyboard.next()))
        if (keyboard.pending === '') yield* waitForDevice(m, keyboard.device);
      this.unread = new TextEncoder().encode(state.value === undefined ? '' : `${state.value}\n`);
    } finally {
      editing.return(undefined);
      this.isEditing = false;
      this.rest();
    }
  }

  remember(query: string): void {
    this.history.add(query);
  }

  async settle(): Promise<void> {
    this.isSettling = true;
    this.isInterrupted = false;
    // Signals are delivered in the middle of a turn, so one turn may not be enough.
    for (let turn = 0; turn < 2; turn++) await this.runtime.platform.nextTurn();
    this.isSettling = false;
  }

  listen(m: Machine): () => void {
    const { platform, streams } = this.runtime;
    const interrupt = (): void => {
      this.isInterrupted ||= !this.isSettling;
      m.nudge();
    };
    const heartbeat = setInterval(() => this.rest(), HEARTBEAT_MS).unref();
    const poller: Poller = () => {
      // A signal needs the event loop, which a call-back or a library being loaded holds up.
      const isDeaf = !this.isEditing && platform.now() - this.heardAt > 3 * HEARTBEAT_MS;
      if (!this.isInterrupted && !(isDeaf && this.keyboard.takeInterrupt())) return;
      this.isInterrupted = false;
      streams.flushStandard();
      streams.standard[1].write('\n');
      throw aborted();
    };
    const release = nodeProcesses.trap('SIGINT', interrupt);
    m.pollers.add(poller);
    return () => {
      m.pollers.delete(poller);
      release();
      clearInterval(heartbeat);
    };
  }

  private rest(): void {
    this.keyboard.setRaw(this.wantsKeys || this.isEditing);
    this.heardAt = this.runtime.platform.now();
  }

  private inRawMode<Result>(read: () => Result): Result {
    this.keyboard.setRaw(true);
    try {
      return read();
    } finally {
      this.rest();
    }
  }

  private watched(device: Device): Device {
    const decoder = new TextDecoder();
    const write = (bytes: Uint8Array): void => {
      const start = bytes.lastIndexOf(10) + 1;
      const text = decoder.decode(bytes.subarray(start).subarray(-LONGEST_PROMPT));
      this.lineSoFar = ((start > 0 ? '' : this.lineSoFar) + text).slice(-LONGEST_PROMPT);
      device.write!(bytes);
    };
    return Object.assign(Object.create(device) as Device, { write });
  }

  private fill(buffer: Uint8Array): number {
    const m = this.runtime.running!;
    if (this.wantsKeys) this.unread ??= new TextEncoder().encode(this.readKey());
    else runTaskNow(m, this.awaitLine(m));
    const unread = this.unread!;
    const part = unread.subarray(0, buffer.length);
    buffer.set(part);
    this.unread = part.length < unread.length ? unread.subarray(part.length) : undefined;
    return part.length;
  }

  private surroundings(m: Machine): Surroundings {
    const { keyboard, screen } = this;
    const { module } = outsideLoads(m);
    return {
      keyboard,
      history: this.history.entries,
      write: (text) => screen.write!(Buffer.from(text)),
      columns: () => screen.windowSize!()[1] || 80,
      complete: (line) => completions(module, line),
    };
  }
}
