/** Lists of codes or characters, straight between text and cells. */
import { NIL } from '../../kernel/terms/names.ts';
import { isChar, textFromCodes, type PendingList } from '../../terms/text.ts';
import type { Core } from './core.ts';

const LARGEST_CODE = 0x10ffff;
/** Shorter texts are quickest joined one by one. */
const SHORT_TEXT = 12;

/** The text of a list of codes or of characters; undefined for any other term. */
export function textOfList({ words, symbols }: Core, list: number): string | undefined {
  const codes: number[] = [];
  let [text, isOfCodes] = ['', false];
  let cell = list;
  // A list that is longer than the memory is cyclic.
  for (let left = words.length >> 1; (cell & 3) === 2 && left > 0; left--) {
    let item = words[cell >> 2]!;
    while ((item & 3) === 0 && words[item >> 2] !== item) item = words[item >> 2]!;
    if (cell === list) isOfCodes = (item & 7) === 3;
    if (isOfCodes) {
      const code = item >> 3;
      if ((item & 7) !== 3 || code < 0 || code > LARGEST_CODE) return undefined;
      if (codes.length === 0 && text.length < SHORT_TEXT) text += String.fromCodePoint(code);
      else codes.push(code);
    } else {
      const char = (item & 31) === 7 ? symbols.atoms[item >>> 5] : undefined;
      if (typeof char !== 'string' || (char.length !== 1 && !isChar(char))) return undefined;
      text += char;
    }
    cell = words[(cell >> 2) + 1]!;
    while ((cell & 3) === 0 && words[cell >> 2] !== cell) cell = words[cell >> 2]!;
  }
  return cell !== NIL ? undefined : codes.length === 0 ? text : text + textFromCodes(codes);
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
