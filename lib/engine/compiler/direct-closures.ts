/** call/N in direct code. */
import { Compound, type Term } from '../../terms/types.ts';
import type { Goal } from '../interpreter/body.ts';
import { callAfter, ClosureSite } from '../interpreter/closure-site.ts';
import { modeOf, type Mode, type Result } from './direct/mode.ts';
import type { Machine } from '../machine/machine.ts';
import type { Module } from '../database/modules.ts';
import { ONCE } from '../interpreter/slot-sets.ts';
import type { Slot } from '../database/template.ts';
import { mayBeDirect, outputsAmong, receive } from './direct-calls.ts';
import type { Scope } from './scope.ts';
import { buildTerm } from './terms.ts';

/** The words of JavaScript's stack that `run` takes. */
const FRAME = 32;
const MOST_OWN_ARGUMENTS = 4;

function isUsable(mode: Mode): boolean {
  return !mode.isAbandoned && (mode.hasCode || mayBeDirect(mode.predicate));
}

function inputsOf(goal: Term, own: number, a: Term, b: Term, c: Term, d: Term): Term[] {
  if (own === 0) return [a, b, c, d];
  const { first, second } = goal as Compound;
  if (own === 1) return [first, a, b, c, d];
  return own === 2 ? [first, second, a, b, c, d] : [...(goal as Compound).args, a, b, c, d];
}

class DirectClosureSite extends ClosureSite {
  /** A bit for each of the site's arguments that is an output. */
  private readonly outputs: number;
  private readonly once: number;

  constructor(home: Module, extra: number, outputs: number, isOnce: boolean) {
    super(home, extra);
    this.outputs = outputs;
    this.once = isOnce ? ONCE : 0;
  }

  /** Takes the site's inputs. False, with nothing done, if the closure has no direct code. */
  run(m: Machine, room: number, closure: Term, a: Term, b: Term, c: Term, d: Term): Result | false {
    const goal = this.recognised(closure);
    const bypass = goal instanceof Compound ? this.bypass(m, goal) : undefined;
    if (bypass !== undefined) {
      const { link, leading } = bypass;
      const mode = modeOf(link.target!, (this.outputs << leading.length) | this.once);
      return isUsable(mode) && callAfter(mode.run, m, room - 2 * FRAME, leading, a, b, c, d);
    }
    const own = goal instanceof Compound ? goal.arity : 0;
    const target = goal === undefined ? undefined : this.link!.resolve();
    if (target === undefined || target.meta !== undefined || own > MOST_OWN_ARGUMENTS) return false;
    const mode = modeOf(target, (this.outputs << own) | this.once);
    if (target.builtin?.test !== undefined && target.wrapper === undefined)
      return this.runBuiltin(m, mode, inputsOf(goal!, own, a, b, c, d));
    if (!isUsable(mode)) return false;
    const left = room - FRAME;
    if (own === 0) return mode.run(m, left, a, b, c, d);
    const { first, second, third, fourth } = goal as Compound;
    if (own === 1) return mode.run(m, left, first, a, b, c, d);
    if (own === 2) return mode.run(m, left, first, second, a, b, c, d);
    if (own === 3) return mode.run(m, left, first, second, third, a, b, c, d);
    return mode.run(m, left, first, second, third, fourth, a, b, c, d);
  }

  private runBuiltin(m: Machine, mode: Mode, inputs: Term[]): Result {
    const args = mode.allArguments(inputs);
    m.site = this.link!;
    return mode.predicate.builtin!.test!(m, args) ? mode.packed(args) : null;
  }
}

/** Code for a goal for which `callsClosure` holds. */
export function closureCall(scope: Scope, goal: Goal): string {
  const { link, args, next } = goal;
  const outputs = outputsAmong(scope, args) >> 1;
  const isOutput = (_: Term, position: number): boolean =>
    position > 0 && ((outputs >> (position - 1)) & 1) !== 0;
  const site = new DirectClosureSite(link!.module, args.length - 1, outputs, scope.endsAt(next));
  const inputs = args.filter((term, i) => !isOutput(term, i)).map((term) => buildTerm(scope, term));
  const call = `${scope.constant(site)}.run(${['m', scope.room, ...inputs].join()})`;
  const slots = args.filter(isOutput).map((slot) => (slot as Slot).index);
  return receive(
    scope,
    goal,
    call,
    slots,
    (result) => `if(${result}===false)${scope.bailOut(goal)}`,
  );
}
