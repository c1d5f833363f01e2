/** The handles of library(archive). An archive is held in memory while it is open. */
import {
  Blob,
  ByteInput,
  ByteOutput,
  bytesDevice,
  ByteStore,
  compound,
  det,
  domainError,
  expected,
  Float,
  list,
  mustBeAtom,
  mustBeInput,
  mustBeNonNegative,
  mustBeOutput,
  mustBeSeconds,
  mustBeText,
  Options,
  permissionError,
  type Builtin,
  type Device,
  type InputStream,
  type Machine,
  type OutputStream,
  type Stream,
  type Term,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { maxSizeOf } from '../zlib/decompress.ts';
import { FILE_TYPES, NO_BYTES, reporting, type Entry } from './entry.ts';
import { readArchive } from './reading.ts';
import { writeTar } from './tar.ts';
import { writeZip } from './zip.ts';

const CHOICES = {
  read: {
    format: ['all', 'empty', 'gnutar', 'raw', 'tar', 'zip'],
    filter: ['all', 'gzip', 'none'],
  },
  write: { format: ['gnutar', 'tar', 'zip'], filter: ['gzip', 'none'] },
};

class Archive extends Blob {
  entries: Entry[] = [];
  filters: string[] = [];
  index = -1;
  isClosed = false;
  isEntryOpen = false;
  /** The format to write; undefined for an archive that is read. */
  format: string | undefined = undefined;
  /** What closing does, once no entry is open. */
  finish = (): void => {};

  get type(): string {
    return 'archive';
  }

  get current(): Entry {
    const entry = this.entries[this.index];
    if (entry === undefined) throw permissionError('access', 'archive_entry', this);
    return entry;
  }
}

function mustBeArchive(handle: Term): Archive {
  if (!(handle instanceof Archive)) throw expected('archive', handle);
  if (handle.isClosed) throw permissionError('access', 'closed_archive', handle);
  return handle;
}

function packed({ entries, format, filters }: Archive): Uint8Array {
  for (const entry of entries)
    if (entry.filetype === 'directory' && !entry.name.endsWith('/')) entry.name += '/';
  const bytes = reporting(() => (format === 'zip' ? writeZip : writeTar)(entries));
  return filters.reduce((data) => packages.zlib().gzipSync(data), bytes);
}

function openArchive(m: Machine, data: Term, mode: Term, optionList: Term, handle: Term): boolean {
  const options = new Options(optionList);
  const isRead = mode === 'read';
  const chosen = (kind: 'format' | 'filter'): string[] => {
    const names = options.entries
      .filter(([name]) => (name === 'compression' ? 'filter' : name) === kind)
      .map(([, value]) => mustBeAtom(value));
    const unknown = names.find((name) => !CHOICES[isRead ? 'read' : 'write'][kind].includes(name));
    if (unknown !== undefined) throw domainError(kind, unknown);
    return names.length === 0 && isRead ? ['all'] : names;
  };
  const [formats, filters] = [chosen('format'), chosen('filter')];
  const closesParent = options.boolean('close_parent') ?? false;
  const parent: Stream = isRead ? mustBeInput(m, data) : mustBeOutput(m, data);
  const archive = new Archive();
  if (isRead) {
    const maxSize = maxSizeOf(m, options);
    Object.assign(archive, readArchive(parent as InputStream, { formats, filters, maxSize }));
  } else {
    archive.format = formats[0];
    archive.filters = filters.filter((name) => name !== 'none');
  }
  archive.finish = () => {
    try {
      if (!isRead) (parent as OutputStream).writeBytes(packed(archive));
    } finally {
      archive.entries = [];
      if (closesParent) m.runtime.streams.close(parent);
    }
  };
  return m.unify(handle, archive);
}

function nextHeader(m: Machine, handle: Term, name: Term): boolean {
  const archive = mustBeArchive(handle);
  const { entries, format } = archive;
  if (archive.isEntryOpen) throw permissionError('next_header', 'archive', handle);
  if (format === undefined) {
    while (++archive.index < entries.length) if (m.unify(name, archive.current.name)) return true;
    return false;
  }
  const fields = { mtime: 0, size: 0, permissions: 0o644, format, content: () => NO_BYTES };
  archive.index = entries.push({ name: mustBeText(name), filetype: 'file', ...fields }) - 1;
  return true;
}

function openEntry(m: Machine, handle: Term, opened: Term): boolean {
  const archive = mustBeArchive(handle);
  if (archive.isEntryOpen) throw permissionError('access', 'open_archive_entry', handle);
  const entry = archive.current;
  const close: Device['close'] = () => {
    archive.isEntryOpen = false;
    if (archive.isClosed) archive.finish();
  };
  let stream: Stream;
  if (archive.format === undefined)
    stream = new ByteInput({ ...bytesDevice(entry.content()), close }, 'octet');
  else {
    const store = new ByteStore();
    entry.content = () => store.bytes;
    stream = new ByteOutput({ ...store.device(), close }, 'full', 'octet');
  }
  stream.isBinary = archive.isEntryOpen = true;
  return m.unify(opened, m.runtime.streams.add(stream));
}

function setProperty(handle: Term, given: Term): boolean {
  const archive = mustBeArchive(handle);
  if (archive.format === undefined) throw permissionError('header', 'access', handle);
  const entry = archive.current;
  const property = new Options(list([given]));
  const [name, value] = property.entries[0] ?? ['', given];
  if (name === 'filetype') {
    entry.filetype = property.oneOf(name, FILE_TYPES)!;
    if (entry.filetype === 'directory') entry.permissions |= 0o111;
  } else if (name === 'mtime') entry.mtime = mustBeSeconds(value);
  else if (name === 'size' || name === 'permissions') entry[name] = mustBeNonNegative(value);
  else if (name === 'link_target') entry.linkTarget = mustBeText(value);
  else throw domainError('archive_header_property', given);
  return true;
}

function propertiesOf({ filetype, mtime, size, linkTarget, format, permissions }: Entry): Term {
  return list([
    compound('filetype', filetype),
    compound('mtime', new Float(mtime)),
    compound('size', size),
    ...(linkTarget === undefined ? [] : [compound('link_target', linkTarget)]),
    compound('format', format),
    compound('permissions', permissions),
  ]);
}

export const predicates: Builtin[] = [
  det('open_archive', 4, openArchive),
  det('archive_close', 1, (_m, handle) => {
    if (handle instanceof Archive && handle.isClosed) return true;
    const archive = mustBeArchive(handle);
    archive.isClosed = true;
    if (!archive.isEntryOpen) archive.finish();
    return true;
  }),
  det('archive_next_header', 2, nextHeader),
  det('archive_open_entry', 2, openEntry),
  det('archive_set_header_property', 2, (_m, handle, property) => setProperty(handle, property)),
  det('header_properties', 2, (m, handle, properties) =>
    m.unify(properties, propertiesOf(mustBeArchive(handle).current)),
  ),
  det('archive_filters', 2, (m, handle, filters) =>
    m.unify(filters, list(mustBeArchive(handle).filters)),
  ),
  det('archive_rewind', 1, (_m, handle) => {
    mustBeArchive(handle).index = -1;
    return true;
  }),
];
