/** Primes and modular inverses. */
import {
  coroutine,
  det,
  integer,
  mustBeInteger,
  mustBeSmallInteger,
  Options,
  wait,
  type Builtin,
} from '../../../lib/foreign.ts';
import packages from '../../packages.cts';
import { attempt, nodeCrypto, sslError, unlessRefused } from './errors.ts';

function primeInBackground(bits: number, safe: boolean): Promise<bigint | undefined> {
  const { generatePrime } = nodeCrypto();
  return new Promise<bigint>((resolve, reject) =>
    generatePrime(bits, { safe, bigint: true }, (error, prime) =>
      error ? reject(error) : resolve(prime),
    ),
  ).catch(() => undefined);
}

export const numberPredicates: Builtin[] = [
  det('crypto_modular_inverse', 3, (m, number, modulus, inverse) => {
    const [value, base] = [BigInt(mustBeInteger(number)), BigInt(mustBeInteger(modulus))];
    const size = base < 0n ? -base : base;
    const { invert } = packages.modular();
    const result = size > 1n ? unlessRefused(() => invert(value, size)) : undefined;
    if (result === undefined) throw sslError('bignum', 'no inverse');
    return m.unify(inverse, integer(result));
  }),

  det('crypto_is_prime', 2, (_, number, options) => {
    const candidate = BigInt(mustBeInteger(number));
    const checks = new Options(options).integer('iterations') ?? 0;
    return (
      candidate >= 2n &&
      attempt('bignum', () =>
        nodeCrypto().checkPrimeSync(candidate, { checks: Math.max(checks, 0) }),
      )
    );
  }),

  coroutine('crypto_generate_prime', 3, function* (m, size, prime, options) {
    const bits = mustBeSmallInteger(size);
    const safe = new Options(options).boolean('safe') ?? false;
    const result = m.canPark
      ? yield* wait(primeInBackground(bits, safe))
      : unlessRefused(() => nodeCrypto().generatePrimeSync(bits, { safe, bigint: true }));
    if (result === undefined) throw sslError('bignum', `cannot make such a prime of ${bits} bits`);
    return m.unify(prime, integer(result));
  }),
];
