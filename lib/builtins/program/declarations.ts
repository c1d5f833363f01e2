/** dynamic/1 and its kin. */
import { det, type Builtin } from '../../engine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/clause.ts';
import type { Module } from '../../engine/modules.ts';
import type { Predicate } from '../../engine/predicate.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { Cons, deref, hasFunctor, NIL, type Term } from '../../terms/types.ts';

/** Visits each item of a list or conjunction, with the module that qualifies it. */
function eachItem(context: Module, items: Term, visit: (module: Module, item: Term) => void): void {
  const [module, term] = context.strip(items);
  if (term instanceof Cons || hasFunctor(term, ',', 2))
    for (const part of goalArgs(term)) eachItem(module, part, visit);
  else if (term !== NIL) visit(module, term);
}

function declaration(name: string, declare: (predicate: Predicate) => void): Builtin {
  return det(
    name,
    1,
    (m, items) => {
      eachItem(m.context, items, (context, item) => {
        const [module, principal] = mustBeFunctorIndicator(context, item);
        const predicate = module.own(principal);
        declare(predicate);
        predicate.reconfigure();
      });
      return true;
    },
    { meta: [':'] },
  );
}

export const declarations = [
  declaration('dynamic', (predicate) => (predicate.define().isDynamic = true)),
  declaration('multifile', (predicate) => predicate.define().properties.add('multifile')),
  declaration('discontiguous', (predicate) => predicate.define().properties.add('discontiguous')),
  declaration('module_transparent', (predicate) => (predicate.isTransparent = true)),
  det(
    'meta_predicate',
    1,
    (m, items) => {
      eachItem(m.context, items, (module, head) => {
        const predicate = module.own(goalFunctor(head));
        predicate.meta = goalArgs(head).map(deref);
        predicate.reconfigure();
      });
      return true;
    },
    { meta: [':'] },
  ),
];
