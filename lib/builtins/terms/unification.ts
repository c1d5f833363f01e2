import { control, inKernel } from '../../engine/machine/builtin.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import { compound } from '../../terms/types.ts';

export const unification = [
  ...['=', '==', '\\==', '@<', '@>', '@=<', '@>='].map((name) => inKernel(name, 2)),
  // The kernel declines where unifying would wake goals.
  control('\\=', 2, (m, k, a, b) =>
    callGoal(m, compound('\\+', compound('=', a, b)), m.runtime.system, k),
  ),
];
