/** Streams on a channel of the network. */
import type { Machine } from '../../engine/machine/machine.ts';
import type { Runtime } from '../../engine/machine/runtime.ts';
import { runTaskNow, type Task } from '../../engine/machine/task.ts';
import { postpone } from '../../engine/machine/postponing.ts';
import type { Channel } from '../../platform/network.ts';
import type { Device } from '../../platform/platform.ts';
import type { Pending } from '../../platform/pending.ts';
import { Feed } from '../../streams/feed.ts';
import { ByteInput } from '../../streams/input.ts';
import { ByteOutput } from '../../streams/output.ts';
import type { Stream } from '../../streams/stream.ts';
import { formalError, type Thrown } from '../../terms/errors.ts';
import { compound, Float } from '../../terms/types.ts';
import { gather } from './patience.ts';
import { waitFor } from '../../engine/scheduler/waiting.ts';

/** The bytes that may be on their way before the writer has to wait. */
const WINDOW = 1 << 18;

export interface Source extends Pick<Channel, 'read' | 'close'> {
  /** Sees the bytes as they arrive, and may throw to end the stream. */
  check?(bytes: Uint8Array): void;
  errorFor(failure: unknown): Thrown;
}

function timeoutOf({ settings }: Stream): number {
  const seconds = settings?.get('timeout');
  return seconds instanceof Float ? seconds.value * 1000 : Infinity;
}

class ChannelFeed extends Feed {
  readonly isDocument: boolean;
  readonly stream: ByteInput;
  private readonly runtime: Runtime;
  private readonly source: Source;

  constructor(runtime: Runtime, source: Source, url: string | undefined) {
    super();
    this.runtime = runtime;
    this.source = source;
    this.isDocument = url !== undefined;
    const device: Device = {
      read: (buffer) => this.read(buffer),
      isReady: () => this.has(1),
      close: () => source.close(),
    };
    this.stream = Object.assign(new ByteInput(device, 'octet'), { feed: this, fileName: url });
  }

  get timeout(): number {
    return timeoutOf(this.stream);
  }

  timeoutError(): Thrown {
    return formalError(compound('timeout_error', 'read', this.stream.fileName ?? this.stream));
  }

  protected askForMore(): Pending<Uint8Array> {
    return this.source.read();
  }

  protected bytesOf(reading: Pending<Uint8Array>): Uint8Array {
    try {
      const bytes = reading.result();
      this.source.check?.(bytes);
      return bytes;
    } catch (failure) {
      throw this.source.errorFor(failure);
    }
  }

  protected block(): void {
    const m = this.runtime.running!;
    runTaskNow(m, gather(m, this, 1));
  }
}

/** A registered stream of octets. With a URL it is the body of a reply. */
export function channelInput({ runtime }: Machine, source: Source, url?: string): ByteInput {
  return runtime.streams.add(new ChannelFeed(runtime, source, url).stream);
}

function* drain(m: Machine, output: ByteOutput): Task<boolean> {
  for (let backlog; (backlog = output.device.backlog!()) !== undefined;)
    if (!(yield* waitFor(m, backlog, timeoutOf(output))))
      throw formalError(compound('timeout_error', 'write', output));
  return true;
}

/** For a device to call after a write: if it has a backlog, the writer waits before its next goal. */
export function holdBack({ runtime }: { readonly runtime: Runtime }, output: ByteOutput): void {
  const m = runtime.running;
  if (m !== undefined && output.device.backlog!() !== undefined) postpone(m, drain(m, output));
}

/** A registered stream of octets. A write that fails raises its error in a later one. */
export function channelOutput(
  { runtime }: Machine,
  channel: Pick<Channel, 'write' | 'close'>,
): ByteOutput {
  const sent: { readonly writing: Pending<void>; readonly size: number }[] = [];
  let unsent = 0;
  let failed: Pending<void> | undefined;
  const takeStock = (): void => {
    while (sent[0]?.writing.isDone(0)) {
      const { writing, size } = sent.shift()!;
      unsent -= size;
      try {
        writing.result();
      } catch {
        failed = writing;
      }
    }
  };
  const output: ByteOutput = new ByteOutput(
    {
      write(bytes) {
        takeStock();
        failed?.result();
        sent.push({ writing: channel.write(bytes.slice()), size: bytes.length });
        unsent += bytes.length;
        holdBack({ runtime }, output);
      },
      backlog() {
        if (unsent > WINDOW) takeStock();
        return unsent > WINDOW ? sent[0]!.writing : undefined;
      },
      close: () => channel.close(),
    },
    'full',
    'octet',
  );
  return runtime.streams.add(output);
}
