/** Devices over bytes in memory. */
import { willAllocate } from '../terms/meter.ts';
import type { Device } from './platform.ts';

/** Bytes that grow as they are written. */
export class ByteStore {
  size: number;
  private storage: Uint8Array;

  constructor(bytes: Uint8Array = new Uint8Array(0)) {
    this.storage = bytes;
    this.size = bytes.length;
  }

  /** A view that is valid until the next change. */
  get bytes(): Uint8Array {
    return this.storage.subarray(0, this.size);
  }

  resize(size: number): void {
    if (size > this.storage.length) {
      willAllocate(size);
      const { bytes } = this;
      this.storage = new Uint8Array(Math.max(size, this.storage.length * 2));
      this.storage.set(bytes);
    } else this.storage.fill(0, this.size, size);
    this.size = size;
  }

  /** Replaces the bytes from `start` to `end`. */
  splice(start: number, end: number, bytes: Uint8Array): void {
    const { size } = this;
    const newSize = size + bytes.length - (end - start);
    if (newSize > size) this.resize(newSize);
    this.storage.copyWithin(start + bytes.length, end, size).set(bytes, start);
    this.size = newSize;
  }

  /** A device that reads and overwrites, starting at `position`. */
  device(position = 0): Device {
    return {
      read: (buffer) => {
        const part = this.bytes.subarray(position, position + buffer.length);
        buffer.set(part);
        position += part.length;
        return part.length;
      },
      write: (bytes) => {
        if (position + bytes.length > this.size) this.resize(position + bytes.length);
        this.storage.set(bytes, position);
        position += bytes.length;
      },
      seek: (offset) => void (position = offset),
      size: () => this.size,
      truncate: (size) => this.resize(size),
    };
  }
}

export function bytesDevice(bytes: Uint8Array): Device {
  return new ByteStore(bytes).device();
}
