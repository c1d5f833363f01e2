export { ByteInput, decodeBytes } from './byte-input.ts';
export { InputStream, TextInput, unitsOfPrefix } from './input-stream.ts';
