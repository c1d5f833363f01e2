/** Looking at constrained variables, the hooks of their attribute, and users' own propagators. */
import { AttVar } from '../../../lib/engine-internals.ts';
import {
  compound,
  Compound,
  deref,
  det,
  expected,
  hasFunctor,
  list,
  NIL,
  Var,
  type Builtin,
  type Machine,
  type Term,
} from '../../../lib/foreign.ts';
import { boundTerm, rangeTerm, setTerm } from './domain-terms.ts';
import type { Domain } from './domain.ts';
import { isMonotonic } from './expressions.ts';
import { Cumulative } from './propagators/scheduling.ts';
import { degreeOf } from './search.ts';
import { constraint, newPropagator, storeOf, type Store } from './store.ts';
import {
  cellOf,
  domainOf,
  mustBeOperand,
  ON_CHANGE,
  Rule,
  SHOWN,
  STATE,
  watchersOf,
  type Cell,
  type Propagator,
} from './variables.ts';

function property(name: string, describe: (domain: Domain) => Term): Builtin {
  return det(name, 2, (m, operand, value) => m.unify(value, describe(domainOf(operand))), {
    pure: true,
  });
}

/** Each propagator is listed with the first of its variables, until backtracking. */
function residualGoals(m: Machine, variable: Term): Term[] {
  const cell = cellOf(variable);
  if (cell === undefined) return [];
  const store = storeOf(m);
  const wrap = (operand: Term): Term =>
    operand instanceof Var && isMonotonic(store) ? compound('#', operand) : operand;
  const watchers = watchersOf(cell).filter(({ wide }) => !isKilled(wide as Propagator));
  const [domain] = cell;
  const isImplied = watchers.length > 0 && domain.complement().isEmpty;
  const goals: Term[] = isImplied ? [] : [domainGoal(variable)];
  for (const watcher of watchers) {
    const propagator = watcher.wide as Propagator;
    const [rule, state, operands] = propagator;
    if (state === SHOWN) continue;
    store.assign(propagator, STATE, SHOWN);
    const terms = operands.args.map(deref);
    // cumulative/2 can only be called once all its variables have their domains.
    if (rule instanceof Cumulative) {
      for (const term of new Set(terms))
        if (term instanceof Var && term !== variable) goals.push(domainGoal(term));
    }
    const goal = rule.goal(terms, wrap, propagator);
    goals.push(rule === CUSTOM ? goal : inLibrary(goal));
  }
  return goals;
}

function domainGoal(variable: Term): Term {
  return inLibrary(compound('in', variable, rangeTerm(domainOf(variable))));
}

function inLibrary(goal: Term): Term {
  return compound(':', 'clpfd', goal);
}

/** The operands are the user's term, and a variable that kill/1 binds. */
class Custom extends Rule {
  run(store: Store, operands: readonly Term[], self: Propagator): boolean {
    if (isKilled(self)) return store.retire(self);
    // Binding a variable with this attribute makes the machine call Prolog, once we are done.
    const call = compound('run_propagator', ...operands);
    store.m.bind(new AttVar(compound('att', 'clpfd', call, NIL)), NIL);
    return true;
  }

  goal(operands: readonly Term[]): Term {
    return operands[0]!;
  }
}

const CUSTOM = new Custom(ON_CHANGE, true);

function isKilled([rule, , operands]: Propagator): boolean {
  return rule === CUSTOM && !(deref(operands.at(1)) instanceof Var);
}

function mustBePropagator(term: Term): Compound {
  if (hasFunctor(term, 'propagator', 5) && term.at(0) === CUSTOM) return term;
  throw expected('clpfd_propagator', term);
}

export const reflection: Builtin[] = [
  det('fd_var', 1, (_, term) => cellOf(term) !== undefined, { pure: true }),
  property('fd_inf', ({ min }) => boundTerm(min)),
  property('fd_sup', ({ max }) => boundTerm(max)),
  property('fd_size', ({ size }) => boundTerm(size)),
  property('fd_set', setTerm),
  property('fd_dom', (domain) =>
    domain.size === 1 ? compound('..', domain.min, domain.max) : rangeTerm(domain),
  ),
  det('fd_degree', 2, (m, operand, degree) => m.unify(degree, degreeOf(mustBeOperand(operand)))),
  det('attribute_goals', 3, (m, variable, goals, rest) =>
    m.unify(goals, list(residualGoals(m, variable), rest)),
  ),
  constraint('unified', 2, (store, attribute, other) =>
    store.unified((attribute as Compound).wide as Cell, other),
  ),
  det('make_propagator', 2, (m, term, propagator) =>
    m.unify(propagator, newPropagator(CUSTOM, [term, new Var()], 0)),
  ),
  constraint('init_propagator', 2, (store, operand, propagator) => {
    const watcher = mustBePropagator(propagator);
    if (operand instanceof Var) store.watch(operand, watcher);
    return true;
  }),
  constraint('trigger_once', 1, (store, propagator) => {
    store.schedule(mustBePropagator(propagator).wide as Propagator);
    return true;
  }),
];
