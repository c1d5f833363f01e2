import type { Device } from '../platform/platform.ts';
import { END_OF_FILE, Stream } from './stream.ts';

export abstract class InputStream extends Stream {
  /** The next code point, or `END_OF_FILE`. */
  abstract getCode(): number;
  abstract peekCode(): number;
  /** Whatever text is at hand, reading more only if there is none. Empty at the end. */
  abstract readChunk(): string;

  readAll(): string {
    let text = '';
    for (let chunk = this.readChunk(); chunk !== ''; chunk = this.readChunk()) text += chunk;
    return text;
  }
}

/** Reads text that is already decoded. `more` gives the next piece, or '' at the end. */
export class TextInput extends InputStream {
  private text: string;
  private offset = 0;
  private readonly more: (() => string) | undefined;

  constructor(text: string, more?: () => string) {
    super();
    this.text = text;
    this.more = more;
  }

  peekCode(): number {
    if (this.offset === this.text.length) {
      this.text = this.more?.() ?? '';
      this.offset = 0;
    }
    return this.text.codePointAt(this.offset) ?? END_OF_FILE;
  }

  getCode(): number {
    const code = this.peekCode();
    if (code === END_OF_FILE) return code;
    this.offset += code > 0xffff ? 2 : 1;
    this.advance(code);
    return code;
  }

  readChunk(): string {
    this.peekCode();
    const chunk = this.text.slice(this.offset);
    this.offset = this.text.length;
    this.advanceOver(chunk);
    return chunk;
  }
}

const BUFFER_SIZE = 1 << 16;

function utf8Pieces(device: Device): () => string {
  const decoder = new TextDecoder();
  let buffer: Uint8Array | undefined;
  return () => {
    for (;;) {
      const count = device.read!((buffer ??= new Uint8Array(BUFFER_SIZE)));
      const text = decoder.decode(buffer.subarray(0, count), { stream: count > 0 });
      if (text !== '' || count === 0) return text;
    }
  };
}

/** Reads the bytes of a device as text. */
export class ByteInput extends TextInput {
  private readonly device: Device;

  constructor(device: Device) {
    super('', utf8Pieces(device));
    this.device = device;
  }

  override close(): void {
    super.close();
    this.device.close?.();
  }
}
