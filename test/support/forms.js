// The ways to run the kernel, which must all give the same answers.
import { Prolog } from '../../dist/index.js';

/** As WebAssembly, as JavaScript, and collecting every few calls. */
export const FORMS = ['compiled', 'interpreted', 'stressed'];

export function prologIn(form, { program, ...options } = {}) {
  const isStressed = form === 'stressed';
  if (isStressed) process.env.HORNBEAM_STRESS = '1';
  const prolog = new Prolog({ ...options, tier: isStressed ? 'compiled' : form });
  if (isStressed) delete process.env.HORNBEAM_STRESS;
  if (program !== undefined) prolog.consultText(program);
  return prolog;
}
