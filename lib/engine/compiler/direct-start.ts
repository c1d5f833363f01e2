/** Gives a mode its direct code, when that is worth having. */
import { deref, type Term } from '../../terms/types.ts';
import { dispatcher, lookUpFact } from './direct/lookup.ts';
import type { DirectCode, Mode, Result } from './direct/mode.ts';
import { COSTS, decline } from './direct/suspension.ts';
import type { Machine } from '../machine/machine.ts';
import { merge } from '../interpreter/merging.ts';
import { budgetOf } from './budget.ts';
import { compiled, isCompilable, wholeClauses } from './compiling.ts';
import { isTable, mayBeDirect } from './direct-calls.ts';
import { DirectCompiler } from './direct-clauses.ts';
import { wouldSuspend } from './suitability.ts';

/** A direct call that is made only a few times is cheaper to suspend than to compile. */
const FEWEST_DECLINED_CALLS = 6;
/** A predicate that keeps changing is not worth more. */
const MOST_COMPILATIONS = 24;

function isWorthCompiling(m: Machine, { predicate, calls, compilations }: Mode): boolean {
  const { isEager, delay } = budgetOf(m);
  if (isEager || compilations > 0) return true;
  const isFirst = predicate.modes.every((mode) => mode.compilations === 0);
  return (
    (isFirst && predicate.isDirect) ||
    calls + (isFirst ? predicate.interpretedCalls : 0) >= delay / 2
  );
}

function directCode(m: Machine, mode: Mode, inputs: Term[]): DirectCode | undefined {
  const { predicate } = mode;
  if (++mode.compilations > MOST_COMPILATIONS || !mayBeDirect(predicate)) return undefined;
  if (isTable(predicate)) {
    if (predicate.runnable === undefined && !predicate.isDynamic) merge(predicate);
    return predicate.parts === undefined ? lookUpFact(mode) : dispatcher(mode, predicate.parts);
  }
  const clauses = wholeClauses(m, predicate);
  if (!clauses?.every(isCompilable)) return undefined;
  if (!predicate.isDirect) predicate.setDirect(true);
  if (wouldSuspend(mode, clauses)) return undefined;
  const args = mode.allArguments(inputs).map(deref);
  return compiled(m, mode, (unit) => new DirectCompiler(unit, mode, args).compile(clauses)) as
    DirectCode | undefined;
}

export function startMode(m: Machine, mode: Mode, room: number, inputs: Term[]): Result {
  const { compileAfter } = m.runtime;
  const { predicate } = mode;
  if (mode.isAbandoned || compileAfter === Infinity)
    return decline(m, mode, inputs, COSTS.unsuited);
  if (compileAfter > 1 && !isTable(predicate)) {
    if (++mode.calls < FEWEST_DECLINED_CALLS) return decline(m, mode, inputs, COSTS.routine);
    if (!isWorthCompiling(m, mode)) {
      // Its callers will now be interpreted for about this long.
      mode.calls += compileAfter;
      return decline(m, mode, inputs, COSTS.tooEarly);
    }
  }
  const code = directCode(m, mode, inputs);
  if (code === undefined) mode.abandon();
  else mode.run = code;
  return mode.run(m, room, ...inputs);
}
