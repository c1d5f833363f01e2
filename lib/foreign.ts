/** All that a foreign library under `interop/` may import. */
export {
  control,
  coroutine,
  det,
  eachOf,
  offer,
  nondet,
  type Builtin,
  type Bypass,
  type Solutions,
} from './engine/machine/builtin.ts';
export { anonymousPredicate } from './engine/database/anonymous.ts';
export { isControl } from './engine/interpreter/body.ts';
export { callGoal, callLink } from './engine/interpreter/interpreter.ts';
export type { Link } from './engine/database/link.ts';
export type { Machine } from './engine/machine/machine.ts';
export type { Module } from './engine/database/modules.ts';
export { instanceState, machineState, type Runtime } from './engine/machine/runtime.ts';
export { breathe, inSlices, type Slices } from './engine/machine/slices.ts';
export { runTaskNow, solve, wait, type Task } from './engine/machine/task.ts';
export { newArguments } from './engine/database/template.ts';
export { printMessage } from './loader/messages.ts';
export { findFile, findFiles, type FileSearch } from './loader/search.ts';
export { readField, readText, readUntil } from './builtins/io/bulk-input.ts';
export { mustBeSeconds } from './builtins/io/clock.ts';
export { mustExist } from './builtins/io/files.ts';
export { pollerOf, waitFor } from './builtins/io/waiting.ts';
export { putAttribute } from './builtins/control/attributes.ts';
export { mustBeFileName } from './builtins/io/file-name.ts';
export { openSink, textList } from './builtins/io/sinks.ts';
export { ByteStore, bytesDevice } from './platform/devices.ts';
export type { Host } from './platform/host.ts';
export { fileError } from './platform/failures.ts';
export { ByteInput } from './streams/byte-input.ts';
export * from './streams/encodings.ts';
export * from './streams/open.ts';
export { describeFailure, failureCode } from './platform/failures.ts';
export type {
  Child,
  Device,
  HttpReply,
  HttpRequest,
  Peer,
  Redirection,
  Trust,
} from './platform/platform.ts';
export * from './streams/input.ts';
export * from './streams/output.ts';
export * from './streams/stream.ts';
export { mustBeInput, mustBeOutput, mustBeStream } from './streams/table.ts';
export { parseTerm } from './syntax/reader.ts';
export { termText } from './syntax/writer.ts';
export * from './terms/checks.ts';
export * from './terms/compare.ts';
export * from './terms/copy.ts';
export * from './terms/dicts.ts';
export * from './terms/errors.ts';
export * from './terms/lists.ts';
export { checkLimits, noteWork, willAllocate } from './terms/meter.ts';
export * from './terms/options.ts';
export * from './terms/text.ts';
export * from './terms/types.ts';
export * from './terms/walk.ts';
