/** Calling goals. */
import { control, det, nondet, type Builtin } from '../../engine/machine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import { FAIL, Frame, type Continuation, type Step } from '../../engine/machine/frames.ts';
import { callGoal, callLink } from '../../engine/interpreter/interpreter.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import { Link } from '../../engine/database/link.ts';
import { isControl } from '../../engine/interpreter/body.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { mustBeList } from '../../terms/lists.ts';
import { compound, Compound, compoundOf, deref, type Term } from '../../terms/types.ts';

/** Ends a condition: cuts back to a height, then succeeds or fails. */
function commit(m: Machine, self: Frame<number, boolean>): Step {
  m.cutTo(self.a);
  return self.b ? self.next : null;
}
commit.barriers = [0];

/** `(Goal -> true ; otherwise)`, or with `fail` in place of `true`. */
function ifThenElse(
  m: Machine,
  goal: Term,
  succeeds: boolean,
  otherwise: Continuation,
  k: Continuation,
): Step {
  const then = new Frame(commit, k, m.height, succeeds);
  m.pushChoice(otherwise);
  return callGoal(m, goal, m.context, then);
}

/** Keeps a cut, and the error for a bad goal, local to the goal. */
function called(goal: Term): Term {
  return compound('call', goal);
}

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
  const link = new Link(context, principal);
  link.target = module.link(principal).resolve();
  const inContext =
    module === m.context ||
    link.target?.isTransparent === true ||
    link.target?.builtin !== undefined ||
    link.target?.meta !== undefined;
  return callLink(
    m,
    link.target !== undefined && inContext ? link : module.link(principal),
    goalArgs(goal).slice(),
    k,
  );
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
  det('true', 0, () => true, { pure: true }),
  det('otherwise', 0, () => true, { pure: true }),
  det('fail', 0, () => false, { pure: true }),
  det('false', 0, () => false, { pure: true }),
  det('!', 0, () => true),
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
  control('once', 1, (m, k, goal) => ifThenElse(m, goal, true, FAIL, k), { meta: [0] }),
  control('ignore', 1, (m, k, goal) => ifThenElse(m, goal, true, k, k), { meta: [0] }),
  control('not', 1, (m, k, goal) => ifThenElse(m, goal, false, k, k), { meta: [0] }),
  control(
    'forall',
    2,
    (m, k, condition, action) =>
      ifThenElse(m, compound(',', called(condition), compound('\\+', action)), false, k, k),
    { meta: [0, 0] },
  ),
  nondet('repeat', 0, () => ({ next: () => ({ done: false, value: true }) })),
  det('context_module', 1, (m, name) => m.unify(name, m.context.name)),
  det('strip_module', 3, (m, qualified, name, plain) => {
    const [module, term] = m.context.strip(qualified);
    return m.unify(name, module.name) && m.unify(plain, term);
  }),
];
