/** Direct code for a predicate that is dynamic or large, and so is not compiled as a whole. */
import { deref, Var, type Term } from '../../../terms/types.ts';
import { nextCandidate } from '../../database/clause-store.ts';
import type { Clause } from '../../database/clause.ts';
import type { Machine } from '../../machine/machine.ts';
import type { Parts } from '../../interpreter/predicate-splitting.ts';
import { build, newEnvironment, unifyTemplate, type Environment } from '../../database/template.ts';
import { modeOf, type DirectCode, type Mode } from './mode.ts';
import { COSTS, decline } from './suspension.ts';

/** The words of JavaScript's stack that `dispatcher` takes. */
const DISPATCH_FRAME = 40;

/** Stands for an output while clauses are selected. Nothing binds it. */
const UNBOUND: Term[] = [new Var(), new Var(), new Var(), new Var()];

function matches(
  m: Machine,
  mode: Mode,
  { args: templates }: Clause,
  args: Term[],
  env: Environment,
): boolean {
  const { inputPositions } = mode;
  for (let i = 0; i < inputPositions.length; i++) {
    const at = inputPositions[i]!;
    if (!unifyTemplate(m, templates[at]!, args[at]!, env)) return false;
  }
  return true;
}

/** Whether the clause fits, if that can be told without binding anything. */
function fitsAtOnce({ inputPositions }: Mode, { args: templates }: Clause, args: Term[]): boolean {
  return inputPositions.every(
    (at) => typeof templates[at] !== 'object' && !(args[at] instanceof Var),
  );
}

/** Serves the calls that need only one clause, if that is a fact. */
export function lookUpFact(mode: Mode): DirectCode {
  const { predicate, inputPositions, outputPositions } = mode;
  return (m, _, ...inputs) => {
    const args = mode.allArguments(inputs, UNBOUND);
    for (let i = 0; i < inputPositions.length; i++) args[inputPositions[i]!] = deref(inputs[i]!);
    if (m.evaluation !== undefined && predicate.isDynamic) m.evaluation.noteCall(predicate, args);
    const { generation } = m.runtime;
    const cell = nextCandidate(
      m,
      predicate.clauses.candidates(args, args.length),
      args,
      generation,
    );
    m.steps--;
    if (predicate.isSingleSided) return decline(m, mode, inputs, COSTS.unsuited);
    if (cell === null) return null;
    const { clause, next } = cell;
    const isLast =
      next === null ||
      (mode.isOnce && fitsAtOnce(mode, clause, args)) ||
      nextCandidate(m, next, args, generation) === null;
    if (clause.rule !== undefined || !isLast) return decline(m, mode, inputs, COSTS.unsuited);
    const env = newEnvironment(clause.slotCount);
    if (!matches(m, mode, clause, args, env)) return null;
    for (let i = 0; i < outputPositions.length; i++) {
      const at = outputPositions[i]!;
      args[at] = build(clause.args[at]!, env);
    }
    return mode.packed(args);
  };
}

/** Passes each call on to the part for its first argument, if that is an input. */
export function dispatcher(mode: Mode, parts: Parts): DirectCode | undefined {
  if (mode.inputPositions[0] !== 0 || mode.inputPositions.length > 8) return undefined;
  return (m, room, a, b, c, d, e, f, g, h) => {
    const part = parts.partFor(a);
    if (!part) return decline(m, mode, [a, b, c, d, e, f, g, h], COSTS.unsuited);
    const result = modeOf(part, mode.outputs).run(m, room - DISPATCH_FRAME, a, b, c, d, e, f, g, h);
    if (result === undefined && m.suspensionCost > 0) mode.charge(m, m.suspensionCost);
    return result;
  };
}
