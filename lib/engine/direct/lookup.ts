/** Direct code for what is not compiled: tables of facts, and deterministic built-ins. */
import { deref, Var, type Term } from '../../terms/types.ts';
import { nextCandidate } from '../clause-store.ts';
import { build, newEnvironment, unifyTemplate } from '../template.ts';
import type { DirectCode, Mode } from './mode.ts';
import { COSTS, decline } from './suspension.ts';

/** Stands for an output while clauses are selected. Nothing binds it. */
const UNBOUND: Term[] = [new Var(), new Var(), new Var(), new Var()];

/** Serves the calls that at most one clause fits, if that is a fact. */
export function lookUpFact(mode: Mode): DirectCode {
  const { predicate, inputPositions, outputPositions } = mode;
  return (m, _, ...inputs) => {
    const args = mode.allArguments(inputs, UNBOUND);
    for (let i = 0; i < inputPositions.length; i++) args[inputPositions[i]!] = deref(inputs[i]!);
    if (m.reads !== undefined && predicate.isDynamic) m.reads.add(predicate);
    const { generation } = m.runtime;
    const cell = nextCandidate(
      m,
      predicate.clauses.candidates(args, args.length),
      args,
      generation,
    );
    m.steps--;
    if (cell === null) return null;
    const { rule, args: templates, slotCount } = cell.clause;
    if (rule !== undefined || nextCandidate(m, cell.next, args, generation) !== null)
      return decline(m, mode, inputs, COSTS.unsuited);
    const env = newEnvironment(slotCount);
    for (let i = 0; i < inputPositions.length; i++) {
      const at = inputPositions[i]!;
      if (!unifyTemplate(m, templates[at]!, args[at]!, env)) return null;
    }
    for (let i = 0; i < outputPositions.length; i++) {
      const at = outputPositions[i]!;
      args[at] = build(templates[at]!, env);
    }
    return mode.packed(args);
  };
}
