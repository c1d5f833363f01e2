import { compareNumbers, evaluate } from '../../engine/arithmetic/evaluate.ts';
import { det, type Builtin } from '../../engine/machine/builtin.ts';

function comparison(name: string, holds: (order: number) => boolean): Builtin {
  return det(name, 2, (m, a, b) => holds(compareNumbers(evaluate(m, a), evaluate(m, b))), {
    pure: true,
  });
}

export const arithmetic = [
  det('is', 2, (m, result, expression) => m.unify(result, evaluate(m, expression))),
  comparison('<', (order) => order < 0),
  comparison('>', (order) => order > 0),
  comparison('=<', (order) => order <= 0),
  comparison('>=', (order) => order >= 0),
  comparison('=:=', (order) => order === 0),
  comparison('=\\=', (order) => order !== 0),
];
