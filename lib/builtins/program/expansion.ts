/** Grammars, and expansion on request. */
import { control, coroutine, det } from '../../engine/machine/builtin.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Task } from '../../engine/machine/task.ts';
import { expandGoal, expandTerm } from '../../loader/expand.ts';
import { isFresh } from '../../loader/goal-expansion.ts';
import { isGrammarConstruct, translateBody, translateRule } from '../../loader/grammar.ts';
import { sourceModule } from '../../loader/sources.ts';
import { compareTerms } from '../../terms/compare.ts';
import { instantiationError, typeError } from '../../terms/errors.ts';
import { Cons, hasFunctor, NIL, Var, type Term } from '../../terms/types.ts';

function callGrammar(
  m: Machine,
  k: Continuation,
  qualified: Term,
  before: Term,
  after: Term,
): Step {
  const [module, body] = m.context.strip(qualified);
  if (body instanceof Var) throw instantiationError();
  return isGrammarConstruct(body)
    ? callGoal(m, translateBody(body, before, after), module, k)
    : callGoal(m, body, module, k, [before, after]);
}

function listStart(term: Term): Term {
  if (term instanceof Cons || term === NIL || term instanceof Var) return term;
  throw typeError('list', term);
}

function translate(m: Machine, rule: Term, clause: Term): boolean {
  return hasFunctor(rule, '-->', 2) && m.unify(clause, translateRule(rule));
}

function* expandedTerm(
  m: Machine,
  term: Term,
  layout: Term,
  result: Term,
  moved: Term,
): Task<boolean> {
  const expanded = yield* expandTerm(m, sourceModule(m), { term, layout });
  return m.unify(result, expanded.term) && m.unify(moved, expanded.layout ?? new Var());
}

function* expandedGoal(
  m: Machine,
  goal: Term,
  layout: Term,
  result: Term,
  moved: Term,
): Task<boolean> {
  const expanded = yield* expandGoal(m, sourceModule(m), goal, layout);
  return (
    m.unify(result, expanded) && (compareTerms(goal, expanded) !== 0 || m.unify(moved, layout))
  );
}

const expanders = Object.entries({ expand_term: expandedTerm, expand_goal: expandedGoal }).flatMap(
  ([name, expand]) => [
    coroutine(name, 2, (m, term, result) => expand(m, term, new Var(), result, new Var())),
    coroutine(name, 4, expand),
  ],
);

export const expansion = [
  control('phrase', 2, (m, k, body, input) => callGrammar(m, k, body, listStart(input), NIL), {
    meta: ['//', '?'],
  }),
  control(
    'phrase',
    3,
    (m, k, body, input, rest) => callGrammar(m, k, body, listStart(input), listStart(rest)),
    { meta: ['//', '?', '?'] },
  ),
  control('call_dcg', 3, callGrammar, { meta: ['//', '?', '?'] }),
  det('dcg_translate_rule', 2, translate),
  det('dcg_translate_rule', 4, (m, rule, _, clause) => translate(m, rule, clause)),
  det('$is_fresh', 1, isFresh),
  ...expanders,
];
