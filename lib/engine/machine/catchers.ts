/** Tells where a ball will be caught, before anything is undone. Every error asks, so it reads cells. */
import { HOST_RETRY_STUB } from '../../kernel/machine/instructions.ts';
import {
  ACTIVE_HANDLER,
  CATCHER_VARIABLE,
  CHOICE_ALTERNATIVE,
  CHOICE_NEXT,
  CHOICE_SIZE,
  CHOICE_SOURCE,
} from '../../kernel/machine/layout.ts';
import { CHOICE, CONTROL_BASE } from '../../kernel/memory/registers.ts';
import { STRUCTURE } from '../../kernel/terms/cells.ts';
import { Compound, deref, Var, type Term } from '../../terms/types.ts';
import type { Core } from '../core/core.ts';
import type { Machine } from './machine.ts';

const DEEPEST_COMPARED = 3;

/** False only if they cannot unify. */
function mayUnify(core: Core, pattern: number, source: Term, depth: number): boolean {
  let cell = pattern;
  while ((cell & 3) === 0 && core.word(cell) !== cell) cell = core.word(cell);
  if ((cell & 3) === 0 || depth > DEEPEST_COMPARED) return true;
  const term = deref(source);
  if (term instanceof Var) return true;
  if (!(term instanceof Compound))
    return typeof term !== 'string' || ((cell & 3) === 3 && core.symbols.valueOf(cell) === term);
  const start = cell - STRUCTURE;
  if ((cell & 3) !== STRUCTURE || core.symbols.functorOf(core.word(start)) !== term.functor)
    return false;
  for (let i = 0; i < term.arity; i++)
    if (!mayUnify(core, core.word(start + 4 + (i << 2)), term.at(i), depth + 1)) return false;
  return true;
}

/** The name of the newest catch/3 or catch_with_backtrace/3 that may take the ball. */
export function catcherOf(m: Machine, ball: Term): string | undefined {
  const { core } = m;
  const base = m.register(CONTROL_BASE);
  for (let choice = core.word(CHOICE); choice > base; choice -= CHOICE_SIZE) {
    if (core.word(choice + CHOICE_SOURCE) !== ACTIVE_HANDLER) continue;
    if (core.word(choice + CHOICE_ALTERNATIVE) === HOST_RETRY_STUB) continue;
    if (mayUnify(core, core.kernel.variableOfChoice(choice, CATCHER_VARIABLE), ball, 0))
      return core.word(choice + CHOICE_NEXT) === 0 ? 'catch' : 'catch_with_backtrace';
  }
  return undefined;
}
