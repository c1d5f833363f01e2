/** Memory files: bytes with an encoding, opened as streams or edited as text. */
import {
  Blob,
  ByteInput,
  ByteOutput,
  ByteStore,
  closeStream,
  decodeBytes,
  det,
  domainError,
  encodeText,
  expected,
  mustBeAtom,
  mustBeEncoding,
  mustBeNonNegative,
  mustBeText,
  NIL,
  Options,
  permissionError,
  representationError,
  Str,
  textList,
  unitsOfPrefix,
  Var,
  type Builtin,
  type Device,
  type Encoding,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';

class MemoryFile extends Blob {
  override burden = 1 << 14;
  /** Undefined once it is freed. */
  store: ByteStore | undefined = new ByteStore();
  encoding: Encoding = 'utf8';
  isReadOnly = false;
  stream: ByteInput | ByteOutput | undefined = undefined;

  get type(): string {
    return 'memory_file';
  }

  /** The bytes, for an action that no open stream allows. */
  content(action: string): ByteStore {
    if (this.stream !== undefined)
      throw permissionError(action, 'memory_file', this, 'already open');
    if (action === 'modify' && this.isReadOnly)
      throw permissionError(action, 'memory_file', this, 'read only');
    return this.store!;
  }

  text(action: string, encoding = this.encoding): string {
    return decodeBytes(this.content(action).bytes, encoding);
  }

  encode(text: string): Uint8Array {
    const bytes = encodeText(text, this.encoding);
    if (bytes === undefined) throw representationError('encoding');
    return bytes;
  }
}

const MODES = ['read', 'write', 'append', 'update', 'insert'];

function mustBeMemoryFile(term: Term): MemoryFile {
  if (!(term instanceof MemoryFile)) throw expected('memory_file', term);
  if (term.store === undefined) throw permissionError('access', 'freed_memory_file', term);
  return term;
}

function characterCount(text: string): number {
  let count = text.length;
  for (let i = 0; i < text.length; i++) if ((text.charCodeAt(i) & 0xfc00) === 0xdc00) count--;
  return count;
}

function insertingDevice(store: ByteStore): Device {
  let position = 0;
  return {
    write(bytes) {
      store.splice(position, position, bytes);
      position += bytes.length;
    },
    seek: (offset) => void (position = Math.min(offset, store.size)),
    size: () => store.size,
  };
}

function open(
  m: Machine,
  handle: Term,
  modeName: Term,
  streamHandle: Term,
  optionList: Term,
): boolean {
  const file = mustBeMemoryFile(handle);
  const mode = mustBeAtom(modeName);
  if (!MODES.includes(mode)) throw domainError('io_mode', mode);
  const options = new Options(optionList);
  const freesOnClose = options.boolean('free_on_close') ?? false;
  const store = file.content('open');
  if (mode !== 'read') file.content('modify');
  const encoding = options.read('encoding', mustBeEncoding) ?? file.encoding;
  if (mode === 'write') store.resize(0);
  const device =
    mode === 'insert' ? insertingDevice(store) : store.device(mode === 'append' ? store.size : 0);
  device.close = () => {
    file.stream = undefined;
    if (freesOnClose) file.store = undefined;
  };
  file.encoding = encoding;
  file.stream =
    mode === 'read' ? new ByteInput(device, encoding) : new ByteOutput(device, 'full', encoding);
  file.stream.isBinary = encoding === 'octet';
  return m.unify(streamHandle, m.runtime.streams.add(file.stream));
}

function fromText(m: Machine, source: Term, handle: Term): boolean {
  const text = mustBeText(source);
  const file = new MemoryFile();
  file.encoding = /[\u0100-\uffff]/.test(text) ? 'wchar_t' : 'iso_latin_1';
  file.store = new ByteStore(file.encode(text));
  file.isReadOnly = true;
  return m.unify(handle, file);
}

/** Replaces up to `length` characters at a character offset. */
function edit(handle: Term, offset: Term, length: number, inserted: string): boolean {
  const file = mustBeMemoryFile(handle);
  const input = new ByteInput(file.content('modify').device(), file.encoding);
  const pass = (count: number): number => {
    while (count > 0 && input.getCode() >= 0) count--;
    return count;
  };
  if (pass(mustBeNonNegative(offset)) > 0) throw domainError('offset', offset);
  const start = input.byteCount;
  pass(length);
  file.store!.splice(start, input.byteCount, file.encode(inserted));
  return true;
}

function substring(
  m: Machine,
  handle: Term,
  before: Term,
  length: Term,
  after: Term,
  part: Term,
): boolean {
  const text = mustBeMemoryFile(handle).text('substring');
  const size = characterCount(text);
  const start =
    before instanceof Var
      ? size - mustBeNonNegative(length) - mustBeNonNegative(after)
      : mustBeNonNegative(before);
  const count =
    length instanceof Var ? size - start - mustBeNonNegative(after) : mustBeNonNegative(length);
  if (start < 0 || count < 0 || start + count > size) return false;
  const found = new Str(text.slice(unitsOfPrefix(text, start), unitsOfPrefix(text, start + count)));
  return (
    m.unify(before, start) &&
    m.unify(length, count) &&
    m.unify(after, size - start - count) &&
    m.unify(part, found)
  );
}

function linePosition(m: Machine, handle: Term, line: Term, column: Term, offset: Term): boolean {
  const lengths = mustBeMemoryFile(handle).text('line').split('\n').map(characterCount);
  if (offset instanceof Var) {
    const index = mustBeNonNegative(line) - 1;
    const start = lengths.slice(0, index).reduce((sum, length) => sum + length + 1, 0);
    return (
      mustBeNonNegative(column) <= (lengths[index] ?? -1) &&
      m.unify(offset, start + (column as number))
    );
  }
  let rest = mustBeNonNegative(offset);
  for (const [index, length] of lengths.entries()) {
    if (rest <= length) return m.unify(line, index + 1) && m.unify(column, rest);
    rest -= length + 1;
  }
  return false;
}

/** Defines `name(File, Value)` and `name(File, Value, Encoding)`. */
function view(name: string, action: string, value: (m: Machine, text: string) => Term): Builtin[] {
  return [
    det(name, 2, (m, handle, result) =>
      m.unify(result, value(m, mustBeMemoryFile(handle).text(action))),
    ),
    det(name, 3, (m, handle, result, encoding) =>
      m.unify(result, value(m, mustBeMemoryFile(handle).text(action, mustBeEncoding(encoding)))),
    ),
  ];
}

export const predicates: Builtin[] = [
  det('new_memory_file', 1, (m, handle) => m.unify(handle, new MemoryFile())),
  det('free_memory_file', 1, (m, handle) => {
    const file = mustBeMemoryFile(handle);
    if (file.stream !== undefined) closeStream(m, file.stream);
    file.store = undefined;
    return true;
  }),
  det('open_memory_file', 3, (m, handle, mode, stream) => open(m, handle, mode, stream, NIL)),
  det('open_memory_file', 4, open),
  det('atom_to_memory_file', 2, fromText),
  det('insert_memory_file', 3, (_, handle, offset, text) =>
    edit(handle, offset, 0, mustBeText(text)),
  ),
  det('delete_memory_file', 3, (_, handle, offset, length) =>
    edit(handle, offset, mustBeNonNegative(length), ''),
  ),
  det('memory_file_substring', 5, substring),
  det('memory_file_line_position', 4, linePosition),
  det('utf8_position_memory_file', 3, (m, handle, here, size) => {
    const file = mustBeMemoryFile(handle);
    if (file.encoding !== 'utf8')
      throw permissionError('utf8_position', 'memory_file', file, 'Encoding must be UTF-8');
    return m.unify(here, file.stream?.byteCount ?? 0) && m.unify(size, file.store!.size);
  }),
  ...view('size_memory_file', 'size', (_, text) => characterCount(text)),
  ...view('memory_file_to_atom', 'to_atom', (_, text) => text),
  ...view('memory_file_to_string', 'to_atom', (_, text) => new Str(text)),
  ...view('memory_file_to_codes', 'to_atom', (m, text) => textList(m, 'codes', text)),
];
