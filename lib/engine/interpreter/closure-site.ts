/** call/N in compiled code. A site usually calls the same predicate each time, so it remembers it. */
import { Compound, deref, functor, QUALIFIED, type Functor, type Term } from '../../terms/types.ts';
import { isControl } from './body.ts';
import type { Bypass } from '../machine/builtin.ts';
import type { Continuation, Step } from '../machine/frames.ts';
import { callGoal, LIFTED } from './interpreter.ts';
import type { Machine } from '../machine/machine.ts';
import type { Link } from '../database/link.ts';
import type { Module } from '../database/modules.ts';

const MOST_EXTRA_ARGUMENTS = 4;

/** Whether the link leads to a call/N that a site can serve. */
export function callsClosure({ functor: { name, arity }, target }: Link): boolean {
  return name === 'call' && target?.builtin !== undefined && arity <= MOST_EXTRA_ARGUMENTS + 1;
}

/** Calls `code` with the leading terms and then the others, and spreads only many. */
export function callAfter<Second, Result>(
  code: (m: Machine, second: Second, ...args: Term[]) => Result,
  m: Machine,
  second: Second,
  leading: readonly Term[],
  a: Term,
  b: Term,
  c: Term,
  d: Term,
): Result {
  switch (leading.length) {
    case 0:
      return code(m, second, a, b, c, d);
    case 1:
      return code(m, second, leading[0]!, a, b, c, d);
    case 2:
      return code(m, second, leading[0]!, leading[1]!, a, b, c, d);
    case 3:
      return code(m, second, leading[0]!, leading[1]!, leading[2]!, a, b, c, d);
    default:
      return code(m, second, ...leading, a, b, c, d);
  }
}

export class ClosureSite {
  private readonly home: Module;
  /** The number of arguments that the site adds. */
  private readonly extra: number;
  private module: Module;
  private functor: Functor | undefined = undefined;
  private atom: string | undefined = undefined;
  protected link: Link | undefined = undefined;

  constructor(home: Module, extra: number) {
    this.extra = extra;
    this.home = this.module = home;
  }

  /** There may be up to `MOST_EXTRA_ARGUMENTS`; the rest are undefined. */
  call(m: Machine, k: Continuation, closure: Term, a: Term, b: Term, c: Term, d: Term): Step {
    const goal = this.recognised(closure);
    if (goal === undefined) {
      const extra = this.extra > 0 ? [a, b, c, d].slice(0, this.extra) : undefined;
      return callGoal(m, closure, this.home, k, extra);
    }
    const { code } = this.link!;
    if (!(goal instanceof Compound)) return code(m, k, a, b, c, d);
    const bypass = this.bypass(m, goal);
    if (bypass !== undefined) return callAfter(bypass.link.code, m, k, bypass.leading, a, b, c, d);
    switch (goal.arity) {
      case 1:
        return code(m, k, goal.first, a, b, c, d);
      case 2:
        return code(m, k, goal.first, goal.second, a, b, c, d);
      case 3:
        return code(m, k, goal.first, goal.second, goal.third, a, b, c, d);
      default:
        return code(m, k, ...goal.args, a, b, c, d);
    }
  }

  protected bypass(m: Machine, goal: Compound): Bypass | undefined {
    const { target } = this.link!;
    const find = target?.builtin?.traits.bypass;
    return find === undefined || target!.wrapper !== undefined || m.monitor !== undefined
      ? undefined
      : find(m, goal, this.module);
  }

  /** The closure without its module, if it is a plain call of `link`. */
  protected recognised(closure: Term): Term | undefined {
    let goal = deref(closure);
    let name: Term = this.home.name;
    if (goal instanceof Compound && goal.functor === QUALIFIED) {
      name = deref(goal.first);
      goal = deref(goal.second);
    }
    const isKnown =
      typeof name === 'string' &&
      name === this.module.name &&
      !this.module.isForgotten &&
      (goal instanceof Compound
        ? goal.functor === this.functor
        : typeof goal === 'string' && goal === this.atom);
    return isKnown || this.learn(goal, name) ? goal : undefined;
  }

  private learn(goal: Term, name: Term): boolean {
    const { extra } = this;
    if (typeof name !== 'string') return false;
    const key =
      goal instanceof Compound ? goal.functor : typeof goal === 'string' ? goal : undefined;
    if (
      key === undefined ||
      key === QUALIFIED ||
      key === LIFTED ||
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
    if (name !== this.module.name || this.module.isForgotten)
      this.module = this.home.runtime.module(name);
    this.functor = typeof key === 'string' ? undefined : key;
    this.atom = typeof key === 'string' ? key : undefined;
    this.link = this.module.link(principal);
    return true;
  }
}
