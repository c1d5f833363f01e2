/** char_conversion/2: the reader replaces characters that stand outside quotes. */

const QUOTED_OR_CHARACTER = /\b0'|(['"`])(?:\\[^]|(?!\1)[^\\])*\1|[^]/gu;

export function converted(text: string, conversions: ReadonlyMap<string, string>): string {
  return text.replace(QUOTED_OR_CHARACTER, (piece) => conversions.get(piece) ?? piece);
}
