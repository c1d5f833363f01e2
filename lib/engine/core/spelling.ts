/**
 * Writes the start of a text as words that the kernel compares in place of the text. Each holds four
 * bytes, the first highest and with its top bit flipped. Only the bytes after the end are 0.
 */
import { CUT_SHORT, LONGEST_SPELLING } from '../../kernel/terms/layout.ts';

const TOP_BIT = 1 << 31;

/** Gives how many bytes it has written. */
export function writeSpelling(words: Int32Array, address: number, text: string): number {
  let bits = 0;
  let size = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.codePointAt(i)!;
    if (code > 0xffff) i++;
    const isNarrow = code < 127;
    for (let shift = isNarrow ? 0 : 14; shift >= 0; shift -= 7) {
      if (size === LONGEST_SPELLING) {
        words[(address + size) >> 2] = CUT_SHORT;
        return size + 4;
      }
      bits = (bits << 8) | (((code >> shift) & 127) + (shift === 14 ? 128 : 1));
      if ((++size & 3) === 0) words[((address + size) >> 2) - 1] = bits ^ TOP_BIT;
    }
  }
  const spare = 4 - (size & 3);
  words[(address + size) >> 2] = (spare === 4 ? 0 : bits << (8 * spare)) ^ TOP_BIT;
  return size + spare;
}
