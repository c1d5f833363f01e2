import { inKernel } from '../../engine/machine/builtin.ts';

const IN_KERNEL =
  'var nonvar atom number integer float rational string atomic compound callable is_list ground';

export const typeTests = IN_KERNEL.split(' ').map((name) => inKernel(name, 1));
