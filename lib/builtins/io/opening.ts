/** Opening and closing streams. */
import { det } from '../../engine/machine/builtin.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Device, OpenMode } from '../../platform/platform.ts';
import { ByteOutput } from '../../streams/byte-output.ts';
import { mustBeEncoding } from '../../streams/encodings.ts';
import { ByteInput, InputStream } from '../../streams/input.ts';
import { closeStream, openFile, openText, type FileOptions } from '../../streams/open.ts';
import { Stream } from '../../streams/stream.ts';
import { mustBeInput, mustBeOutput, mustBeStream, StreamPair } from '../../streams/table.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { domainError, formalError, permissionError, Thrown } from '../../terms/errors.ts';
import { mustBeList } from '../../terms/lists.ts';
import { Options } from '../../terms/options.ts';
import { mustBeText } from '../../terms/text.ts';
import { arg, compound, hasFunctor, isNumber, NIL, Var, type Term } from '../../terms/types.ts';
import { mustBeFileName } from './file-name.ts';
import { reportWarning } from './stream-argument.ts';
import { commandDevice } from './system.ts';

const MODES = ['read', 'write', 'append', 'update'];
const CREATION_BITS = new Map([
  ['read', 0o444],
  ['write', 0o222],
  ['execute', 0o111],
  ['default', 0o666],
  ['all', 0o777],
]);
/** Whether each kind of lock is shared. */
const LOCKS = new Map<Term | undefined, boolean>([
  ['read', true],
  ['shared', true],
  ['write', false],
  ['exclusive', false],
]);
const LONGEST_LOCK_PAUSE_MS = 20;

function mustBeMode(term: Term): OpenMode {
  if (!MODES.includes(mustBeAtom(term))) throw domainError('io_mode', term);
  return term as OpenMode;
}

function creationBits(names: Term): number {
  return mustBeList(names).reduce<number>((bits, name) => {
    const more = CREATION_BITS.get(mustBeAtom(name));
    if (more === undefined) throw domainError('file_access', name);
    return bits | more;
  }, 0);
}

/** Opens and registers a file, or `pipe(Command)`. */
export function openSource(m: Machine, source: Term, mode: OpenMode, options: FileOptions): Stream {
  if (!hasFunctor(source, 'pipe', 1)) return openFile(m, mustBeFileName(source), mode, options);
  const { binary = false, encoding = binary ? 'octet' : 'utf8' } = options;
  const device = commandDevice(m, mustBeText(arg(source, 0)), mode === 'read');
  const stream =
    mode === 'read' ? new ByteInput(device, encoding) : new ByteOutput(device, 'full', encoding);
  stream.isBinary = binary;
  return m.runtime.streams.add(stream);
}

/** Takes the lock that the options ask for, and gives the function that releases it. */
function lock(
  m: Machine,
  source: Term,
  mode: OpenMode,
  options: Options,
): (() => void) | undefined {
  const isShared = LOCKS.get(options.get('lock'));
  if (isShared === undefined || hasFunctor(source, 'pipe', 1)) return undefined;
  for (;;) {
    const unlock = m.runtime.host.lock(mustBeFileName(source), mode, isShared);
    if (unlock !== undefined) return unlock;
    if (options.get('wait') === 'false')
      throw permissionError('lock', 'source_sink', source, 'another process has locked it');
    // Two that ask at once both give way, and must not ask at once again.
    m.runtime.platform.block(Math.random() * LONGEST_LOCK_PAUSE_MS);
    m.poll();
  }
}

function onClose(device: Device, action: () => void): void {
  const close = device.close?.bind(device);
  device.close = () => {
    try {
      close?.();
    } finally {
      action();
    }
  };
}

/** Every option is checked before the file is touched, since opening may truncate it. */
function open(m: Machine, source: Term, modeName: Term, handle: Term, optionList: Term): boolean {
  const { aliases } = m.runtime.streams;
  const options = new Options(optionList, 'stream_option');
  const type = options.atom('type') ?? 'text';
  if (type !== 'text' && type !== 'binary')
    throw domainError('stream_option', compound('type', type));
  const detectsEncoding = options.get('encoding') === 'bom';
  const fileOptions = {
    binary: type === 'binary',
    encoding: detectsEncoding ? undefined : options.read('encoding', mustBeEncoding),
    bom: options.boolean('bom'),
    permissions: options.read('create', creationBits),
  };
  const eofAction = options.oneOf('eof_action', ['eof_code', 'error', 'reset']) ?? 'eof_code';
  const buffering = options.oneOf('buffer', ['full', 'line', 'false']) ?? 'full';
  const newline = options.oneOf('newline', ['posix', 'dos', 'detect']) ?? 'posix';
  const alias = options.atom('alias');
  const mode = mustBeMode(modeName);
  if (!(handle instanceof Var))
    throw formalError(compound('uninstantiation_error', handle), 'stream-argument');
  if (alias !== undefined && aliases.has(alias) && !alias.startsWith('user_'))
    throw permissionError('open', 'source_sink', compound('alias', alias));
  const unlock = lock(m, source, mode, options);
  let stream: Stream;
  try {
    stream = openSource(m, source, mode, fileOptions);
  } catch (error) {
    unlock?.();
    throw error;
  }
  if (unlock !== undefined) onClose(stream.device!, unlock);
  stream.eofAction = eofAction;
  stream.buffering = buffering;
  stream.newline = newline;
  if (alias !== undefined) aliases.set(alias, stream);
  return m.unify(handle, stream);
}

function closeOne(m: Machine, stream: Stream, isForced: boolean): void {
  try {
    if (stream instanceof InputStream) reportWarning(m, stream);
    closeStream(m, stream);
  } catch (error) {
    if (!(isForced && error instanceof Thrown && error.catchable)) throw error;
  }
}

function close(m: Machine, handle: Term, isForced: boolean): boolean {
  if (isForced && handle instanceof Stream && handle.isClosed) return true;
  const stream = mustBeStream(m, handle);
  try {
    if (handle instanceof StreamPair && stream !== handle.output && !handle.output.isClosed)
      closeOne(m, handle.output, isForced);
  } finally {
    closeOne(m, stream, isForced);
  }
  return true;
}

function streamPair(m: Machine, pair: Term, input: Term, output: Term): boolean {
  if (pair instanceof Var)
    return m.unify(pair, new StreamPair(mustBeInput(m, input), mustBeOutput(m, output)));
  const stream = mustBeStream(m, pair);
  if (!(pair instanceof StreamPair))
    return m.unify(stream instanceof InputStream ? input : output, pair);
  return (
    (pair.input.isClosed || m.unify(input, pair.input)) &&
    (pair.output.isClosed || m.unify(output, pair.output))
  );
}

function isStream(m: Machine, term: Term): boolean {
  try {
    mustBeStream(m, term);
    return true;
  } catch (error) {
    if (term instanceof Var) throw error;
    return false;
  }
}

export const opening = [
  det('open', 3, (m, source, mode, handle) => open(m, source, mode, handle, NIL)),
  det('open', 4, open),
  det('close', 1, (m, handle) => close(m, handle, false)),
  det('close', 2, (m, handle, options) =>
    close(m, handle, new Options(options, 'close_option').boolean('force') ?? false),
  ),
  det('open_string', 2, (m, text, handle) => {
    if (isNumber(text)) throw expected('text', text);
    return m.unify(handle, openText(m, mustBeText(text)));
  }),
  det('open_null_stream', 1, (m, handle) =>
    m.unify(handle, m.runtime.streams.add(new ByteOutput({ write() {} }))),
  ),
  det('stream_pair', 3, streamPair),
  det('is_stream', 1, isStream),
];
