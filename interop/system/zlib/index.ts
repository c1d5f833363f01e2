/** Streams that compress into, or decompress from, another stream. */
import {
  ByteInput,
  ByteOutput,
  det,
  domainError,
  InputStream,
  mustBeStream,
  Options,
  permissionError,
  type Builtin,
  type Machine,
  type OutputStream,
  type Term,
} from '../../../lib/foreign.ts';
import { compressor, FORMATS } from './compress.ts';
import { decompressor, maxSizeOf } from './decompress.ts';

const DEFAULT_LEVEL = 6;

function openFilter(m: Machine, handle: Term, filter: Term, optionList: Term): boolean {
  const { streams } = m.runtime;
  const parent = mustBeStream(m, handle);
  if (parent.device === undefined) throw permissionError('filter', 'text_stream', handle);
  const options = new Options(optionList);
  const format = options.oneOf('format', FORMATS, 'compression_format') ?? 'auto';
  const level = options.integer('level') ?? DEFAULT_LEVEL;
  if (level < 0 || level > 9) throw domainError('compression_level', level);
  const closesParent = options.boolean('close_parent') ?? true;
  const isMultiPart = options.boolean('multi_part') ?? true;
  const maxSize = maxSizeOf(m, options);
  const stream =
    parent instanceof InputStream
      ? new ByteInput(decompressor(parent, { format, isMultiPart, maxSize }), parent.encoding)
      : new ByteOutput(compressor(parent as OutputStream, format, level), 'full', parent.encoding);
  if (stream instanceof InputStream) stream.feed = (parent as InputStream).feed;
  stream.isBinary = parent.isBinary;
  const finish = stream.device.close?.bind(stream.device);
  stream.device.close = () => {
    try {
      finish?.();
    } finally {
      if (closesParent) streams.close(parent);
    }
  };
  return m.unify(filter, streams.add(stream));
}

export const predicates: Builtin[] = [det('open_filter', 3, openFilter)];
