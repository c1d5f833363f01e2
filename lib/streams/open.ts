/** Opening and closing streams, for open/4, the loader and foreign libraries. */
import { bytesDevice } from '../platform/devices.ts';
import type { Host } from '../platform/host.ts';
import type { OpenMode } from '../platform/platform.ts';
import { ByteInput } from './byte-input.ts';
import { ByteOutput } from './byte-output.ts';
import { encodeText, maxCodeOf, MAX_CODE, type Encoding } from './encodings.ts';
import type { InputStream } from './input.ts';
import type { OutputStream } from './output.ts';
import type { Stream } from './stream.ts';
import type { StreamTable } from './table.ts';

/** The part of a machine that opening and closing use. */
export interface StreamOwner {
  readonly runtime: { readonly streams: StreamTable; readonly host: Host };
  input: InputStream;
  output: OutputStream;
}

export interface FileOptions {
  readonly binary?: boolean | undefined;
  readonly encoding?: Encoding | undefined;
  /** By default a mark is looked for when reading Unicode text, and none is written. */
  readonly bom?: boolean | undefined;
  /** The permission bits of a file that is created. */
  readonly permissions?: number | undefined;
}

/** Opens and registers a stream on a file. Close it with `closeStream`. */
export function openFile(
  m: StreamOwner,
  path: string,
  mode: 'read',
  options?: FileOptions,
): ByteInput;
export function openFile(
  m: StreamOwner,
  path: string,
  mode: Exclude<OpenMode, 'read'>,
  options?: FileOptions,
): ByteOutput;
export function openFile(
  m: StreamOwner,
  path: string,
  mode: OpenMode,
  options?: FileOptions,
): ByteInput | ByteOutput;
export function openFile(
  m: StreamOwner,
  path: string,
  mode: OpenMode,
  options: FileOptions = {},
): ByteInput | ByteOutput {
  const { host, streams } = m.runtime;
  const { binary = false, encoding = binary ? 'octet' : 'utf8', bom } = options;
  const device = host.open(path, mode, { permissions: options.permissions });
  const stream =
    mode === 'read' ? new ByteInput(device, encoding) : new ByteOutput(device, 'full', encoding);
  stream.fileName = path;
  stream.isBinary = binary;
  if (stream instanceof ByteOutput) {
    stream.mode = mode;
    if (bom === true && (mode !== 'append' || device.size?.() === 0)) stream.writeBom();
  } else if (maxCodeOf(encoding) === MAX_CODE && (bom ?? stream.canSeek)) {
    try {
      stream.detectBom();
    } catch (error) {
      stream.close();
      throw error;
    }
  }
  // It may be the terminal or pipe that standard output goes to.
  if (!stream.canSeek) streams.flushStandard();
  return streams.add(stream);
}

/** Opens and registers a stream that reads a text, as open_string/2 does. */
export function openText(m: StreamOwner, text: string): ByteInput {
  const encoding = /[\u0100-\uffff]/.test(text) ? 'utf8' : 'iso_latin_1';
  return m.runtime.streams.add(new ByteInput(bytesDevice(encodeText(text, encoding)!), encoding));
}

/** Closes a registered stream. If it was current, the user's stream becomes current. */
export function closeStream(m: StreamOwner, stream: Stream): void {
  const { streams } = m.runtime;
  try {
    streams.close(stream);
  } finally {
    if (m.input.isClosed) m.input = streams.userInput;
    if (m.output.isClosed) m.output = streams.userOutput;
  }
}
