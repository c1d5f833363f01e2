/** The bytes of a stream that come over the network, and so may have to be waited for. */
import type { Pending } from '../platform/pending.ts';
import { Thrown } from '../terms/errors.ts';

/** Ends a patient read that has run out of bytes. No Prolog code sees it. */
export const STARVED = new Thrown('$starved', false);

export abstract class Feed {
  /** Set while the reader is one that can start again, and so need not block. */
  isPatient = false;
  /** The bytes at hand. */
  size = 0;
  /** Whether the end, or a failure, has arrived. */
  isComplete = false;
  private readonly parts: Uint8Array[] = [];
  private reading: Pending<Uint8Array> | undefined = undefined;
  private failure: Thrown | undefined = undefined;

  /** Whether an end is to be expected: a reply has one, a conversation need not. */
  abstract readonly isDocument: boolean;
  /** The milliseconds of silence after which `timeoutError` is due. */
  abstract get timeout(): number;
  abstract timeoutError(): Thrown;
  protected abstract askForMore(): Pending<Uint8Array>;
  /** The result of a read that is done, or its failure as a `Thrown`. */
  protected abstract bytesOf(reading: Pending<Uint8Array>): Uint8Array;
  /** Returns once `has(1)` holds. */
  protected abstract block(): void;

  /** What to wait for after `has` has said no. */
  get arrival(): Pending<Uint8Array> {
    return this.reading!;
  }

  /** Whether that many bytes are at hand, or no more will come. If not, more are on their way. */
  has(size: number): boolean {
    while (this.size < size && !this.isComplete) {
      const reading = (this.reading ??= this.askForMore());
      if (!reading.isDone(0)) return false;
      this.reading = undefined;
      this.takeIn(reading);
    }
    return true;
  }

  /** As `Device.read`. A failure is raised after the bytes that came before it. */
  read(buffer: Uint8Array): number {
    if (!this.has(1)) {
      if (this.isPatient) throw STARVED;
      this.block();
    }
    const { parts } = this;
    if (parts.length === 0 && this.failure !== undefined) throw this.failure;
    if (parts.length === 0) return 0;
    const part = parts[0]!.subarray(0, buffer.length);
    buffer.set(part);
    if (part.length === parts[0]!.length) parts.shift();
    else parts[0] = parts[0]!.subarray(part.length);
    this.size -= part.length;
    return part.length;
  }

  private takeIn(reading: Pending<Uint8Array>): void {
    try {
      const part = this.bytesOf(reading);
      this.size += part.length;
      if (part.length > 0) this.parts.push(part);
      else this.isComplete = true;
    } catch (failure) {
      this.failure = failure as Thrown;
      this.isComplete = true;
    }
  }
}
