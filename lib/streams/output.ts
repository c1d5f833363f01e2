import type { Device } from '../platform/platform.ts';
import { Stream } from './stream.ts';

export abstract class OutputStream extends Stream {
  abstract write(text: string): void;

  flush(): void {}

  override close(): void {
    super.close();
    this.flush();
  }
}

/** Collects what is written. */
export class TextOutput extends OutputStream {
  text = '';

  write(text: string): void {
    this.advanceOver(text);
    this.text += text;
  }
}

export type Buffering = 'full' | 'line' | 'false';

const BUFFER_SIZE = 4096;

/** Writes text to a device as bytes. */
export class ByteOutput extends OutputStream {
  buffering: Buffering;
  private readonly device: Device;
  private held = '';

  constructor(device: Device, buffering: Buffering = 'full') {
    super();
    this.device = device;
    this.buffering = buffering;
  }

  write(text: string): void {
    this.advanceOver(text);
    this.held += text;
    if (
      this.buffering === 'false' ||
      this.held.length > BUFFER_SIZE ||
      (this.buffering === 'line' && text.includes('\n'))
    )
      this.flush();
  }

  override flush(): void {
    const { held } = this;
    this.held = '';
    if (held !== '') this.device.write!(new TextEncoder().encode(held));
  }

  override close(): void {
    try {
      super.close();
    } finally {
      this.device.close?.();
    }
  }
}
