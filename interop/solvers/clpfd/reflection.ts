/** Looking at constrained variables, the hooks of their attribute, and users' own propagators. */
import { AttVar, isVariableCell } from '../../../lib/engine-internals.ts';
import {
  arg,
  compound,
  det,
  expected,
  hasFunctor,
  list,
  NIL,
  typeError,
  Var,
  type Builtin,
  type Term,
} from '../../../lib/foreign.ts';
import { boundTerm, rangeTerm, setTerm } from './domain-terms.ts';
import type { Domain } from './domain.ts';
import { isMonotonic } from './expressions.ts';
import { Cumulative } from './propagators/scheduling.ts';
import { ON_CHANGE, Rule, type Operand, type Propagator } from './rule.ts';
import { constraint, step, storeOf, type Store } from './store.ts';
import { ATTRIBUTE, FIRST_OPERAND, mustBeOperand, RULE, SHOWN, STATE } from './variables.ts';

function property(name: string, describe: (domain: Domain) => Term): Builtin {
  return det(name, 2, (m, term, value) => {
    const store = storeOf(m);
    return m.unify(value, describe(store.domainOf(store.operand(term))));
  });
}

/** Each propagator is listed with the first of its variables, until backtracking. */
function residualGoals(store: Store, variable: Operand): Term[] {
  const { heap } = store;
  if (store.attributeOf(variable) === undefined) return [];
  const wrap = (term: Term): Term =>
    term instanceof Var && isMonotonic(store) ? compound('#', term) : term;
  const watchers = store.watchersOf(variable).filter((watcher) => !isKilled(store, watcher));
  const isImplied = watchers.length > 0 && store.domainOf(variable).complement().isEmpty;
  const goals: Term[] = isImplied ? [] : [domainGoal(store, variable)];
  for (const propagator of watchers) {
    if (heap.field(propagator, STATE) === SHOWN) continue;
    heap.assign(propagator, STATE, SHOWN);
    const rule = store.ruleOf(propagator);
    const operands = store.operandsOf(propagator);
    // cumulative/2 can only be called once all its variables have their domains.
    if (rule instanceof Cumulative) {
      for (const operand of new Set(operands))
        if (isVariableCell(operand) && operand !== variable) goals.push(domainGoal(store, operand));
    }
    const terms = operands.map((operand) => store.termOf(operand));
    const goal = rule.goal(terms, wrap, store, propagator);
    goals.push(rule === CUSTOM ? goal : inLibrary(goal));
  }
  return goals;
}

function domainGoal(store: Store, variable: Operand): Term {
  return inLibrary(compound('in', store.termOf(variable), rangeTerm(store.domainOf(variable))));
}

function inLibrary(goal: Term): Term {
  return compound(':', 'clpfd', goal);
}

/** The operands are the user's term, and a variable that kill/1 binds. */
class Custom extends Rule {
  run(store: Store, operands: readonly Operand[], self: Propagator): boolean {
    if (isKilled(store, self)) return store.retire(self);
    // Binding a variable with this attribute makes the machine call Prolog, once we are done.
    const call = compound('run_propagator', ...operands.map((operand) => store.termOf(operand)));
    return store.m.unify(new AttVar(compound('att', 'clpfd', call, NIL)), NIL);
  }

  goal(terms: readonly Term[]): Term {
    return terms[0]!;
  }
}

const CUSTOM = new Custom(ON_CHANGE, true);

function isKilled(store: Store, propagator: Propagator): boolean {
  return (
    store.ruleOf(propagator) === CUSTOM &&
    !isVariableCell(store.heap.field(propagator, FIRST_OPERAND + 1))
  );
}

function mustBePropagator(store: Store, term: Term): Propagator {
  if (hasFunctor(term, 'propagator', FIRST_OPERAND + 2) && arg(term, RULE) === CUSTOM)
    return store.heap.cellOf(term);
  throw expected('clpfd_propagator', term);
}

export const reflection: Builtin[] = [
  det('fd_var', 1, (m, term) => storeOf(m).attributeOf(storeOf(m).operand(term)) !== undefined),
  property('fd_inf', ({ min }) => boundTerm(min)),
  property('fd_sup', ({ max }) => boundTerm(max)),
  property('fd_size', ({ size }) => boundTerm(size)),
  property('fd_set', setTerm),
  property('fd_dom', (domain) =>
    domain.size === 1 ? compound('..', domain.min, domain.max) : rangeTerm(domain),
  ),
  det('fd_degree', 2, (m, term, degree) => {
    const store = storeOf(m);
    return m.unify(degree, store.degreeOf(store.operand(mustBeOperand(term))));
  }),
  det('attribute_goals', 3, (m, variable, goals, rest) => {
    const store = storeOf(m);
    return m.unify(goals, list(residualGoals(store, store.operand(variable)), rest));
  }),
  step('unified', (store, attribute, other) => {
    if (store.heap.hasFunctor(attribute, ATTRIBUTE)) return store.unified(attribute, other);
    throw typeError('clpfd_attribute', store.termOf(attribute));
  }),
  det('make_propagator', 2, (m, term, propagator) => {
    const store = storeOf(m);
    const made = store.newPropagator(CUSTOM, [store.heap.cellOf(term), store.newVariable()]);
    return m.unify(propagator, store.termOf(made));
  }),
  constraint('init_propagator', 2, (store, term, propagator) => {
    const watcher = mustBePropagator(store, propagator);
    if (term instanceof Var) store.watch(store.operand(term), watcher);
    return true;
  }),
  constraint('trigger_once', 1, (store, propagator) => {
    store.schedule(mustBePropagator(store, propagator));
    return true;
  }),
];
