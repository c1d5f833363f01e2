import { det, type Builtin } from '../../engine/machine/builtin.ts';
import { compareTerms } from '../../terms/compare.ts';
import { compound } from '../../terms/types.ts';

function ordering(name: string, holds: (order: number) => boolean): Builtin {
  return det(name, 2, (_, a, b) => holds(compareTerms(a, b)), { pure: true });
}

export const unification = [
  det('=', 2, (m, a, b) => m.unify(a, b), { pure: true }),
  det('\\=', 2, (m, a, b) => {
    const wakes = m.probe(() => (m.unify(a, b) ? m.pending !== null : undefined));
    return (
      wakes === undefined ||
      (wakes && m.once(compound('\\+', compound('=', a, b)), m.runtime.system))
    );
  }),
  ordering('==', (order) => order === 0),
  ordering('\\==', (order) => order !== 0),
  ordering('@<', (order) => order < 0),
  ordering('@>', (order) => order > 0),
  ordering('@=<', (order) => order <= 0),
  ordering('@>=', (order) => order >= 0),
];
