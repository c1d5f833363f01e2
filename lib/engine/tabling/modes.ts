/** Answer subsumption: combining the moded arguments of two answers. */
import { compareTerms } from '../../terms/compare.ts';
import { compound, Var, type Term } from '../../terms/types.ts';
import { evaluate } from '../arithmetic/evaluate.ts';
import type { Machine } from '../machine/machine.ts';
import type { Mode } from './table.ts';

/** The value to keep, or undefined if the new answer is to be ignored. */
export function combine(m: Machine, mode: Mode, old: Term, given: Term): Term | undefined {
  switch (mode.kind) {
    case 'first':
      return old;
    case 'last':
      return given;
    case 'min':
      return compareTerms(given, old) < 0 ? given : old;
    case 'max':
      return compareTerms(given, old) > 0 ? given : old;
    case 'sum':
      return evaluate(m, compound('+', old, given));
    case 'po':
      return m.once(compound('call', mode.goal, old, given)) ? old : given;
    case 'lattice': {
      const joined = new Var();
      return m.once(compound('call', mode.goal, old, given, joined)) ? joined : undefined;
    }
  }
}

/** The arguments that name a table: the moded ones are new variables. */
export function withoutModed(given: readonly Term[], modes: readonly Mode[]): Term[] {
  return given.map((term, i) => (modes.some((mode) => mode.position === i) ? new Var() : term));
}

/** The terms that an answer is for: the variables of `args`, but with the moded arguments of `source` last. */
export function modedLast(
  variables: readonly Var[],
  args: readonly Term[],
  source: readonly Term[],
  modes: readonly Mode[],
): Term[] {
  const indexed = variables.filter((each) => modes.every((mode) => args[mode.position] !== each));
  return [...indexed, ...modes.map((mode) => source[mode.position]!)];
}
