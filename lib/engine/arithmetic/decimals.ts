/**
 * Arithmetic on floats as the decimals that they print as, so that 0.1 + 0.2 is 0.3. Each result is
 * the float nearest to the exact one. An operand of more than 15 digits is no amount, and is left binary.
 */
const DIGITS_LIMIT = 1e15;
/** The powers of ten that a float holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** How many digits follow the point; -1 if there are too many in all. */
function placesOf(value: number): number {
  for (let places = 0; places < POWERS.length; places++) {
    const units = Math.round(value * POWERS[places]!);
    if (!(Math.abs(units) < DIGITS_LIMIT)) break;
    if (units / POWERS[places]! === value) return places;
  }
  return -1;
}

const unitsOf = (value: number, places: number): number => Math.round(value * POWERS[places]!);

export function decimalSum(x: number, y: number): number {
  const [p, q] = [placesOf(x), placesOf(y)];
  if (p < 0 || q < 0) return x + y;
  const places = Math.max(p, q);
  const [a, b] = [unitsOf(x, p), unitsOf(y, q)];
  const [s, t] = [POWERS[places - p]!, POWERS[places - q]!];
  if (Number.isSafeInteger(Math.abs(a * s) + Math.abs(b * t)))
    return (a * s + b * t) / POWERS[places]!;
  return Number(`${BigInt(a) * BigInt(s) + BigInt(b) * BigInt(t)}e-${places}`);
}

export function decimalProduct(x: number, y: number): number {
  const p = placesOf(x);
  const q = placesOf(y);
  if (p < 0 || q < 0) return x * y;
  const a = unitsOf(x, p);
  const b = unitsOf(y, q);
  if (Number.isSafeInteger(a * b) && p + q < POWERS.length) return (a * b) / POWERS[p + q]!;
  return Number(`${BigInt(a) * BigInt(b)}e-${p + q}`);
}

export function decimalQuotient(x: number, y: number): number {
  const [p, q] = [placesOf(x), placesOf(y)];
  if (p < 0 || q < 0) return x / y;
  const places = Math.max(p, q);
  const [a, b] = [unitsOf(x, p) * POWERS[places - p]!, unitsOf(y, q) * POWERS[places - q]!];
  if (Number.isSafeInteger(a) && Number.isSafeInteger(b)) return a / b;
  if (y === 0) return x / y;
  // Forty more digits are far more than the rounding to a float looks at.
  return Number(`${(BigInt(unitsOf(x, p)) * 10n ** 40n) / BigInt(unitsOf(y, q))}e${q - p - 40}`);
}
