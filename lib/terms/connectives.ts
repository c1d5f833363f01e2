/** The connectives of clauses and of their bodies. */
import { Compound, functor, type Functor, type Matched, type Term } from './types.ts';

export const AND = functor(',', 2);
export const OR = functor(';', 2);
export const BAR = functor('|', 2);
export const NEGATION = functor('\\+', 1);
export const RULE = functor(':-', 2);
const IF_THEN = functor('->', 2);
const SOFT_IF_THEN = functor('*->', 2);
const COMMAND = functor(':-', 1);
const QUERY = functor('?-', 1);
const SINGLE_SIDED = functor('=>', 2);
const GRAMMAR_RULE = functor('-->', 2);

export function isControl(principal: Functor): boolean {
  return (
    principal === AND ||
    principal === OR ||
    principal === IF_THEN ||
    principal === SOFT_IF_THEN ||
    principal === NEGATION ||
    principal === BAR
  );
}

export function isRule(term: Term): term is Matched {
  return term instanceof Compound && (term.functor === RULE || term.functor === SINGLE_SIDED);
}

export function isGrammarRule(term: Term): term is Matched {
  return term instanceof Compound && term.functor === GRAMMAR_RULE;
}

export function isDirective(term: Term): term is Matched {
  return term instanceof Compound && (term.functor === COMMAND || term.functor === QUERY);
}

export function isIfThen(goal: Term): goal is Matched {
  return goal instanceof Compound && (goal.functor === IF_THEN || goal.functor === SOFT_IF_THEN);
}

export function isChoice(goal: Term): goal is Matched {
  return goal instanceof Compound && (goal.functor === OR || goal.functor === BAR);
}

/** Whether its second goal runs after the first. */
export function isSequence(goal: Term): goal is Matched {
  return goal instanceof Compound && (goal.functor === AND || isIfThen(goal));
}
