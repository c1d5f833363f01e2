/** Zip archives. A member is inflated, and its checksum tested, when it is opened. */
import { decodeBytes, encodeText, latin1Text } from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { archiveError, bufferOf, NO_BYTES, reporting, type Entry } from './entry.ts';

const TYPE_MASK = 0o170000;
const LINK_TYPE = 0o120000;
const LONGEST_LINK = 4096;
/** The first day that the format can express, in any time zone. */
const EARLIEST = Date.UTC(1980, 0, 2);

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(latin1Text(bytes.subarray(0, 4)));
}

export function readZip(bytes: Uint8Array): Entry[] {
  const zip = new (packages.zip())(bufferOf(bytes), { noSort: true });
  return zip.getEntries().map((member) => {
    const { header, isDirectory } = member;
    const mode = header.attr >>> 16;
    const isLink = (mode & TYPE_MASK) === LINK_TYPE && header.size <= LONGEST_LINK;
    const version = ((header.version & 0xff) / 10).toFixed(1);
    return {
      name: member.entryName,
      filetype: isDirectory ? 'directory' : isLink ? 'link' : 'file',
      mtime: Number(header.time) / 1000,
      size: isLink ? 0 : header.size,
      permissions: mode & 0o7777 || (isDirectory ? 0o775 : 0o664),
      linkTarget: isLink ? decodeBytes(member.getData(), 'utf8') : undefined,
      format: `zip ${version} (${header.method === 0 ? 'uncompressed' : 'deflation'})`,
      content: () => (isLink ? NO_BYTES : reporting(() => member.getData())),
    };
  });
}

export function writeZip(entries: readonly Entry[]): Uint8Array {
  const zip = new (packages.zip())(undefined, { noSort: true });
  for (const entry of entries) {
    const { name, filetype, permissions } = entry;
    if (filetype !== 'file' && filetype !== 'directory' && filetype !== 'link')
      throw archiveError(`zip cannot hold a ${filetype}`);
    const content =
      filetype === 'link' ? encodeText(entry.linkTarget ?? '', 'utf8')! : entry.content();
    const member = zip.addFile(name, bufferOf(content), '', permissions);
    member.header.time = new Date(Math.max(entry.mtime * 1000, EARLIEST));
    if (filetype === 'link') member.attr = ((LINK_TYPE | permissions) << 16) >>> 0;
  }
  return zip.toBuffer();
}
