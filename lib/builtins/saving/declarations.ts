/** The goals that give a predicate its tabling, its check of determinism and its wrappers again. */
import { goalArgs, mostGeneralHead } from '../../engine/database/clause.ts';
import type { Predicate } from '../../engine/database/predicate.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Tabling } from '../../engine/tabling/table.ts';
import { indicator } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { compound, structure, Var, type Term } from '../../terms/types.ts';

function tableSpecification({ predicate, modes, upkeep, restraints, isShared }: Tabling): Term {
  const { functor: principal } = predicate;
  const args = [...goalArgs(mostGeneralHead(principal))];
  for (const mode of modes)
    args[mode.position] = 'goal' in mode ? compound(mode.kind, mode.goal) : mode.kind;
  const properties = [
    ...(upkeep === 'lazy' ? ['monotonic', 'lazy'] : [upkeep ?? 'opaque']),
    isShared ? 'shared' : 'private',
    ...Object.entries(restraints ?? {}).map(([name, limit]) => compound(name, limit)),
  ];
  const head = modes.length === 0 ? indicator(principal) : structure(principal, args);
  return compound('as', head, list(properties));
}

export function declarationGoals(m: Machine, predicate: Predicate): Term[] {
  const { module, functor: principal, properties, tabling } = predicate;
  const goals: Term[] = [];
  if (tabling !== undefined)
    goals.push(compound('table', module.qualify(tableSpecification(tabling))));
  if (properties.has('det')) goals.push(compound('det', module.qualify(indicator(principal))));
  if (predicate.wrapper === undefined) return goals;
  const wrappers = new Var();
  m.once(compound('$wrappers', mostGeneralHead(principal), wrappers), module);
  for (const wrapper of mustBeList(wrappers).reverse()) {
    const [name, head, wrapped, body] = goalArgs(wrapper) as [Term, Term, Term, Term];
    goals.push(compound('wrap_predicate', head, name, wrapped, body));
  }
  return goals;
}
