import type { Runtime } from '../engine/machine/runtime.ts';

/** The runtime of each `Prolog`, for the parts of the package that are not its methods. */
export const runtimes = new WeakMap<object, Runtime>();
