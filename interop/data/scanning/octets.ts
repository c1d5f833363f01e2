import { ByteInput, type InputStream } from '../../../lib/foreign.ts';

/** Has a stream of raw bytes read as UTF-8, until the function that it returns is called. */
export function decodeOctets(input: InputStream): () => void {
  if (!(input instanceof ByteInput && input.encoding === 'octet')) return () => {};
  input.setEncoding('utf8');
  return () => input.setEncoding('octet');
}
