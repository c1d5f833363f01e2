/** Every arithmetic function. Compiled code calls them directly when its own shortcuts fail. */
import { Float, functor, type Functor } from '../../terms/types.ts';
import { BASIC } from './basic.ts';
import { FLOATS } from './floats.ts';
import { INTEGERS } from './integers.ts';
import type { ArithmeticFunction, FunctionTable } from './numbers.ts';
import { RANDOM } from './random.ts';

const SYSTEM: FunctionTable = {
  'cputime/0': (m) => new Float(m.runtime.platform.cpuTime()),
  'realtime/0': () => Math.floor(Date.now() / 1000),
  'max_integer/0': () => 2n ** 63n - 1n,
  'min_integer/0': () => -(2n ** 63n),
  'max_tagged_integer/0': () => 2n ** 56n - 1n,
  'min_tagged_integer/0': () => -(2n ** 56n),
};

export const FUNCTIONS: ReadonlyMap<Functor, ArithmeticFunction> = new Map(
  Object.entries({ ...BASIC, ...INTEGERS, ...FLOATS, ...RANDOM, ...SYSTEM }).map(([key, apply]) => [
    functor(key.slice(0, -2), Number(key.at(-1))),
    apply,
  ]),
);
