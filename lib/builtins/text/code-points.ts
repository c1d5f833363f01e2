/** Lengths and offsets by code point, in text that JavaScript counts in 16-bit units. */

const SURROGATE_PAIR = /[\ud800-\udbff][\udc00-\udfff]/;
const SHORT = 48;

/** The latest long texts, so that a loop over one does not scan it at every step. */
const recent: { text: string; offsets: number[] | undefined }[] = [];

function scan(text: string): number[] | undefined {
  if (!SURROGATE_PAIR.test(text)) return undefined;
  const offsets = [0];
  for (const char of text) offsets.push(offsets.at(-1)! + char.length);
  return offsets;
}

/** The unit offset of each character and of the end; undefined if every character is one unit. */
export function unitOffsets(text: string): number[] | undefined {
  if (text.length < SHORT) return scan(text);
  let entry = recent.find((each) => each.text === text);
  if (entry === undefined)
    recent.splice(0, recent.length, (entry = { text, offsets: scan(text) }), ...recent.slice(0, 1));
  return entry.offsets;
}

export function codePointCount(text: string): number {
  return (unitOffsets(text)?.length ?? text.length + 1) - 1;
}

/** The number of the character that starts at a unit offset. */
export function characterAt(offsets: number[] | undefined, unit: number): number {
  if (offsets === undefined) return unit;
  let [low, high] = [0, offsets.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle]! < unit) low = middle + 1;
    else high = middle;
  }
  return low;
}
