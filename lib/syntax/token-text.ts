/** Joining tokens into text, with a space only where two of them would read as one. */
import { resourceError } from '../terms/errors.ts';
import { GrowingText } from '../terms/growing-text.ts';
import { BYTES_PER_CELL, checkLimits } from '../terms/meter.ts';
import { classOf, isAlphanumeric, SYMBOL } from './characters.ts';

/** After a prefix operator: a space if a bracket follows, or after a minus sign a digit. */
export const AFTER_PREFIX = 1;
export const AFTER_MINUS = 2;
/** Before an infix operator: if that needs a space, it gets one after it too. */
export const BEFORE_INFIX = 3;
export const BEFORE_DICT_VALUE = 4;

export type Situation =
  typeof AFTER_PREFIX | typeof AFTER_MINUS | typeof BEFORE_INFIX | typeof BEFORE_DICT_VALUE;

/** V8 allows strings twice as long, which leaves room for what the text is joined to. */
const LONGEST_TEXT = 2 ** 28;
const TOKENS_PER_CHECK = 1 << 16;

function wouldFuse(last: number, first: number): boolean {
  if (isAlphanumeric(first)) return isAlphanumeric(last);
  if (first === 39) return last === 39 || (last >= 48 && last <= 57);
  return classOf(first) === SYMBOL && classOf(last) === SYMBOL;
}

function needsSpaceIn(situation: Situation, first: number): boolean {
  if (situation === BEFORE_INFIX) return false;
  if (first === 40) return true;
  if (first === 123) return situation !== BEFORE_DICT_VALUE;
  return situation === AFTER_MINUS && first >= 48 && first <= 57;
}

export class TokenText {
  lastCode: number;
  /** It holds for the next token. */
  situation: Situation | undefined;
  private readonly written = new GrowingText();
  private tokens = 0;

  /** `after` is the character before the text. */
  constructor(after: number) {
    this.lastCode = after;
    this.situation = isAlphanumeric(after) ? AFTER_PREFIX : undefined;
  }

  get text(): string {
    return this.written.text;
  }

  add(token: string): void {
    if (token === '') return;
    const { situation } = this;
    const unit = token.charCodeAt(0);
    const first = unit < 0xd800 ? unit : token.codePointAt(0)!;
    const needsSpace =
      wouldFuse(this.lastCode, first) ||
      (situation !== undefined && needsSpaceIn(situation, first));
    if (needsSpace) this.written.append(' ');
    this.addClose(token);
    if (needsSpace && situation === BEFORE_INFIX) this.addClose(' ');
  }

  /** Adds a token that never needs a space before it. */
  addClose(token: string): void {
    const last = token.charCodeAt(token.length - 1);
    this.lastCode =
      (last & 0xfc00) === 0xdc00 ? (token.codePointAt(token.length - 2) ?? last) : last;
    this.situation = undefined;
    if (++this.tokens % TOKENS_PER_CHECK === 0) checkLimits(this.tokens * BYTES_PER_CELL);
    if (this.written.append(token) && this.written.length > LONGEST_TEXT)
      throw resourceError('memory', 'the text of the term is too long');
  }
}
