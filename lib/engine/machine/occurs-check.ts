/** The flag `occurs_check`. The kernel checks its bindings where it would wake goals. */
import { HIGHEST, TRAIL_BASE, TRAIL_TOP } from '../../kernel/memory/registers.ts';
import { copyTerm } from '../../terms/copy.ts';
import { formalError } from '../../terms/errors.ts';
import { compound } from '../../terms/types.ts';
import type { Term } from '../../terms/types.ts';
import type { Machine } from './machine.ts';

export function checksOccurrence({ runtime }: Machine): boolean {
  return runtime.checksOccurrence && runtime.flags.get('occurs_check') !== 'false';
}

/** For the cell of a variable that has come to contain itself: fails, or throws. */
export function refuseCycle(m: Machine, variable: number): false {
  if (m.runtime.flags.get('occurs_check') !== 'error') return false;
  const { core, views } = m;
  const value = core.word(variable);
  core.setWord(variable, variable);
  views.fresh = views.top;
  throw formalError(
    copyTerm(compound('occurs_check', views.term(variable, 1), views.term(value, 1))),
  );
}

export function unifyChecking(m: Machine, a: Term, b: Term): boolean {
  if (!checksOccurrence(m)) return m.unifyFreely(a, b);
  const { kernel } = m.core;
  const mark = m.register(TRAIL_TOP) - m.register(TRAIL_BASE);
  kernel.raiseTrailFloor(HIGHEST);
  if (!m.unifyFreely(a, b)) return false;
  const variable = kernel.cyclicBinding(m.register(TRAIL_BASE) + mark);
  return variable === 0 || refuseCycle(m, variable);
}
