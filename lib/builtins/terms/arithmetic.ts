import { inKernel } from '../../engine/machine/builtin.ts';

export const arithmetic = ['is', '<', '>', '=<', '>=', '=:=', '=\\='].map((name) =>
  inKernel(name, 2),
);
