export { ByteOutput } from './byte-output.ts';
export { OutputStream, TextOutput } from './output-stream.ts';
