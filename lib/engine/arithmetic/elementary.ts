/**
 * Powers, logarithms and angles, rounded to the nearest float in all but about one case in a thousand, as C
 * libraries have them. `Math` is often one digit off, as in `10 ** -5`. It still has the extremes.
 */

/** A number of twice the precision, as a sum whose first part is the nearest float. */
interface Precise {
  readonly high: number;
  readonly low: number;
}

/** Each table has an entry for each multiple of its step: of ln 2, and of π, divided by this. */
const STEPS = 128;
const LOG_STEP: Precise = { high: Math.LN2 / STEPS, low: 2.3190468138462996e-17 / STEPS };
const ANGLE_STEP: Precise = { high: Math.PI / STEPS, low: 1.2246467991473532e-16 / STEPS };
/** Within these, no part of a calculation overflows or loses bits to underflow. */
const LARGEST_EXPONENT = 600;
const LARGEST = 1e130;
const LARGEST_ANGLE = 1e6;
/** A sine this much smaller than its angle needs more digits of π. */
const SMALLEST_SINE = 1e-9;
/** Nearer to 1, a sine says too little about its angle. */
const LARGEST_SINE = 0.9999;
const SPLITTER = 2 ** 27 + 1;
const POINT = 120;

function sum(a: number, b: number): Precise {
  const high = a + b;
  const part = high - a;
  return { high, low: a - (high - part) + (b - part) };
}

/** What rounding takes from `a * b`. */
function productError(a: number, b: number): number {
  const upperA = a * SPLITTER - (a * SPLITTER - a);
  const upperB = b * SPLITTER - (b * SPLITTER - b);
  const lowerA = a - upperA;
  const lowerB = b - upperB;
  return upperA * upperB - a * b + upperA * lowerB + lowerA * upperB + lowerA * lowerB;
}

function isModest(x: number): boolean {
  return Math.abs(x) < LARGEST && Math.abs(x) > 1 / LARGEST;
}

/** The sum of x^k / k!, in fixed point, where x is a multiple of the step and the signs repeat. */
function series(multiple: number, step: Precise, signs: readonly bigint[]): Precise {
  const fixed = (part: number): bigint => BigInt(Math.round(part * 2 ** POINT));
  const x = BigInt(multiple) * (fixed(step.high) + fixed(step.low));
  let total = 0n;
  for (let k = 0, term = fixed(1); term > 0n; term = ((term * x) >> BigInt(POINT)) / BigInt(++k))
    total += signs[k % signs.length]! * term;
  const high = Number(total);
  return { high: high / 2 ** POINT, low: Number(total - BigInt(high)) / 2 ** POINT };
}

// Entries are worked out when they are first needed.
const powersOfTwo = new Array<Precise | undefined>(STEPS);
const sines = new Array<Precise | undefined>(2 * STEPS);

const bits = new DataView(new ArrayBuffer(8));

function wholePowerOfTwo(exponent: number): number {
  bits.setInt32(0, (exponent + 1023) << 20);
  return bits.getFloat64(0);
}

function sineOfSteps(count: number): Precise {
  const index = count & (2 * STEPS - 1);
  return (sines[index] ??= series(
    index,
    ANGLE_STEP,
    index % STEPS === 0 ? [0n] : [0n, 1n, 0n, -1n],
  ));
}

function remainder(high: number, low: number, count: number, step: Precise): Precise {
  return sum(high - count * step.high, low - productError(count, step.high) - count * step.low);
}

/** `start + slope * r + rest`, of which the last is small. */
function along(start: Precise, slope: Precise, r: Precise, rest: number): Precise {
  const { high, low } = sum(start.high, slope.high * r.high);
  const slight = productError(slope.high, r.high) + slope.high * r.low + slope.low * r.high;
  return sum(high, low + start.low + slight + rest);
}

function preciseExp(high: number, low: number): Precise {
  const count = Math.round(high / LOG_STEP.high);
  const index = count & (STEPS - 1);
  const start = (powersOfTwo[index] ??= series(index, LOG_STEP, [1n]));
  const r = remainder(high, low, count, LOG_STEP);
  const x = r.high;
  const curve = x * x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720))));
  const result = along(start, start, r, start.high * (curve + x * r.low));
  const scale = wholePowerOfTwo((count - index) / STEPS);
  return { high: result.high * scale, low: result.low * scale };
}

