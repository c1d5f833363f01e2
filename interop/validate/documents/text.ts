/** The same text however it was saved: with LF for line ends, and without marks at either end. */
import { joinBytes, type Host } from '../../../lib/foreign.ts';
import { decodeAll, decodeDocument } from '../../markup/index.ts';
import { bytesOf, piecesOf, type DataFile } from './bytes.ts';
import { Malformed } from './content.ts';
import { Lines, START } from './lines.ts';

const DOS_END_OF_FILE = '\x1a';
const [LF, CR] = [0x0a, 0x0d];
/** V8 holds no longer string. */
const LONGEST_TEXT = 2 ** 29 - 24;

/** With a byte order mark or without: the first characters are ASCII in every format. */
function wideEncodingOf([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0 && d === 0)) return 'utf-16le';
  return (a === 0xfe && b === 0xff) || (a === 0 && b !== 0 && c === 0) ? 'utf-16be' : undefined;
}

export function decode(bytes: Uint8Array, otherwise = 'utf-8'): string {
  if (bytes.length > LONGEST_TEXT)
    throw new Malformed('this file is over 512 MB, which only a table in UTF-8 may be', START);
  const wide = wideEncodingOf(bytes);
  return wide === undefined ? decodeDocument(bytes, otherwise) : decodeAll(bytes, wide);
}

const withLineFeeds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r(\r?\n)?/g, '\n') : text;
const withoutMark = (text: string): string => text.replace(/^\ufeff+/, '');
const withoutEnd = (text: string): string =>
  text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text;

export const tidied = (text: string): string => withoutEnd(withLineFeeds(withoutMark(text)));

/** In NFC. A slash through `<`, `=` or `>` would swallow markup. */
export function composed(text: string): string {
  if (!/[\u0300-\uffff]/.test(text)) return text;
  return text
    .split(/(?<=[<=>])(?=\u0338)/)
    .map((part) => part.normalize())
    .join('');
}

/** `firstLine` is the number in its file of the line with which `text` begins. */
export function mustBeText(text: string, firstLine = 1): void {
  if (firstLine === 1 && text.startsWith('PK\x03\x04'))
    throw new Malformed('this is a ZIP archive; if it is a workbook, name it .xlsx', START);
  if (firstLine === 1 && text.startsWith('```'))
    throw new Malformed('this is a code fence of Markdown; remove it, and the last one', START);
  const at = text.indexOf('\0');
  if (at < 0) return;
  const lines = new Lines(text);
  const { line, column } = lines.positionAt(at);
  throw new Malformed('a NUL byte: this is binary data, or text in an unknown encoding', {
    line: firstLine + line - 1,
    column,
    excerpt: lines.excerpt({ line, column }),
  });
}

/** Where the last whole line ends. A CR at the very end may be the start of a longer line end. */
function endOfLines(bytes: Uint8Array): number {
  let end = bytes.lastIndexOf(LF) + 1;
  if (end > 0) return end;
  for (end = bytes.length; bytes[end - 1] === CR;) end--;
  return bytes.subarray(0, end).lastIndexOf(CR) + 1;
}

function* decodedPieces(host: Host, data: DataFile): Generator<string, void> {
  if (typeof data.content === 'string') return yield data.content;
  let held: Uint8Array[] = [];
  let isFirst = true;
  for (const piece of piecesOf(host, data)) {
    if (isFirst && wideEncodingOf(piece) !== undefined) return yield decode(bytesOf(host, data));
    isFirst = false;
    const end = endOfLines(piece);
    if (end > 0) {
      yield decodeAll(joinBytes([...held, piece.subarray(0, end)]), 'utf-8');
      held = [];
    }
    held.push(piece.subarray(end));
  }
  yield decodeAll(joinBytes(held), 'utf-8');
}

/** The text in pieces that each end with a line feed, so that a large file is never held whole. */
export function* linesOf(host: Host, data: DataFile): Generator<string, void> {
  for (const piece of decodedPieces(host, data)) {
    const text = composed(tidied(piece));
    if (text !== '') yield text.endsWith('\n') ? text : `${text}\n`;
  }
}
