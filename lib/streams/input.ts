export { ByteInput, decodeBytes } from './byte-input.ts';
export { InputStream, TextInput } from './input-stream.ts';
