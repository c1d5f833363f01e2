/** Bytes to text, keeping count so that a place in the text can be told in bytes. */
import { joinBytes, latin1Text } from '../../../../lib/foreign.ts';

export interface Decoder {
  /** Decodes what is complete and keeps the rest. No bytes at all mean the end of the input. */
  decode(bytes: Uint8Array): string;
  /** The bytes that `text`, a part of what was decoded, came from. */
  byteLength(text: string, offset: number): number;
  /** The offsets in the decoded text of bytes that were not valid, in order. */
  readonly faults: readonly number[];
  /** The number of bytes kept back for the next call. */
  readonly held: number;
}

/** The characters that windows-1252 has where Latin-1 has controls. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function windowsChar(byte: number): string {
  return WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
}

function singleByte(isWindows: boolean): Decoder {
  return {
    decode(bytes) {
      const text = latin1Text(bytes);
      return isWindows
        ? text.replace(/[\x80-\x9f]/g, (char) => windowsChar(char.charCodeAt(0)))
        : text;
    },
    byteLength: (text) => text.length,
    faults: [],
    held: 0,
  };
}

function sequenceLength(lead: number): number {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** A byte that is not UTF-8 is read as windows-1252, which is what it most often is. */
class Utf8Decoder implements Decoder {
  readonly faults: number[] = [];
  private readonly strict = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  private unfinished: Uint8Array = new Uint8Array();
  private decoded = 0;

  get held(): number {
    return this.unfinished.length;
  }

  decode(more: Uint8Array): string {
    const bytes = this.held === 0 ? more : joinBytes([this.unfinished, more]);
    const end = more.length === 0 ? bytes.length : completeLength(bytes);
    this.unfinished = Uint8Array.from(bytes.subarray(end));
    let text: string;
    try {
      text = this.strict.decode(bytes.subarray(0, end));
    } catch {
      text = this.repair(bytes.subarray(0, end));
    }
    this.decoded += text.length;
    return text;
  }

  byteLength(text: string, offset: number): number {
    if (!/[^\0-\x7f]/.test(text)) return text.length;
    let length = utf8Length(text);
    const { faults } = this;
    for (let i = this.firstFault(offset); faults[i]! < offset + text.length; i++)
      length -= utf8Length(text[faults[i]! - offset]!) - 1;
    return length;
  }

  private firstFault(offset: number): number {
    let [low, high] = [0, this.faults.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.faults[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private repair(bytes: Uint8Array): string {
    const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
    let text = '';
    let start = 0;
    for (let i = 0; i < bytes.length;) {
      if (isValidAt(bytes, i)) i += sequenceLength(bytes[i]!);
      else {
        text += lenient.decode(bytes.subarray(start, i));
        this.faults.push(this.decoded + text.length);
        text += windowsChar(bytes[i]!);
        start = ++i;
      }
    }
    return text + lenient.decode(bytes.subarray(start));
  }
}

function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit >= 0x80) length += unit < 0x800 || (unit & 0xf800) === 0xd800 ? 1 : 2;
  }
  return length;
}

/** The length without a last sequence that more bytes may complete. */
function completeLength(bytes: Uint8Array): number {
  for (let i = bytes.length - 1; i >= 0 && i > bytes.length - 4; i--) {
    if ((bytes[i]! & 0xc0) !== 0x80)
      return i + sequenceLength(bytes[i]!) > bytes.length ? i : bytes.length;
  }
  return bytes.length;
}

/** Table 3-7 of the Unicode standard. */
function isValidAt(bytes: Uint8Array, index: number): boolean {
  const lead = bytes[index]!;
  const length = sequenceLength(lead);
  if (length === 1) return lead < 0x80;
  for (let i = 1; i < length; i++) if (((bytes[index + i] ?? 0) & 0xc0) !== 0x80) return false;
  const second = bytes[index + 1]!;
  if (lead === 0xe0 || lead === 0xed) return second >= 0xa0 === (lead === 0xe0);
  return lead === 0xf0 || lead === 0xf4 ? second >= 0x90 === (lead === 0xf0) : true;
}

function platformDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  const width = encoding.startsWith('utf-16') ? 2 : 1;
  const isDoubleByte = /^(big5|euc|gb|shift)/.test(encoding);
  return {
    decode: (bytes) => decoder.decode(bytes, { stream: bytes.length > 0 }),
    byteLength: (text) =>
      isDoubleByte ? 2 * text.length - text.replace(/[^\0-\x7f]/g, '').length : text.length * width,
    faults: [],
    held: 0,
  };
}

export function decoderFor(encoding: string): Decoder {
  if (encoding === 'utf-8') return new Utf8Decoder();
  if (encoding === 'latin1' || encoding === 'windows-1252')
    return singleByte(encoding !== 'latin1');
  return platformDecoder(encoding);
}

/** The encoding that a label such as `ISO-8859-1` or `utf8` names, if the platform has it. */
export function encodingLabelled(label: string): string | undefined {
  const name = label.toLowerCase();
  if (name === 'utf-8') return name;
  if (/^(iso[-_]8859-1|iso_latin_1|latin1|(us-)?ascii|octet)$/.test(name)) return 'latin1';
  try {
    return new TextDecoder(name.replace(/^(utf|unicode_)(16)?([bl]e)$/, 'utf-16$3')).encoding;
  } catch {
    return undefined;
  }
}

/** The encoding that the first bytes give away, and the length of their byte order mark. */
export function encodingOfStart(bytes: Uint8Array): [encoding: string, mark: number] | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return ['utf-8', 3];
  if (first === 0xff && second === 0xfe) return ['utf-16le', 2];
  if (first === 0xfe && second === 0xff) return ['utf-16be', 2];
  if (first === 0x3c && second === 0) return ['utf-16le', 0];
  return first === 0 && second === 0x3c ? ['utf-16be', 0] : undefined;
}

/** How much of a document is searched for a declaration of its encoding. */
export const PROLOGUE_LENGTH = 1024;

/** The encoding of bytes that begin with an XML declaration, else undefined. */
export function encodingOfXml(bytes: Uint8Array, otherwise: string): string | undefined {
  // Unless a comment comes first, the declaration ends at the first `>`.
  const end = bytes[0] === 0x3c && bytes[1] !== 0x21 ? bytes.indexOf(0x3e) : -1;
  const start = latin1Text(
    bytes.subarray(0, end < 0 ? PROLOGUE_LENGTH : Math.min(end, PROLOGUE_LENGTH)),
  );
  const declaration = /^\s*(?:<!--[^]*?-->\s*)?<\?xml\s[^>]*/i.exec(start)?.[0];
  if (declaration === undefined) return undefined;
  const declared = encodingLabelled(declaredEncoding(declaration) ?? otherwise) ?? otherwise;
  // The declaration was legible as ASCII, so a claim of UTF-16 is left over from a conversion.
  return declared.startsWith('utf-16') ? 'utf-8' : declared;
}

export function declaredEncoding(declaration: string): string | undefined {
  return /\sencoding\s*=\s*["']?([^\s"'?>]+)/i.exec(declaration)?.[1];
}

/** The text of a whole file, by its byte order mark, its XML declaration, or `otherwise`. */
export function decodeDocument(bytes: Uint8Array, otherwise: string): string {
  const [encoding, mark] = encodingOfStart(bytes) ?? [
    encodingOfXml(bytes, 'utf-8') ?? otherwise,
    0,
  ];
  return decodeAll(bytes.subarray(mark), encoding);
}

/** Holds nothing between calls, and is slow to make. */
let wholeUtf8: InstanceType<typeof TextDecoder> | undefined;

export function decodeAll(bytes: Uint8Array, encoding: string): string {
  if (encoding === 'utf-8') {
    const text = (wholeUtf8 ??= new TextDecoder('utf-8', { ignoreBOM: true })).decode(bytes);
    if (!text.includes('\ufffd')) return text;
  }
  const decoder = decoderFor(encoding);
  return decoder.decode(bytes) + decoder.decode(new Uint8Array());
}
