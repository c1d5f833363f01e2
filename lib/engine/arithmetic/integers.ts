/** The functions that take integers only. */
import { compound, integer, type Integer, type Numeric } from '../../terms/types.ts';
import type { Machine } from '../machine/machine.ts';
import { gcd } from './divisors.ts';
import {
  bitLength,
  evaluationFault,
  functionError,
  mustFit,
  product,
  toBig,
  type FunctionTable,
} from './numbers.ts';

function division(
  where: string,
  onSmall: (a: number, b: number) => number,
  onBig: (a: bigint, b: bigint) => bigint,
): FunctionTable {
  return {
    [where]: (_, a, b) => {
      if (typeof a === 'number' && typeof b === 'number' && b !== 0) return onSmall(a, b) + 0;
      const [x, y] = [toBig(where, a), toBig(where, b)];
      if (y === 0n) throw evaluationFault(where, 'zero_divisor');
      return integer(onBig(x, y));
    },
  };
}

function bitwise(
  where: string,
  onSmall: (a: number, b: number) => number,
  onBig: (a: bigint, b: bigint) => bigint,
): FunctionTable {
  return {
    [where]: (_, a, b) => {
      if (typeof a !== 'number' || typeof b !== 'number')
        return integer(onBig(toBig(where, a), toBig(where, b)));
      const result =
        onSmall(Math.floor(a / 2 ** 32), Math.floor(b / 2 ** 32)) * 2 ** 32 + (onSmall(a, b) >>> 0);
      return Number.isSafeInteger(result) ? result : BigInt(result);
    },
  };
}

function shift(m: Machine, where: string, value: bigint, left: bigint): Integer {
  if (value === 0n) return 0;
  if (left > 1024n) mustFit(m, where, bitLength(value) + Number(left));
  return left < -(2n ** 31n) ? (value < 0n ? -1 : 0) : integer(value << left);
}

function atLeast(where: string, least: 0 | 1, value: Numeric): bigint {
  const big = toBig(where, value);
  if (big < least)
    throw functionError(
      where,
      compound('domain_error', least === 0 ? 'not_less_than_zero' : 'not_less_than_one', value),
    );
  return big;
}

function modulo(a: bigint, b: bigint): bigint {
  const rest = a % b;
  return rest !== 0n && rest < 0n !== b < 0n ? rest + b : rest;
}

function modularPower(m: Machine, base: bigint, exponent: bigint, modulus: bigint): bigint {
  let result = 1n % modulus;
  let steps = 0;
  const stepsPerPoll = Math.ceil(2 ** 20 / bitLength(modulus));
  for (const bit of exponent.toString(2)) {
    result = (result * result * (bit === '1' ? base : 1n)) % modulus;
    if (++steps % stepsPerPoll === 0) m.poll();
  }
  return result;
}

export const INTEGERS: FunctionTable = {
  ...division(
    '///2',
    (a, b) => (a - (a % b)) / b,
    (a, b) => a / b,
  ),
  ...division(
    'rem/2',
    (a, b) => a % b,
    (a, b) => a % b,
  ),
  ...division('mod/2', (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b), modulo),
  ...division(
    'div/2',
    (a, b) => (a - (a % b)) / b - (a % b !== 0 && a < 0 !== b < 0 ? 1 : 0),
    (a, b) => (a - modulo(a, b)) / b,
  ),
  ...bitwise(
    '/\\/2',
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  ...bitwise(
    '\\//2',
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  ...bitwise(
    'xor/2',
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  '\\/1': (_, a) => integer(~toBig('\\/1', a)),
  '<</2': (m, a, b) => shift(m, '<</2', toBig('<</2', a), toBig('<</2', b)),
  '>>/2': (m, a, b) => shift(m, '>>/2', toBig('>>/2', a), -toBig('>>/2', b)),
  'msb/1': (_, a) => bitLength(atLeast('msb/1', 1, a)) - 1,
  'lsb/1': (_, a) => bitLength(atLeast('lsb/1', 1, a) & -toBig('lsb/1', a)) - 1,
  'popcount/1': (_, a) => atLeast('popcount/1', 0, a).toString(2).replaceAll('0', '').length,
  'getbit/2': (m, a, b) =>
    Number(
      BigInt(shift(m, 'getbit/2', atLeast('getbit/2', 0, a), -atLeast('getbit/2', 0, b))) & 1n,
    ),
  'gcd/2': (m, a, b) => {
    if (typeof a !== 'number' || typeof b !== 'number')
      return integer(gcd(m, toBig('gcd/2', a), toBig('gcd/2', b)));
    let [x, y] = [a, b];
    while (y !== 0) [x, y] = [y, x % y];
    return Math.abs(x);
  },
  'lcm/2': (m, a, b) => {
    const [x, y] = [toBig('lcm/2', a), toBig('lcm/2', b)];
    if (x === 0n || y === 0n) return 0;
    const multiple = product(m, 'lcm/2', x / gcd(m, x, y), y);
    return integer(multiple < 0n ? -multiple : multiple);
  },
  'powm/3': (m, a, b, c) =>
    integer(
      modularPower(m, atLeast('powm/3', 0, a), atLeast('powm/3', 0, b), atLeast('powm/3', 1, c)),
    ),
};
