/** Reading one PEM block or DER value, so that the rest of the stream can be read later. */
import { joinBytes, type InputStream } from '../../../lib/foreign.ts';
import { base64Text, parseBase64, unsignedValue } from '../crypto/bytes.ts';

const SEQUENCE = 0x30;
const LONG_FORM = 0x80;
const LINE = /.{1,64}/g;

function readDer(input: InputStream): Uint8Array {
  const first = input.peekBytes(2)[1] ?? 0;
  const header = 2 + (first < LONG_FORM ? 0 : first - LONG_FORM);
  const length =
    first < LONG_FORM ? first : Number(unsignedValue(input.peekBytes(header).subarray(2, header)));
  const parts: Uint8Array[] = [];
  for (let left = header + length; left > 0 && input.peekByte() >= 0;) {
    parts.push(input.readBytes(left).slice());
    left -= parts.at(-1)!.length;
  }
  return joinBytes(parts);
}

/** DER bytes, or the text of the next PEM block whose label matches; else undefined. */
export function readEncoded(input: InputStream, label: RegExp): Uint8Array | string | undefined {
  if (input.device !== undefined && input.peekByte() === SEQUENCE) return readDer(input);
  let block: string | undefined;
  for (let line = input.readLine(); line !== ''; line = input.readLine()) {
    if (label.test(/-----BEGIN (.+)-----/.exec(line)?.[1] ?? '')) block = '';
    if (block === undefined) continue;
    block += `${line.trim()}\n`;
    if (line.includes('-----END ')) return block;
  }
  return undefined;
}

export function derOf(encoded: Uint8Array | string | undefined): Uint8Array | undefined {
  return typeof encoded === 'string' ? parseBase64(encoded.replace(/-----.*-----/g, '')) : encoded;
}

export function pemText(label: string, der: Uint8Array): string {
  return `-----BEGIN ${label}-----\n${base64Text(der).replace(LINE, '$&\n')}-----END ${label}-----\n`;
}
