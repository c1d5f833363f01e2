/** Random numbers: xoshiro128**, with a state for each instance. */
import { compound, Float, integer } from '../../terms/types.ts';
import { transientState } from '../machine/state.ts';
import { bitLength, functionError, toBig, type FunctionTable } from './numbers.ts';

export class RandomSource {
  readonly words = crypto.getRandomValues(new Uint32Array(4));

  seed(text: string): void {
    let hash = 0x811c9dc5;
    for (let i = 0; i < this.words.length; i++) {
      for (const char of `${text}#${i}`) hash = Math.imul(hash ^ char.codePointAt(0)!, 0x01000193);
      this.words[i] = hash ^ (hash >>> 15);
    }
    for (let i = 0; i < 16; i++) this.next();
  }

  next(): number {
    const { words } = this;
    const scaled = Math.imul(words[1]!, 5);
    const shifted = words[1]! << 9;
    words[2]! ^= words[0]!;
    words[3]! ^= words[1]!;
    words[1]! ^= words[2]!;
    words[0]! ^= words[3]!;
    words[2]! ^= shifted;
    words[3] = (words[3]! << 11) | (words[3]! >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9) >>> 0;
  }

  /** Strictly between 0 and 1. */
  fraction(): number {
    return ((this.next() >>> 12) * 2 ** 32 + this.next() + 0.5) / 2 ** 52;
  }

  below(limit: bigint): bigint {
    // The 64 spare bits make the bias of the remainder negligible.
    let value = 0n;
    for (let bits = bitLength(limit) + 64; bits > 0; bits -= 32)
      value = (value << 32n) | BigInt(this.next());
    return value % limit;
  }
}

export const randomSource = transientState(() => new RandomSource());

export const RANDOM: FunctionTable = {
  'random/1': (m, limit) => {
    if (typeof limit === 'number' && limit > 0 && limit <= 2 ** 24)
      return Math.floor(randomSource(m).fraction() * limit);
    if (toBig('random/1', limit) < 1n)
      throw functionError('random/1', compound('domain_error', 'not_less_than_one', limit));
    return integer(randomSource(m).below(toBig('random/1', limit)));
  },
  'random_float/0': (m) => new Float(randomSource(m).fraction()),
};
