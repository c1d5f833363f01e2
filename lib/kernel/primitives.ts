/**
 * What WebAssembly has built in, for the kernel's JavaScript form. `scripts/kernel.js` gives
 * AssemblyScript the instructions themselves.
 */
export type i32 = number;
export type f64 = number;
export type bool = boolean;

let words = new Int32Array(0);
let doubles = new Float64Array(0);

export function useBuffer(buffer: ArrayBuffer): void {
  words = new Int32Array(buffer);
  doubles = new Float64Array(buffer);
}

export function word(address: i32): i32 {
  return words[address >> 2]!;
}

export function setWord(address: i32, value: i32): void {
  words[address >> 2] = value;
}

export function double(address: i32): f64 {
  return doubles[address >> 3]!;
}

export function setDouble(address: i32, value: f64): void {
  doubles[address >> 3] = value;
}

export function copyBytes(to: i32, from: i32, size: i32): void {
  words.copyWithin(to >> 2, from >> 2, (from + size) >> 2);
}

export function clearBytes(address: i32, size: i32): void {
  words.fill(0, address >> 2, (address + size) >> 2);
}

/** Wraps around at 32 bits. */
export function product(a: i32, b: i32): i32 {
  return Math.imul(a, b);
}

export function quotient(a: i32, b: i32): i32 {
  return (a / b) | 0;
}

/** Exact and not negative, for integers of up to 53 bits. `b` is no larger than the modulus. */
export function productModulo(a: f64, b: f64, modulus: f64): f64 {
  const rest = Number((BigInt(a) * BigInt(b)) % BigInt(modulus));
  return rest < 0 ? rest + modulus : rest;
}

export function leadingZeros(bits: i32): i32 {
  return Math.clz32(bits);
}

export function trailingZeros(bits: i32): i32 {
  return 31 - Math.clz32(bits & -bits);
}

export function countOnes(bits: i32): i32 {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function toDouble(value: i32): f64 {
  return value;
}

/** The value must fit. */
export function toWord(value: f64): i32 {
  return value | 0;
}

/** Calls the function in a slot of the table. Only WebAssembly has any. */
export function callEmitted(slot: i32, heap: i32, frame: i32): i32 {
  throw new Error(`No code has been emitted for ${slot}, at ${heap} and ${frame}`);
}
