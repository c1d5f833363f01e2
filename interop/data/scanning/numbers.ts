import { Float } from '../../../lib/foreign.ts';

const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** Up to so many digits are exact as a float, and so their quotient by a power of ten is the nearest. */
const LONGEST = 15;

/** The value of the commonest numerals, such as 0, -12 and 12.50. It leaves -0, 012 and long ones alone. */
export function plainNumber(text: string, from = 0, to = text.length): number | Float | undefined {
  if (to - from > LONGEST || to === from) return undefined;
  const start = text.charCodeAt(from) === MINUS ? from + 1 : from;
  let units = 0;
  let scale = 0;
  for (let at = start; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      if (units === 0 && scale === 0 && at > start) return undefined;
      units = units * 10 + code - ZERO;
      scale *= 10;
    } else if (code === POINT && scale === 0 && at > start && at + 1 < to) scale = 1;
    else return undefined;
  }
  if (scale > 0) return new Float((start > from ? -units : units) / scale);
  if (start === from) return units;
  return units === 0 ? undefined : -units;
}
