/** Running the hooks of attributed variables that were bound. */
import { arg, Compound, deref, functor, type Term } from '../../terms/types.ts';
import { Frame5, type Continuation, type Step } from './frames.ts';
import { callLink } from '../interpreter/interpreter.ts';
import type { Machine } from './machine.ts';

const UNIFY_HOOK = functor('attr_unify_hook', 2);

type HookFrame = Frame5<Term, Term, undefined, undefined, undefined>;

function hooks(attributes: Term, value: Term, k: Continuation): Continuation {
  return new Frame5(runHook, k, attributes, value, undefined, undefined, undefined);
}

function runHook(m: Machine, { a: chain, b: value, next }: HookFrame): Step {
  const attribute = deref(chain);
  if (!(attribute instanceof Compound)) return next;
  const more = arg(attribute, 2);
  const link = m.runtime.module(arg(attribute, 0) as string).link(UNIFY_HOOK);
  return callLink(
    m,
    link,
    [attribute.at(1), value],
    more instanceof Compound ? hooks(more, value, next) : next,
  );
}

/** A continuation that calls `Module:attr_unify_hook/2` for each pending binding, then `k`. */
export function wake(m: Machine, k: Continuation): Continuation {
  let result = k;
  for (let wakeup = m.pending; wakeup !== null; wakeup = wakeup.earlier)
    result = hooks(wakeup.attributes, wakeup.value, result);
  m.pending = null;
  return result;
}
