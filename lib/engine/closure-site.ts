/** call/N in compiled code. A site usually calls the same predicate each time, so it remembers it. */
import { Compound, deref, functor, QUALIFIED, type Functor, type Term } from '../terms/types.ts';
import { isControl } from './body.ts';
import { applyCode, type Continuation, type Step } from './frames.ts';
import { callGoal } from './interpreter.ts';
import type { Machine } from './machine.ts';
import type { Link, Module } from './modules.ts';

export class ClosureSite {
  private readonly home: Module;
  private module: Module;
  private key: Functor | string | undefined = undefined;
  private link: Link | undefined = undefined;

  constructor(home: Module) {
    this.home = this.module = home;
  }

  call(m: Machine, k: Continuation, closure: Term, extra: Term[]): Step {
    let goal = deref(closure);
    let name: Term = this.home.name;
    if (goal instanceof Compound && goal.functor === QUALIFIED) {
      name = deref(goal.at(0));
      goal = deref(goal.at(1));
    }
    const key = goal instanceof Compound ? goal.functor : goal;
    if (key !== this.key || name !== this.module.name) {
      if (!this.learn(goal, name, extra.length))
        return callGoal(m, closure, this.home, k, extra.length > 0 ? extra : undefined);
    }
    return applyCode(
      this.link!.code,
      m,
      k,
      goal instanceof Compound ? joined(goal.args, extra) : extra,
    );
  }

  private learn(goal: Term, name: Term, extra: number): boolean {
    if (typeof name !== 'string') return false;
    const key =
      goal instanceof Compound ? goal.functor : typeof goal === 'string' ? goal : undefined;
    if (
      key === undefined ||
      key === QUALIFIED ||
      (typeof key !== 'string' && typeof key.symbol !== 'string')
    )
      return false;
    const principal =
      typeof key === 'string'
        ? functor(key, extra)
        : extra === 0
          ? key
          : functor(key.symbol, key.arity + extra);
    if (isControl(principal)) return false;
    if (name !== this.module.name) this.module = this.home.runtime.module(name);
    this.key = key;
    this.link = this.module.link(principal);
    return true;
  }
}

function joined(front: readonly Term[], back: readonly Term[]): readonly Term[] {
  if (back.length === 0) return front;
  const all = new Array<Term>(front.length + back.length);
  for (let i = 0; i < front.length; i++) all[i] = front[i]!;
  for (let i = 0; i < back.length; i++) all[front.length + i] = back[i]!;
  return all;
}
