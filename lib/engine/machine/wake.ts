/** Running the hooks of attributed variables that were bound. */
import { arg, Blob, Compound, deref, functor, NIL, type Term } from '../../terms/types.ts';
import { Wakeup } from './bindings.ts';
import { frame, Frame5, type Continuation, type Step } from './frames.ts';
import { callLink } from '../interpreter/interpreter.ts';
import type { Machine } from './machine.ts';
import { runTask, type Task } from './task.ts';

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

/** Stands for the attributes in the wake-up that `postpone` makes. */
class Postponed extends Blob {
  readonly before: (k: Continuation) => Continuation;

  constructor(before: Postponed['before']) {
    super();
    this.before = before;
  }

  get type(): string {
    return 'postponed';
  }
}

/**
 * Lets a deterministic built-in wait after all: it succeeds for now, and the task finishes its work
 * before the next goal, as a woken goal would. If the task binds anything or may fail, call
 * `runtime.expectAttributes()` beforehand.
 */
export function postpone(m: Machine, task: Task<boolean>): true {
  const { site } = m;
  const postponed = new Postponed((k) =>
    frame(k, () => {
      m.site = site;
      return runTask(m, task, k, (succeeded) => (succeeded ? k : null));
    }),
  );
  m.onBacktrack((m.pending = new Wakeup(m, postponed, NIL)));
  m.interrupt();
  return true;
}

/** A continuation that calls `Module:attr_unify_hook/2` for each pending binding, then `k`. */
export function wake(m: Machine, k: Continuation): Continuation {
  let result = k;
  for (let wakeup = m.pending; wakeup !== null; wakeup = wakeup.earlier) {
    const { attributes, value } = wakeup;
    result =
      attributes instanceof Postponed
        ? attributes.before(result)
        : hooks(attributes, value, result);
  }
  m.pending = m.lastingWakeup = null;
  return result;
}
