/** Calling goals. */
import { control, det, inKernel, inProlog, type Builtin } from '../../engine/machine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import { callGoal, callLink, callPredicate } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { isControl } from '../../terms/connectives.ts';
import { mustBeList } from '../../terms/lists.ts';
import { compound, Compound, compoundOf, deref, type Term } from '../../terms/types.ts';

const hidden = { isHidden: true };

/** A control construct that is called as a term is interpreted. `'$body'/3` takes conjunctions and plain goals itself. */
const CONTROL = `
'$control'(!, _, Barrier) :- '$cut'(Barrier).
'$control'(((If -> Then) ; Else), M, Barrier) :- !,
    ( '$call_body'(If, M) -> '$body'(Then, M, Barrier) ; '$body'(Else, M, Barrier) ).
'$control'(((If *-> Then) ; Else), M, Barrier) :- !,
    ( '$call_body'(If, M) *-> '$body'(Then, M, Barrier) ; '$body'(Else, M, Barrier) ).
'$control'((A ; B), M, Barrier) :- ( '$body'(A, M, Barrier) ; '$body'(B, M, Barrier) ).
'$control'('|'(A, B), M, Barrier) :- '$control'((A ; B), M, Barrier).
'$control'((If -> Then), M, Barrier) :- '$call_body'(If, M), !, '$body'(Then, M, Barrier).
'$control'((If *-> Then), M, Barrier) :- '$call_body'(If, M), '$body'(Then, M, Barrier).
'$control'(\\+ Goal, M, _) :- \\+ '$call_body'(Goal, M)`;

/** A control construct as a predicate, for those who look it up rather than inline it. */
function construct(name: string, arity: number): Builtin {
  return control(
    name,
    arity,
    (m, k, ...args) => callGoal(m, compound(name, ...args), m.context, k),
    { meta: Array<number>(arity).fill(0) },
  );
}

function callN(extra: number): Builtin {
  return control(
    'call',
    extra + 1,
    (m, k, goal, ...args) => callGoal(m, goal, m.context, k, extra === 0 ? undefined : args),
    { meta: [extra, ...Array<string>(extra).fill('?')] },
  );
}

/** `@(Goal, Context)`: finds Goal as usual, but calls it as if from Context. */
function callInContext(m: Machine, k: Continuation, qualified: Term, name: Term): Step {
  const context = m.runtime.module(mustBeAtom(name));
  const [module, goal] = m.context.strip(qualified);
  const principal = goalFunctor(goal);
  if (goal instanceof Compound && isControl(principal))
    return callGoal(m, distribute(goal, context.name), module, k);
  const target = module.link(principal).resolve();
  const inContext =
    module === m.context ||
    target?.isTransparent === true ||
    target?.builtin !== undefined ||
    target?.meta !== undefined;
  const args = goalArgs(goal).slice();
  return target !== undefined && inContext
    ? callPredicate(m, context.link(principal), target, args, k)
    : callLink(m, module.link(principal), args, k);
}

function distribute(source: Term, context: string): Term {
  const goal = deref(source);
  if (goal instanceof Compound && isControl(goal.functor))
    return compoundOf(
      goal.functor,
      goal.args.map((inner) => distribute(inner, context)),
    );
  return goal === '!' ? goal : compound('@', goal, context);
}

export const calls = [
  inKernel('true', 0),
  inKernel('otherwise', 0),
  inKernel('fail', 0),
  inKernel('false', 0),
  inKernel('!', 0),
  ...[',', ';', '|', '->', '*->'].map((name) => construct(name, 2)),
  construct('\\+', 1),
  ...Array.from({ length: 12 }, (_, extra) => callN(extra)),
  control(':', 2, (m, k, name, goal) => {
    const module = deref(name);
    if (typeof module !== 'string') throw expected('module', module);
    return callGoal(m, goal, m.runtime.module(module), k);
  }),
  control('@', 2, callInContext, { meta: [0, '+'] }),
  control('apply', 2, (m, k, goal, args) => callGoal(m, goal, m.context, k, mustBeList(args)), {
    meta: [':', '+'],
  }),
  inProlog('once', 1, 'once(Goal) :- call(Goal), !', { meta: [0] }),
  inProlog('ignore', 1, 'ignore(Goal) :- ( call(Goal) -> true ; true )', { meta: [0] }),
  inProlog('not', 1, 'not(Goal) :- \\+ call(Goal)', { meta: [0] }),
  inProlog('forall', 2, 'forall(If, Then) :- \\+ ( call(If), \\+ call(Then) )', { meta: [0, 0] }),
  inKernel('$call_body', 2, hidden),
  inKernel('$body', 3, hidden),
  inProlog('$control', 3, CONTROL, hidden),
  inProlog('repeat', 0, 'repeat :- ( true ; repeat )'),
  det('context_module', 1, (m, name) => m.unify(name, m.context.name)),
  det('strip_module', 3, (m, qualified, name, plain) => {
    const [module, term] = m.context.strip(qualified);
    return m.unify(name, module.name) && m.unify(plain, term);
  }),
];
