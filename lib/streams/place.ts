/** Counting the characters, lines and columns of text that passes. */

interface Counts {
  charCount: number;
  line: number;
  column: number;
}

/** From this length, searching a text is quicker than stepping through it. */
const LONG_TEXT = 16;
/** What may take other than one column. */
const UNEVEN = /[\b-\r]/g;
const LOW_SURROGATE = /[\udc00-\udfff]/;

export function passCode(place: Counts, code: number): void {
  place.charCount++;
  if (code > 13) place.column++;
  else if (code === 10) {
    place.line++;
    place.column = 0;
  } else if (code === 13) place.column = 0;
  else if (code === 9) place.column = (place.column | 7) + 1;
  else place.column = code === 8 ? Math.max(0, place.column - 1) : place.column + 1;
}

export function passText(place: Counts, text: string): void {
  const { length } = text;
  let start = 0;
  if (length > LONG_TEXT && !LOW_SURROGATE.test(text)) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', start)) {
      start = at + 1;
      place.line++;
      place.column = 0;
    }
    place.charCount += start;
    UNEVEN.lastIndex = start;
    const end = UNEVEN.test(text) ? UNEVEN.lastIndex - 1 : length;
    place.charCount += end - start;
    place.column += end - start;
    start = end;
  }
  for (let i = start; i < length; i++) {
    const unit = text.charCodeAt(i);
    if ((unit & 0xfc00) !== 0xdc00) passCode(place, unit);
  }
}