/** With a quarter turn more, the cosine. */
function preciseSin(angle: number, quarterTurns = 0): Precise {
  const count = Math.round(angle / ANGLE_STEP.high);
  const r = remainder(angle, 0, count, ANGLE_STEP);
  const start = sineOfSteps(count + (quarterTurns * STEPS) / 2);
  const slope = sineOfSteps(count + ((quarterTurns + 1) * STEPS) / 2);
  const square = r.high * r.high;
  const even = square * (-1 / 2 + square * (1 / 24 + square * (-1 / 720 + square / 40320)));
  const odd = r.high * square * (-1 / 6 + square * (1 / 120 - square / 5040));
  return along(start, slope, r, start.high * even + slope.high * odd);
}

function preciseCos(angle: number): Precise {
  return preciseSin(angle, 1);
}

/** What the precise number lacks of `x`. */
function shortOf(x: number, { high, low }: Precise): number {
  return x - high - low;
}

// Each inverse function takes one of Newton's steps from what `Math` gives.

function preciseLog(x: number): Precise {
  const guess = Math.log(x);
  return sum(guess, shortOf(x, preciseExp(guess, 0)) / x);
}

export function exp(x: number): number {
  return Math.abs(x) < LARGEST_EXPONENT ? preciseExp(x, 0).high : Math.exp(x);
}

export function log(x: number): number {
  return x > 0 && isModest(x) ? preciseLog(x).high : Math.log(x);
}

export function pow(x: number, y: number): number {
  if (y === 2) return x * x;
  if (x < 0 && Number.isInteger(y)) return y % 2 === 0 ? pow(-x, y) : -pow(-x, y);
  if (!(x > 0 && isModest(x) && isModest(y))) return x ** y;
  const { high, low } = preciseLog(x);
  if (Math.abs(high * y) > LARGEST_EXPONENT) return x ** y;
  return preciseExp(high * y, productError(high, y) + low * y).high;
}

/** Whether the sine or cosine of an angle has all its digits. */
function isSound({ high }: Precise, angle: number): boolean {
  return Math.abs(angle) < LARGEST_ANGLE && Math.abs(high) > SMALLEST_SINE * Math.abs(angle);
}

export function sin(x: number): number {
  const sine = preciseSin(x);
  return isSound(sine, x) ? sine.high : Math.sin(x);
}

export function cos(x: number): number {
  const cosine = preciseCos(x);
  return isSound(cosine, x) ? cosine.high : Math.cos(x);
}

export function tan(x: number): number {
  const sine = preciseSin(x);
  const cosine = preciseCos(x);
  if (!isModest(x) || !isSound(sine, x) || !isSound(cosine, x)) return Math.tan(x);
  const guess = sine.high / cosine.high;
  const rest = sine.high - guess * cosine.high - productError(guess, cosine.high);
  return guess + (rest + sine.low - guess * cosine.low) / cosine.high;
}

export function asin(x: number): number {
  const guess = Math.asin(x);
  if (!isModest(x) || !(Math.abs(x) < LARGEST_SINE)) return guess;
  return guess + shortOf(x, preciseSin(guess)) / Math.sqrt(1 - x * x);
}

export function acos(x: number): number {
  const guess = Math.acos(x);
  if (!(Math.abs(x) < LARGEST_SINE)) return guess;
  return guess - shortOf(x, preciseCos(guess)) / Math.sqrt(1 - x * x);
}

export function atan2(y: number, x: number): number {
  const guess = Math.atan2(y, x);
  if (!isModest(x) || !isModest(y)) return guess;
  const sine = preciseSin(guess);
  const cosine = preciseCos(guess);
  const errors = productError(y, cosine.high) - productError(x, sine.high);
  const across = y * cosine.high - x * sine.high + (errors + y * cosine.low - x * sine.low);
  return guess + across / (x * cosine.high + y * sine.high);
}

export function atan(x: number): number {
  return atan2(x, 1);
}
