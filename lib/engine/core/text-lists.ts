/** Lists of codes or characters, straight between text and cells. */
import { NIL } from '../../kernel/terms/names.ts';
import { isChar, type PendingList } from '../../terms/text.ts';
import type { Core } from './core.ts';

const LARGEST_CODE = 0x10ffff;
/** They become text this many at a time. */
const UNITS_PER_PIECE = 4096;

/** The text of a list of codes or of characters; undefined for any other term. */
export function textOfList({ words, symbols }: Core, list: number): string | undefined {
  let units: number[] = [];
  let text = '';
  let isOfCodes = false;
  let cell = list;
  // A list that is longer than the memory is cyclic.
  for (let left = words.length >> 1; (cell & 3) === 2 && left > 0; left--) {
    let item = words[cell >> 2]!;
    while ((item & 3) === 0 && words[item >> 2] !== item) item = words[item >> 2]!;
    if (cell === list) isOfCodes = (item & 7) === 3;
    let code = item >> 3;
    if (!isOfCodes) {
      const char = (item & 31) === 7 ? symbols.atoms[item >>> 5] : undefined;
      if (typeof char !== 'string' || (char.length !== 1 && !isChar(char))) return undefined;
      code = char.codePointAt(0)!;
    } else if ((item & 7) !== 3 || code < 0 || code > LARGEST_CODE) return undefined;
    if (code > 0xffff) units.push(0xd7c0 + (code >> 10));
    if (units.push(code > 0xffff ? 0xdc00 + (code & 0x3ff) : code) >= UNITS_PER_PIECE) {
      text += String.fromCharCode(...units);
      units = [];
    }
    cell = words[(cell >> 2) + 1]!;
    while ((cell & 3) === 0 && words[cell >> 2] !== cell) cell = words[cell >> 2]!;
  }
  return cell === NIL ? text + String.fromCharCode(...units) : undefined;
}

/** There must be room at `start` for a list cell for each unit of the text. It gives the address of the last tail. */
export function writeList(core: Core, { text, isOfCodes }: PendingList, start: number): number {
  const { words, symbols } = core;
  let at = start;
  for (let i = 0; i < text.length; i++, at += 8) {
    const code = text.codePointAt(i)!;
    if (code > 0xffff) i++;
    words[at >> 2] = isOfCodes ? (code << 3) | 3 : symbols.charCell(code);
    words[(at >> 2) + 1] = at + 10;
  }
  return at - 4;
}
