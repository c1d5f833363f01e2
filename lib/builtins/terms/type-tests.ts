import { det, inKernel } from '../../engine/machine/builtin.ts';
import { isInteger, Rational } from '../../terms/types.ts';

const IN_KERNEL =
  'var nonvar atom number integer float string atomic compound callable is_list ground';

export const typeTests = [
  ...IN_KERNEL.split(' ').map((name) => inKernel(name, 1)),
  det('rational', 1, (_, term) => isInteger(term) || term instanceof Rational),
];
