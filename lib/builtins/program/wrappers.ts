/** wrap_predicate/4: a body that runs in place of a predicate, and may call it. */
import { control, det } from '../../engine/machine/builtin.ts';
import { goalArgs, goalFunctor } from '../../engine/database/clause.ts';
import type { Continuation, Step } from '../../engine/machine/frames.ts';
import { callGoal } from '../../engine/machine/calls.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Predicate, Wrapper } from '../../engine/database/predicate.ts';
import { instanceState } from '../../engine/machine/runtime.ts';
import { extended } from '../../loader/grammar.ts';
import { mustBeFunctorIndicator } from '../../loader/indicators.ts';
import { definable } from '../../loader/ownership.ts';
import { expected, mustBeAtom } from '../../terms/checks.ts';
import { copyTerm } from '../../terms/copy.ts';
import { uninstantiationError } from '../../terms/errors.ts';
import { list, mustBeList } from '../../terms/lists.ts';
import { Blob, compound, hasFunctor, Var, type Compound, type Term } from '../../terms/types.ts';

type Proceed = (args: Term[], k: Continuation) => Step;

/** The rest of a wrapped call: the inner wrappers, then the definition. */
class Closure extends Blob {
  readonly proceed: Proceed;

  constructor(proceed: Proceed) {
    super();
    this.proceed = proceed;
  }

  get type(): string {
    return 'closure';
  }
}

interface Wrapping {
  /** By name, innermost first: `layer(Arguments, Closure, Body)`. */
  readonly layers: Map<string, Term>;
  /** What wrapped the predicate before, such as tabling. */
  readonly base: Wrapper | undefined;
}

const wrappings = instanceState(() => new WeakMap<Predicate, Wrapping>());

function layered(inner: Wrapper | undefined, layer: Term): Wrapper {
  return (m, predicate, args, k, proceed) => {
    const [pattern, closure, body] = (copyTerm(layer) as Compound).args as [Term, Term, Term];
    const rest: Proceed =
      inner === undefined ? proceed : (given, next) => inner(m, predicate, given, next, proceed);
    return m.unify(pattern, list(args)) && m.unify(closure, new Closure(rest))
      ? callGoal(m, body, predicate.module, k)
      : null;
  };
}

function install(predicate: Predicate, { layers, base }: Wrapping): void {
  predicate.wrapper = [...layers.values()].reduce(layered, base);
  if (layers.size === 0) wrappings(predicate.module).delete(predicate);
  predicate.reconfigure();
}

function wrap(m: Machine, qualified: Term, name: Term, wrapped: Term, body: Term): boolean {
  const [module, head] = m.context.strip(qualified);
  const principal = goalFunctor(head);
  const known = module.local(principal);
  const predicate =
    known !== undefined && known.builtin === undefined ? known : definable(module, principal);
  const [args, closure] = [list(goalArgs(head)), new Var()];
  if (!m.unify(wrapped, compound('$call_wrapped', closure, args)))
    throw uninstantiationError(wrapped);
  const wrapping = wrappings(m).get(predicate) ?? {
    layers: new Map<string, Term>(),
    base: predicate.wrapper,
  };
  wrapping.layers.set(
    mustBeAtom(name),
    copyTerm(compound('layer', args, closure, module.qualify(body))),
  );
  wrappings(m).set(predicate, wrapping);
  install(predicate.define(), wrapping);
  return true;
}

export const wrappers = [
  det('wrap_predicate', 4, wrap, { meta: [':', '+', '-', '+'] }),
  det(
    'unwrap_predicate',
    2,
    (m, qualified, name) => {
      const [context, term] = m.context.strip(qualified);
      const [module, principal] =
        hasFunctor(term, '/', 2) || hasFunctor(term, '//', 2)
          ? mustBeFunctorIndicator(context, term)
          : [context, goalFunctor(term)];
      const predicate = module.lookup(principal);
      const wrapping = predicate && wrappings(m).get(predicate);
      if (!wrapping?.layers.delete(mustBeAtom(name))) return false;
      install(predicate!, wrapping);
      return true;
    },
    { meta: [':', '+'] },
  ),
  det(
    '$wrappers',
    2,
    (m, qualified, found) => {
      const [module, head] = m.context.strip(qualified);
      const predicate = module.lookup(goalFunctor(head));
      const layers = [...((predicate && wrappings(m).get(predicate)?.layers) ?? [])].reverse();
      const shown = layers.map(([name, layer]) => {
        const [args, closure, body] = (copyTerm(layer) as Compound).args as [Term, Term, Term];
        const pattern = module.qualify(extended(goalFunctor(head).symbol, mustBeList(args)));
        const [home, plain] = module.strip(body);
        const wrapped = compound('$call_wrapped', closure, args);
        return compound('wrapper', name, pattern, wrapped, home === module ? plain : body);
      });
      return m.unify(found, list(shown));
    },
    { meta: [':', '-'] },
  ),
  control('$call_wrapped', 2, (_, k, closure, args) => {
    if (!(closure instanceof Closure)) throw expected('closure', closure);
    return closure.proceed(mustBeList(args), k);
  }),
];
